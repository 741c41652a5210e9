#include <future>
#include <set>

#include "common/base/errors.h"
#include "server/api/access.h"
#include "server/api/checks.h"
#include "server/api/handlers.h"
#include "server/session/outbox.h"

namespace mirrorlab::server {
namespace {

enum class Await { kAnswer, kDisk };

/// Runs `act` on a session's strand and waits for it. It may refuse with std::invalid_argument, and must own what it
/// uses, since the wait can run out.
void ActOnSession(const Call& call, const std::string& session_id, Await await,
                  std::function<void(Session&, int64_t)> act) {
  auto promise = std::make_shared<std::promise<void>>();
  std::future<void> done = promise->get_future();
  call.server.registry.Find(session_id)->Post([promise, await, act = std::move(act)](Session& session, int64_t now_ns) {
    try {
      act(session, now_ns);
    } catch (const std::invalid_argument&) {
      return promise->set_exception(std::current_exception());
    }
    await == Await::kDisk ? session.WhenStored([promise] { promise->set_value(); }) : promise->set_value();
  });
  if (done.wait_for(std::chrono::seconds(10)) != std::future_status::ready) {
    throw StatusError(grpc::UNAVAILABLE, "the server has not stored this yet, and will when its disk allows");
  }
  done.get();
}

v1::SessionSummary StoredSummary(const std::vector<store::Trial>& trials) {
  std::vector<const store::Trial*> first_station;
  std::map<int, std::string> participants;
  for (const store::Trial& trial : trials) {
    for (const store::SeatInfo& seat : trial.seats) {
      if (seat.station != 0) participants[seat.station] = seat.participant;
    }
    if (participants.empty() ||
        std::ranges::count(trial.seats, participants.begin()->first, &store::SeatInfo::station) > 0)
      first_station.push_back(&trial);
  }
  v1::SessionSummary summary;
  summary.set_id(trials.front().session_id);
  summary.set_created_at(trials.front().created_at);
  summary.set_lab_id(trials.front().lab_id);
  summary.set_study_id(trials.front().study_id);
  for (const auto& [station, participant] : participants) summary.add_participants(participant);
  *summary.mutable_view() = ViewOf(first_station);
  return summary;
}

}  // namespace

v1::ListSessionsResponse Handle(const Call& call, const v1::ListSessionsRequest& request) {
  const std::vector<std::string> open_in_order = store::ListSessionIds(call.reader, true);
  const std::set<std::string> open(open_in_order.begin(), open_in_order.end());
  const std::set<std::string> wanted(request.ids().begin(), request.ids().end());
  v1::ListSessionsResponse response;
  for (const std::string& id : request.only_open() ? open_in_order : store::ListSessionIds(call.reader, false)) {
    if (!wanted.empty() && !wanted.contains(id)) continue;
    const std::vector<store::Trial> trials = call.reader.ListTrials({.session_id = id});
    if (trials.empty()) continue;
    const auto summary = std::make_shared<v1::SessionSummary>(StoredSummary(trials));
    if (open.contains(id)) {
      ActOnSession(call, id, Await::kAnswer,
                   [summary, traces = request.with_traces()](Session& session, int64_t now_ns) {
                     session.Describe(now_ns, traces, *summary);
                   });
    }
    *response.add_sessions() = *summary;
  }
  return response;
}

v1::AbortSessionResponse Handle(const Call& call, const v1::AbortSessionRequest& request) {
  RequireSteering(call, request.session_id());
  CheckLabel("the reason", request.reason());
  const std::string reason = request.reason().empty() ? "aborted by the experimenter" : request.reason();
  ActOnSession(call, request.session_id(), Await::kDisk, [reason](Session& session, int64_t) {
    if (session.over()) Refuse("the session is over already");
    session.Abort(reason);
  });
  Audit(call, "abort session", request.session_id());
  return {};
}

v1::SteerSessionResponse Handle(const Call& call, const v1::SteerSessionRequest& request) {
  RequireSteering(call, request.session_id());
  ActOnSession(call, request.session_id(), Await::kDisk,
               [request](Session& session, int64_t) { session.Steer(request.steering(), request.trial_id()); });
  return {};
}

}  // namespace mirrorlab::server
