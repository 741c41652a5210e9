#include <algorithm>
#include <map>
#include <set>

#include "server/api/studies.h"

namespace mirrorlab::server {
namespace {

struct SessionTally {
  std::string created_at;
  std::set<int> planned;  ///< Places.
  std::set<int> complete;
};

struct LabTally {
  std::map<std::string, SessionTally> sessions;
  std::set<std::string> participants;
};

void Tally(const store::Trial& trial, LabTally& lab) {
  SessionTally& session = lab.sessions.emplace(trial.session_id, SessionTally{trial.created_at}).first->second;
  if (trial.practice) return;
  session.planned.insert(trial.place);
  if (trial.status != store::TrialStatus::kComplete) return;
  session.complete.insert(trial.place);
  for (const store::SeatInfo& seat : trial.seats) {
    if (seat.station != 0 && !seat.erased) lab.participants.insert(seat.participant);
  }
}

}  // namespace

v1::GetStudyProgressResponse Handle(const Call& call, const v1::GetStudyProgressRequest& request) {
  std::map<std::string, LabTally> labs;
  for (const store::Trial& trial : TrialsOfStudy(call, FindStudy(call, request.study())))
    Tally(trial, labs[trial.lab_id]);
  const std::vector<std::string> open = store::ListSessionIds(call.reader, true);
  v1::GetStudyProgressResponse response;
  for (const auto& [lab_id, tally] : labs) {
    v1::LabProgress& lab = *response.add_labs();
    lab.set_lab_id(lab_id);
    lab.set_lab_name(LabName(call, lab_id));
    lab.set_sessions(tally.sessions.size());
    lab.set_participants(tally.participants.size());
    for (const auto& [id, session] : tally.sessions) {
      if (std::ranges::count(open, id) > 0) {
        lab.set_sessions_open(lab.sessions_open() + 1);
      } else if (session.complete == session.planned) {
        lab.set_sessions_complete(lab.sessions_complete() + 1);
      }
      lab.set_trials_planned(lab.trials_planned() + session.planned.size());
      lab.set_trials_complete(lab.trials_complete() + session.complete.size());
      lab.set_last_session_at(std::max(lab.last_session_at(), session.created_at));
    }
  }
  std::sort(response.mutable_labs()->begin(), response.mutable_labs()->end(),
            [](const auto& first, const auto& second) { return first.lab_name() < second.lab_name(); });
  return response;
}

}  // namespace mirrorlab::server
