// The part of Session that says where it stands.

#include "server/session/outbox.h"
#include "server/session/session.h"

namespace mirrorlab::server {

void Session::Publish() {
  if (!ended_ && !paused_ && std::ranges::all_of(trials_, &LiveTrial::ended)) {
    ended_ = true;
    ledger_.Add([id = id_](store::Writer& writer) { store::EndSession(writer, id); });
  }
  std::map<int, std::vector<const store::Trial*>> by_station;
  for (const LiveTrial& trial : trials_) {
    for (const auto& [station, seat] : trial.stations()) by_station[station].push_back(&trial.trial());
  }
  std::map<int, v1::SessionView> views;
  std::map<LiveTrial*, size_t> stations_at;
  for (const auto& [station, trials] : by_station) {
    v1::SessionView& view = views[station] = ViewOf(trials);
    LiveTrial& trial = trials_.at(view.trial_number() - 1);
    ++stations_at[&trial];
    view.set_seat(trial.SeatOf(station).value());
    view.set_over(ended_);
    view.set_self_paced(options_.self_paced);
    view.set_reading_ns(options_.reading_ns);
  }
  current_.clear();
  for (LiveTrial& trial : trials_) {
    if (!trial.ended() && stations_at[&trial] == trial.stations().size()) {
      current_.push_back(&trial);
    } else {
      trial.notes.rest_until_ns.reset();  // A trial that a repeat has put off gets its whole rest afterwards.
    }
  }
  ledger_.Then([this, views] {
    views_ = views;
    for (auto& [station, view] : views_) {
      // Another station's change must not give away, or take back, a start that is stored in its own time.
      const LiveTrial& trial = trials_.at(view.trial_number() - 1);
      if (!trial.running()) continue;
      ShowTrial(trial.trial(), view);
      if (trial.notes.announced) continue;
      view.set_status(v1::TRIAL_STATUS_WAITING);
      view.clear_start_server_ns();
    }
    views_stale_ = true;
  });
}

std::vector<v1::AwaitedClient> Session::Awaited(const LiveTrial& trial) {
  std::vector<v1::AwaitedClient> awaited;
  for (const auto& [station, seat] : trial.stations()) {
    for (const auto kind : {store::ClientKind::kCapture, store::ClientKind::kDisplay}) {
      const bool capture = kind == store::ClientKind::kCapture;
      if (capture ? trial.watched() : options_.headless) continue;
      const Link* link = roster_.PlayingLink(station, kind);
      const int number = trial.trial().number;
      // A client can be ready only for the trial that it was shown.
      const bool ready = link != nullptr && static_cast<int>(link->status.ready_for_trial()) == number &&
                         static_cast<int>(views_.at(station).trial_number()) == number;
      if (ready && (capture || Consented(station))) continue;
      v1::AwaitedClient& client = awaited.emplace_back();
      client.set_seat(station);
      client.set_kind(capture ? v1::CLIENT_KIND_CAPTURE : v1::CLIENT_KIND_DISPLAY);
      client.set_connected(link != nullptr);
    }
  }
  return awaited;
}

bool Session::MayBatch() {
  return std::ranges::all_of(current_, [&](const LiveTrial* trial) {
    const Link* display = roster_.PlayingLink(trial->stations().begin()->first, store::ClientKind::kDisplay);
    // The wait for a batch, of up to a second, must never be taken for a drop-out.
    const store::Trial& rules = trial->trial();
    if (rules.on_dropout == store::DropoutRule::kEnd && rules.dropout_after_ns < 3 * kSecondNs) return false;
    return trial->stations().size() == 1 && (display == nullptr || display->status.linked());
  });
}

void Session::RefreshViews() {
  for (auto& [station, view] : views_) {
    const LiveTrial& trial = trials_.at(view.trial_number() - 1);
    view.clear_awaited();
    if (trial.waiting()) {
      for (v1::AwaitedClient& client : Awaited(trial)) *view.add_awaited() = std::move(client);
    }
    view.clear_given_up();
    for (const int seat : trial.GivenUpSeats()) {
      if (trial.Knows(static_cast<int>(view.seat()), seat)) view.add_given_up(seat);
    }
    view.set_paused(paused_);
    view.set_rest_until_server_ns(trial.notes.rest_until_ns.value_or(0));
    view.set_consent_text(Consented(station) ? "" : options_.consent_text);
    DraftView(roster_, station, view, trial);
  }
}

void Session::Describe(int64_t now_ns, bool with_traces, v1::SessionSummary& summary) {
  for (const auto& [station, view] : views_) {
    const LiveTrial& trial = trials_.at(view.trial_number() - 1);
    const bool open =
        summary.view().status() == v1::TRIAL_STATUS_WAITING || summary.view().status() == v1::TRIAL_STATUS_RUNNING;
    if (station == views_.begin()->first || (!open && !trial.ended())) *summary.mutable_view() = view;
    v1::StationState& state = *summary.add_stations();
    state.set_station(station);
    *state.mutable_view() = view;
    state.set_capture_connected(roster_.PlayingLink(station, store::ClientKind::kCapture) != nullptr);
    state.set_display_connected(roster_.PlayingLink(station, store::ClientKind::kDisplay) != nullptr);
    if (trial.watched()) continue;
    state.set_participant(trial.trial().seats.at(view.seat() - 1).participant);
    const Member* capture = roster_.Holder(station, store::ClientKind::kCapture);
    if (capture != nullptr && capture->round_trip_ns) state.set_round_trip_ns(*capture->round_trip_ns);
    const int seat = static_cast<int>(view.seat());
    const store::SeatProgress& progress = trial.progress().seats.at(seat);
    state.set_samples_stored(progress.samples - ledger_.UnstoredSamples(trial.trial().id, seat));
    if (!trial.running() || now_ns < trial.trial().start_server_ns) continue;
    state.set_hand_seen(trial.HandSeen(seat));
    const int64_t age_ns = now_ns - trial.trial().start_server_ns - progress.last_t_ns;
    state.set_data_age_ns(progress.last_t_ns >= trial.trial().game.duration_ns ? 0 : std::max<int64_t>(0, age_ns));
  }
  // Trials may wait side by side, and an experimenter is told of them all.
  summary.mutable_view()->clear_awaited();
  for (const LiveTrial* trial : current_) {
    if (trial->waiting()) {
      for (v1::AwaitedClient& client : Awaited(*trial)) *summary.mutable_view()->add_awaited() = std::move(client);
    }
    if (trial->running()) *summary.add_running() = trial->Describe(now_ns, with_traces);
  }
}

}  // namespace mirrorlab::server
