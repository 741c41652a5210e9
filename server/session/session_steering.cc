// The part of Session that obeys the experimenter.

#include "common/base/errors.h"
#include "common/base/identifiers.h"
#include "server/session/session.h"

namespace mirrorlab::server {

void Session::AbortAllBut(const LiveTrial* spared, const std::string& reason) {
  for (LiveTrial& trial : trials_) {
    if (!trial.ended() && &trial != spared) End(trial, store::TrialStatus::kAborted, reason);
  }
  if (paused_) SetPaused(false);
}

void Session::SetPaused(bool paused) {
  paused_ = paused;
  ledger_.Add([id = id_, paused](store::Writer& writer) { store::SetPaused(writer, id, paused); });
  Publish();
}

void Session::Steer(v1::Steering steering, const std::string& trial_id) {
  if (ended_) Refuse("the session is over already");
  if (steering == v1::STEERING_PAUSE || steering == v1::STEERING_RESUME)
    return SetPaused(steering == v1::STEERING_PAUSE);
  if (steering != v1::STEERING_SKIP && steering != v1::STEERING_REPEAT)
    Refuse("say whether to pause, resume, skip or repeat");
  const std::vector<LiveTrial*> targets = TargetsOf(steering, trial_id);
  const bool skip = steering == v1::STEERING_SKIP;
  if (targets.empty() || (skip ? targets[0]->ended() : targets[0]->waiting())) {
    Refuse("there is no such trial to {}",
           skip ? "skip: it must be running or still to come" : "repeat: it must have begun");
  }
  const auto is_next_attempt = [&](const LiveTrial& other) {
    return &other != targets[0] && !other.ended() && other.trial().place == targets[0]->trial().place;
  };
  if (!skip && std::ranges::any_of(trials_, is_next_attempt)) Refuse("that trial is being repeated already");
  if (!skip && trials_.size() + targets.size() > kMostTrials) Refuse("a session may have {} trials", kMostTrials);
  for (LiveTrial* trial : targets) skip ? End(*trial, store::TrialStatus::kAborted, "skipped") : Repeat(*trial);
}

std::vector<LiveTrial*> Session::TargetsOf(v1::Steering steering, const std::string& trial_id) {
  std::vector<LiveTrial*> targets;
  for (LiveTrial& trial : trials_) {
    if (trial_id.empty() ? trial.running() : trial.trial().id == trial_id) targets.push_back(&trial);
  }
  if (!trial_id.empty() || !targets.empty()) return targets;
  if (steering == v1::STEERING_SKIP) return current_;
  LiveTrial& last =
      *std::ranges::max_element(trials_, {}, [](const LiveTrial& trial) { return trial.trial().start_server_ns; });
  if (last.trial().start_server_ns != 0) targets.push_back(&last);
  return targets;
}

void Session::Repeat(LiveTrial& trial) {
  store::Trial again = trial.trial();
  again.id = NewId();
  again.number = static_cast<int>(trials_.size()) + 1;
  again.status = store::TrialStatus::kWaiting;
  again.reason = again.created_at = again.started_at = again.software_version = "";
  again.start_server_ns = 0;
  for (store::SeatInfo& seat : again.seats) seat.quality.clear();
  for (model::Seat& seat : again.game.seats) seat.given_up_step.reset();
  for (const LiveTrial& other : trials_) {
    if (other.trial().place == again.place) again.attempt = std::max(again.attempt, other.trial().attempt + 1);
  }
  ledger_.Add([again](store::Writer& writer) { writer.AddTrial(again); });
  trials_.emplace_back(store::TrialProgress{std::move(again)});
  trial.running() ? End(trial, store::TrialStatus::kAborted, "repeated") : Publish();
}

}  // namespace mirrorlab::server
