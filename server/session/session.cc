// The part of Session that takes a trial from its start to its end.

#include "server/session/session.h"

#include <spdlog/spdlog.h>

#include "common/base/clock.h"
#include "server/session/casting.h"
#include "server/session/outbox.h"

namespace mirrorlab::server {
namespace {

/// After an outage a trial catches up in turns of this many steps, and other sessions get theirs in between.
constexpr int kStepsInATurn = 32;
/// Virtual players on their own are stepped this often. Their display runs ahead anyway.
constexpr int64_t kWatchedTurnNs = 100 * kMillisecondNs;

}  // namespace

Session::Session(store::Session stored, int64_t now_ns)
    : id_(std::move(stored.id)),
      options_(stored.options),
      consented_(stored.consented.begin(), stored.consented.end()),
      paused_(stored.paused),
      roster_(stored.clients),
      ledger_(id_),
      active_ns_(now_ns),
      committed_ns_(now_ns) {
  for (store::TrialProgress& trial : stored.trials) trials_.emplace_back(std::move(trial)).notes.fed_ns = now_ns;
  for (LiveTrial& trial : trials_) {
    if (trial.running()) trial.ExpectSamples(now_ns);
  }
  ended_ = !paused_ && std::ranges::all_of(trials_, &LiveTrial::ended);
  Publish();
}

Effects Session::Turn(int64_t now_ns) {
  std::optional<int64_t> wake_ns;
  const auto wake_by = [&](std::optional<int64_t> time_ns) {
    if (time_ns && (!wake_ns || time_ns < wake_ns)) wake_ns = time_ns;
  };
  bool unhurried = false;
  for (LiveTrial* trial : std::vector(current_)) {  // A copy, since a trial that ends changes it.
    if (trial->waiting()) wake_by(Prepare(*trial, now_ns));
    if (trial->running()) ApplyDropoutRule(*trial, now_ns);
    if (trial->running()) wake_by(Run(*trial, now_ns));
    if (trial->running() && !ledger_.full()) wake_by(trial->silence().due_ns());
    unhurried |= trial->running() && now_ns < trial->end_server_ns();
  }
  if (!ended_)
    now_ns < active_ns_ + kLongestIdleNs ? wake_by(active_ns_ + kLongestIdleNs) : Abort("no one came for a week");
  if (std::exchange(views_stale_, false)) RefreshViews();
  wake_by(SendDrafts(roster_, unhurried, now_ns, effects_));
  effects_.write = ledger_.Take();
  effects_.wake_ns = wake_ns;
  return std::exchange(effects_, {});
}

void Session::Committed(int64_t now_ns) {
  committed_ns_ = now_ns;
  // Clients that were not read from are not to blame for their silence.
  for (LiveTrial* trial : current_) {
    if (!ledger_.full()) break;
    trial->notes.fed_ns = now_ns;
    trial->silence().Pardon(now_ns);
  }
  for (const auto& [journal, stored] : ledger_.Committed()) roster_.WithJournal(journal)->acknowledged = stored;
}

std::optional<int64_t> Session::Prepare(LiveTrial& trial, int64_t now_ns) {
  if (!trial.notes.rest_until_ns) {
    const bool first = std::ranges::none_of(
        trials_, [](const LiveTrial& other) { return other.ended() && other.trial().start_server_ns != 0; });
    trial.notes.rest_until_ns = now_ns + (first ? 0 : trial.script().rest_ns());
    views_stale_ = true;
  }
  if (now_ns < trial.notes.rest_until_ns) return trial.notes.rest_until_ns;
  if (paused_ || !Awaited(trial).empty()) return std::nullopt;
  // Signatures are chosen at the last moment, since until then the experimenter may have a solo repeated.
  if (trial.cast()) {
    Start(trial, options_.countdown_ns, now_ns);
  } else if (!std::exchange(trial.notes.casting, true)) {
    Cast(trial);
  }
  return std::nullopt;
}

void Session::Cast(LiveTrial& trial) {
  // First the solos' last samples must be stored, since the choice reads them.
  ledger_.Then([this, &trial] {
    const auto casting = std::make_shared<Casting>();
    ledger_.Add([casting, id = trial.trial().id](store::Writer& writer) { *casting = CastSignatures(writer, id); });
    ledger_.Then([this, &trial, casting] {
      if (casting->failure.empty()) return trial.Recast(casting->trial);
      if (trial.waiting()) End(trial, store::TrialStatus::kAborted, casting->failure);
    });
  });
}

void Session::Start(LiveTrial& trial, int64_t countdown_ns, int64_t now_ns) {
  const int64_t start_ns = now_ns + countdown_ns;
  trial.Start(start_ns);
  ledger_.Add([id = trial.trial().id, start_ns, countdown_ns](store::Writer& writer) {
    store::StartTrial(writer, id, start_ns, UtcText(UnixNs() + countdown_ns));
  });
  ledger_.Then([this, &trial, countdown_ns, now_ns] {
    if (!trial.running()) return;
    // Where a slow disk has used up much of the countdown, it begins again, since no one has been told. It grows each
    // time, so that a disk that is always slow cannot keep the trial from starting.
    const int64_t used_ns = committed_ns_ - now_ns;
    if (!trial.watched() && used_ns > countdown_ns / 2) {
      return Start(trial, countdown_ns + std::min(used_ns, kSecondNs), committed_ns_);
    }
    spdlog::info("session {}: trial {} starts", id_, trial.trial().id);
    trial.notes.announced = true;
    trial.ExpectSamples(committed_ns_);
    for (const auto& [station, seat] : trial.stations()) ShowTrial(trial.trial(), views_.at(station));
    views_stale_ = true;
  });
}

void Session::ApplyDropoutRule(LiveTrial& trial, int64_t now_ns) {
  if (ledger_.full()) return;
  const std::vector<int> seats = trial.silence().Dropouts(now_ns);
  if (seats.empty()) return;
  spdlog::info("session {}: {}", id_, trial.DropoutsInWords(seats));
  if (trial.trial().on_dropout == store::DropoutRule::kEnd) {
    return End(trial, store::TrialStatus::kAborted, trial.DropoutsInWords(seats));
  }
  for (const int seat : seats) GiveUp(trial, seat);
}

void Session::GiveUp(LiveTrial& trial, int seat) {
  ledger_.Add([id = trial.trial().id, seat, step = trial.GiveUp(seat)](store::Writer& writer) {
    store::GiveUpSeat(writer, id, seat, step);
  });
  views_stale_ = true;
}

std::optional<int64_t> Session::Run(LiveTrial& trial, int64_t now_ns) {
  try {
    for (int step = 0;; ++step) {
      if (step == kStepsInATurn) return now_ns;
      const model::Boundary* boundary = trial.Step(now_ns);
      if (boundary == nullptr) break;
      ++effects_.steps;
      ledger_.AddBoundary(trial.trial().id, *boundary);
      DraftBoundary(roster_, trial, *boundary);
    }
  } catch (const std::runtime_error& error) {
    End(trial, store::TrialStatus::kAborted, fmt::format("the virtual player failed: {}", error.what()));
    return now_ns;
  }
  const int64_t end_ns = trial.end_server_ns();
  if (now_ns < end_ns) return trial.watched() ? std::min(end_ns, now_ns + kWatchedTurnNs) : end_ns;
  return Finish(trial, now_ns);
}

std::optional<int64_t> Session::Finish(LiveTrial& trial, int64_t now_ns) {
  for (const auto& [station, seat] : trial.stations()) {
    const Link* display = roster_.PlayingLink(station, store::ClientKind::kDisplay);
    if (!options_.headless || display != nullptr) trial.ExpectFrames(seat);
    // Someone who is still answering the questions may take their time.
    if (display != nullptr && !trial.script().questions().empty() && !trial.progress().seats[seat].frames_done) {
      trial.notes.fed_ns = std::max(trial.notes.fed_ns, display->heard_ns);
    }
  }
  const std::string missing = trial.Missing();
  if (missing.empty()) {
    const std::string dropouts = trial.DropoutsInWords(trial.GivenUpSeats());
    End(trial, store::TrialStatus::kComplete, dropouts.empty() ? "" : dropouts + "; the others went on");
    return now_ns;
  }
  const int64_t give_up_ns = std::max(trial.end_server_ns(), trial.notes.fed_ns) + options_.patience_ns;
  if (now_ns < give_up_ns) return give_up_ns;
  if (ledger_.full() || !trial.notes.announced) return std::nullopt;  // The commit brings the next turn.
  End(trial, store::TrialStatus::kIncomplete,
      fmt::format("{} had not arrived after {:g} s of waiting", missing, ToSeconds(options_.patience_ns)));
  return now_ns;
}

void Session::End(LiveTrial& trial, store::TrialStatus status, const std::string& reason) {
  const std::string& trial_id = trial.trial().id;
  if (trial.running()) ledger_.Summarise(trial_id);
  trial.End(status, trial.waiting() ? "never started: " + reason : reason);
  ledger_.Add([trial_id, status, why = trial.trial().reason](store::Writer& writer) {
    writer.SetStatus(trial_id, status, why);
  });
  ledger_.Then([this, trial_id, status] { spdlog::info("session {}: trial {} is {}", id_, trial_id, Name(status)); });
  Publish();
}

}  // namespace mirrorlab::server
