#include <future>

#include "common/base/errors.h"
#include "common/base/identifiers.h"
#include "common/trials/motion.h"
#include "common/wire/stored/trials.h"
#include "server/api/access.h"
#include "server/api/checks.h"
#include "server/api/handlers.h"
#include "server/session/outbox.h"

namespace mirrorlab::server {
namespace {

constexpr int kMostTrials = 500;
constexpr int64_t kPeriodWithoutPlayersNs = 10 * kMillisecondNs;

store::SessionOptions OptionsIn(const v1::CreateSessionRequest& request) {
  store::SessionOptions options{.headless = request.headless(), .self_paced = request.self_paced()};
  if (request.has_countdown_ns()) options.countdown_ns = request.countdown_ns();
  if (request.has_reading_ns()) options.reading_ns = request.reading_ns();
  if (request.has_patience_ns()) options.patience_ns = request.patience_ns();
  CheckSeconds("the countdown", options.countdown_ns, 0.1, 60);
  CheckSeconds("the reading time", options.reading_ns, 0, 600);
  CheckSeconds("the patience", options.patience_ns, 1, 86400);
  if (options.headless && options.self_paced)
    Refuse("a headless session has no key to press, so it cannot be self-paced");
  return options;
}

void TakeSignaturesFromLibrary(store::Reader& reader, store::Trial& trial) {
  for (size_t i = 0; i < trial.seats.size(); ++i) {
    model::Seat& seat = trial.game.seats[i];
    store::SeatInfo& info = trial.seats[i];
    if (!seat.player || seat.signature || info.signature_name.empty()) continue;
    const auto entry = reader.FindSignature(info.signature_name);
    if (!entry) {
      Refuse("\"{}\" is neither a file nor a signature in the library. `mirrorlab signature list` shows the library.",
             info.signature_name);
    }
    seat.signature = reader.LoadSignature(entry->signature_id);
    info.participant = entry->participant;
    if (reader.HasTrial(entry->trial_id)) trial.synthetic |= reader.ListTrials({.ids = {entry->trial_id}})[0].synthetic;
  }
}

std::vector<int> HumanSeats(const store::Trial& trial) {
  std::vector<int> seats;
  for (int i = 0; i < std::ssize(trial.game.seats); ++i) {
    if (!trial.game.seats[i].player) seats.push_back(i + 1);
  }
  return seats;
}

/// Waits for an answer that a session gives through a promise.
template <typename Answer>
Answer AskSession(const Call& call, const std::string& session_id,
                  std::function<void(Session&, std::shared_ptr<std::promise<Answer>>)> ask) {
  auto promise = std::make_shared<std::promise<Answer>>();
  std::future<Answer> answer = promise->get_future();
  call.server.registry.Find(session_id)->Post([promise, ask = std::move(ask)](Session& session, int64_t) {
    ask(session, promise);
  });
  if (answer.wait_for(std::chrono::seconds(10)) != std::future_status::ready) {
    throw StatusError(grpc::UNAVAILABLE, "the server has not stored this yet, and will when its disk allows");
  }
  return answer.get();
}

}  // namespace

v1::CreateSessionResponse Handle(const Call& call, const v1::CreateSessionRequest& request) {
  if (request.trials().empty() || request.trials_size() > kMostTrials) {
    Refuse("a session has from 1 to {} trials, not {}", kMostTrials, request.trials_size());
  }
  CheckLabel("the dyad's name", request.dyad());
  store::Session session{.id = fmt::format("{}-{}", call.server.name, NewId()),
                         .created_at = UtcText(UnixNs()),
                         .options = OptionsIn(request)};
  v1::CreateSessionResponse response;
  response.set_session_id(session.id);
  for (const v1::TrialSettings& settings : request.trials()) {
    store::Trial& trial = session.trials.emplace_back(store::TrialProgress{wire::TrialWith(settings)}).trial;
    trial.id = NewId();
    trial.session_id = session.id;
    trial.number = static_cast<int>(session.trials.size());
    trial.dyad = request.dyad();
    trial.synthetic = request.synthetic();
    if (!trials::HasVirtualPlayer(trial)) trial.game.period_ns = kPeriodWithoutPlayersNs;
    TakeSignaturesFromLibrary(call.reader, trial);
    CheckLiveTrial(trial);
    if (HumanSeats(trial) != HumanSeats(session.trials.front().trial)) {
      Refuse("trial {} has its humans in other seats than trial 1", trial.number);
    }
    response.add_trial_ids(trial.id);
  }

  std::map<int, std::string> code_hashes;
  const auto new_code = [&](int seat) {
    std::string code = NewJoinCode(call.server.name);
    code_hashes[seat] = Hash(code);
    return code;
  };
  for (const int seat : HumanSeats(session.trials.front().trial)) response.add_join_codes(new_code(seat));
  if (code_hashes.empty()) response.set_watch_code(new_code(store::kWatcherSeat));
  call.server.registry.Create(std::move(session), [code_hashes, id = response.session_id()](store::Writer& writer) {
    for (const auto& [seat, hash] : code_hashes) store::AddJoinCode(writer, hash, id, seat);
  });
  return response;
}

v1::ListSessionsResponse Handle(const Call& call, const v1::ListSessionsRequest& request) {
  v1::ListSessionsResponse response;
  for (const std::string& id : store::ListSessionIds(call.reader, request.only_open())) {
    const std::vector<store::Trial> trials = call.reader.ListTrials({.session_id = id});
    std::vector<const store::Trial*> pointers;
    pointers.reserve(trials.size());
    for (const store::Trial& trial : trials) pointers.push_back(&trial);
    v1::SessionSummary& summary = *response.add_sessions();
    summary.set_id(id);
    summary.set_created_at(trials.front().created_at);
    for (const int seat : HumanSeats(trials.front()))
      summary.add_participants(trials.front().seats[seat - 1].participant);
    *summary.mutable_view() = ViewOf(pointers);
    if (summary.view().over()) continue;
    *summary.mutable_view() = AskSession<v1::SessionView>(
        call, id, [](Session& session, const auto& promise) { promise->set_value(session.view()); });
  }
  return response;
}

v1::AbortSessionResponse Handle(const Call& call, const v1::AbortSessionRequest& request) {
  CheckLabel("the reason", request.reason());
  const std::string reason = request.reason().empty() ? "aborted by the experimenter" : request.reason();
  const bool was_over = AskSession<bool>(call, request.session_id(), [reason](Session& session, const auto& promise) {
    session.Abort(reason);
    session.WhenStored([promise, over = session.view().over()] { promise->set_value(over); });
  });
  if (was_over) throw StatusError(grpc::FAILED_PRECONDITION, "the session is over already");
  return {};
}

}  // namespace mirrorlab::server
