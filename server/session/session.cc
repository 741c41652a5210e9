// The half of Session that takes it through its trials.

#include "server/session/session.h"

#include <spdlog/spdlog.h>

#include "common/base/clock.h"
#include "server/session/outbox.h"

namespace mirrorlab::server {
namespace {

/// After an outage a session catches up in turns of this many steps, and other sessions get theirs in between.
constexpr int kStepsInATurn = 32;
/// Virtual players on their own are stepped this often. Their display runs ahead anyway.
constexpr int64_t kWatchedTurnNs = 100 * kMillisecondNs;

}  // namespace

Session::Session(store::Session stored, int64_t now_ns)
    : id_(std::move(stored.id)),
      options_(stored.options),
      roster_(stored.clients),
      ledger_(id_),
      active_ns_(now_ns),
      committed_ns_(now_ns) {
  for (store::TrialProgress& trial : stored.trials) trials_.emplace_back(std::move(trial));
  Publish();
}

LiveTrial* Session::Current() {
  const auto found = std::ranges::find(trials_, false, &LiveTrial::ended);
  return found == trials_.end() ? nullptr : &*found;
}

Effects Session::Turn(int64_t now_ns) {
  std::optional<int64_t> wake_ns;
  LiveTrial* trial = Current();
  if (trial != nullptr && trial->waiting() && ledger_.settled() && Awaited(*trial).empty())
    Start(*trial, options_.countdown_ns, now_ns);
  if (trial != nullptr && trial->running()) {
    wake_ns = Run(*trial, now_ns);
  } else if (trial != nullptr) {
    wake_ns = active_ns_ + kLongestIdleNs;
    if (now_ns >= wake_ns) Abort("no one came for a week");
  }
  if (std::exchange(views_stale_, false)) RefreshViews();

  const bool unhurried = trial != nullptr && trial->running() && now_ns < trial->end_server_ns();
  if (const auto due_ns = SendDrafts(roster_, unhurried, now_ns, effects_))
    wake_ns = std::min(*due_ns, wake_ns.value_or(*due_ns));
  effects_.write = ledger_.Take();
  effects_.wake_ns = wake_ns;
  return std::exchange(effects_, {});
}

void Session::Committed(int64_t now_ns) {
  committed_ns_ = now_ns;
  // Clients that were not read from are not to blame for their silence.
  if (ledger_.full()) active_ns_ = now_ns;
  for (const auto& [journal, stored] : ledger_.Committed()) roster_.WithJournal(journal)->acknowledged = stored;
}

std::vector<v1::AwaitedClient> Session::Awaited(const LiveTrial& trial) {
  std::vector<v1::AwaitedClient> awaited;
  for (const int seat : trial.stations()) {
    for (const auto kind : {store::ClientKind::kCapture, store::ClientKind::kDisplay}) {
      const bool capture = kind == store::ClientKind::kCapture;
      if (capture ? trial.watched() : options_.headless) continue;
      const Link* link = roster_.PlayingLink(seat, kind);
      if (link != nullptr && static_cast<int>(link->status.ready_for_trial()) == trial.trial().number) continue;
      v1::AwaitedClient& client = awaited.emplace_back();
      client.set_seat(seat);
      client.set_kind(capture ? v1::CLIENT_KIND_CAPTURE : v1::CLIENT_KIND_DISPLAY);
      client.set_connected(link != nullptr);
    }
  }
  return awaited;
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
    Publish();
  });
}

std::optional<int64_t> Session::Run(LiveTrial& trial, int64_t now_ns) {
  try {
    for (int step = 0;; ++step) {
      if (step == kStepsInATurn) return now_ns;
      const model::Boundary* boundary = trial.Step(now_ns);
      if (boundary == nullptr) break;
      ledger_.AddBoundary(trial.trial().id, *boundary);
      DraftBoundary(roster_, trial, *boundary);
    }
  } catch (const std::runtime_error& error) {
    End(trial, store::TrialStatus::kAborted, fmt::format("the virtual player failed: {}", error.what()));
    return now_ns;
  }
  const int64_t end_ns = trial.end_server_ns();
  if (now_ns < end_ns) return trial.watched() ? std::min(end_ns, now_ns + kWatchedTurnNs) : end_ns;

  for (const int seat : trial.stations()) {
    if (!options_.headless || roster_.PlayingLink(seat, store::ClientKind::kDisplay)) trial.ExpectFrames(seat);
  }
  const std::string missing = trial.Missing();
  if (missing.empty()) {
    End(trial, store::TrialStatus::kComplete, "");
    return now_ns;
  }
  const int64_t give_up_ns = std::max(end_ns, active_ns_) + options_.patience_ns;
  if (now_ns < give_up_ns) return give_up_ns;
  if (!ledger_.settled()) return std::nullopt;  // The commit brings the next turn.
  End(trial, store::TrialStatus::kIncomplete,
      fmt::format("{} had not arrived after {:g} s of waiting", missing, ToSeconds(options_.patience_ns)));
  return now_ns;
}

void Session::End(LiveTrial& trial, store::TrialStatus status, const std::string& reason) {
  const std::string& trial_id = trial.trial().id;
  if (trial.running()) ledger_.Summarise(trial_id);
  trial.End(status, reason);
  ledger_.Add([trial_id, status, reason](store::Writer& writer) { writer.SetStatus(trial_id, status, reason); });
  if (Current() == nullptr) ledger_.Add([id = id_](store::Writer& writer) { store::EndSession(writer, id); });
  ledger_.Then([this, trial_id, status] { spdlog::info("session {}: trial {} is {}", id_, trial_id, Name(status)); });
  Publish();
}

void Session::Abort(const std::string& reason) {
  if (LiveTrial* trial = Current(); trial != nullptr && trial->running())
    End(*trial, store::TrialStatus::kAborted, reason);
  AbortWaiting(reason);
}

void Session::AbortWaiting(const std::string& reason) {
  for (LiveTrial& trial : trials_) {
    if (trial.waiting()) End(trial, store::TrialStatus::kAborted, "never started: " + reason);
  }
}

void Session::Publish() {
  std::vector<const store::Trial*> trials;
  trials.reserve(trials_.size());
  for (const LiveTrial& trial : trials_) trials.push_back(&trial.trial());
  v1::SessionView view = ViewOf(trials);
  view.set_self_paced(options_.self_paced);
  view.set_reading_ns(options_.reading_ns);
  ledger_.Then([this, view] {
    view_ = view;
    views_stale_ = true;
  });
}

void Session::RefreshViews() {
  const LiveTrial& trial = trials_.at(view_.trial_number() - 1);
  view_.clear_awaited();
  if (trial.waiting()) {
    for (v1::AwaitedClient& client : Awaited(trial)) *view_.add_awaited() = std::move(client);
  }
  DraftView(roster_, view_, trial);
}

}  // namespace mirrorlab::server
