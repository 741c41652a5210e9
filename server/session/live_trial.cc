#include "server/session/live_trial.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/wire/stored/trials.h"

namespace mirrorlab::server {

LiveTrial::LiveTrial(store::TrialProgress progress)
    : progress_(std::move(progress)),
      script_(wire::ScriptOf(trial())),
      recent_(trial().seats.size() + 1),
      silence_(trial().on_dropout, trial().dropout_after_ns) {
  const std::vector<model::Seat>& seats = trial().game.seats;
  for (int i = 0; i < std::ssize(seats); ++i) {
    if (!seats[i].player) stations_[trial().seats[i].station] = i + 1;
  }
  if (stations_.empty()) stations_[store::kWatcherSeat] = store::kWatcherSeat;
  progress_.seats.resize(seats.size() + 1);
  if (!running()) return;

  notes.announced = true;
  Start(trial().start_server_ns);
  if (play_ && progress_.last_boundary) play_->Resume(*progress_.last_boundary);
  for (const auto& [station, seat] : stations_) {
    for (const model::Sample& sample : std::exchange(progress_.seats[seat].pending, {})) {
      if (play_) play_->Add(seat - 1, sample);
    }
  }
}

bool LiveTrial::cast() const {
  return std::ranges::all_of(script_.choices(), [&](const v1::SignatureChoice& choice) {
    return trial().game.seats.at(choice.seat() - 1).signature != nullptr;
  });
}

void LiveTrial::Recast(const store::Trial& stored) {
  progress_.trial.game = stored.game;
  progress_.trial.seats = stored.seats;
}

std::optional<int> LiveTrial::SeatOf(int station) const {
  const auto found = stations_.find(station);
  return found == stations_.end() ? std::nullopt : std::optional(found->second);
}

void LiveTrial::Start(int64_t start_server_ns) {
  progress_.trial.status = store::TrialStatus::kRunning;
  progress_.trial.start_server_ns = start_server_ns;
  if (watched() || stations_.size() < trial().seats.size()) play_.emplace(trial().game);
}

void LiveTrial::End(store::TrialStatus status, const std::string& reason) {
  progress_.trial.status = status;
  progress_.trial.reason = reason;
  play_.reset();
  for (Recent& recent : recent_) recent = {};
}

bool LiveTrial::AddSample(int seat, const model::Sample& sample, int64_t now_ns) {
  store::SeatProgress& progress = progress_.seats.at(seat);
  ++progress.samples;
  if (sample.t_ns <= progress.last_t_ns) return false;
  progress.last_t_ns = sample.t_ns;
  if (running()) Remember(seat, sample);
  if (GivenUp(seat)) return true;
  silence_.Heard(seat, now_ns);
  if (sample.t_ns >= trial().game.duration_ns) silence_.Done(seat);
  if (!steps_done()) play_->Add(seat - 1, sample);
  return true;
}

const model::Boundary* LiveTrial::Step(int64_t now_ns) {
  if (!play_) return nullptr;
  const int64_t next_ns = trial().start_server_ns + (play_->boundary().step + 1) * trial().game.period_ns;
  if (watched() && now_ns < next_ns) return nullptr;
  if (!play_->Advance()) return nullptr;
  const model::Boundary& boundary = play_->boundary();
  for (int i = 0; i < std::ssize(boundary.seats); ++i) {
    if (trial().game.seats[i].player) Remember(i + 1, {boundary.step * trial().game.period_ns, boundary.seats[i].x});
  }
  return &boundary;
}

void LiveTrial::Remember(int seat, const model::Sample& sample) {
  constexpr int64_t kSpacingNs = 80 * kMillisecondNs;
  constexpr int64_t kSpanNs = 10 * kSecondNs;
  Recent& recent = recent_[seat];
  recent.seen = !sample.lost;
  if (sample.lost || (!recent.points.empty() && sample.t_ns - recent.points.back().t_ns < kSpacingNs)) return;
  recent.points.push_back(sample);
  while (sample.t_ns - recent.points.front().t_ns > kSpanNs) recent.points.pop_front();
}

v1::RunningTrial LiveTrial::Describe(int64_t now_ns, bool with_traces) const {
  v1::RunningTrial described;
  described.set_id(trial().id);
  described.set_t_ns(now_ns - trial().start_server_ns);
  described.set_duration_ns(trial().game.duration_ns);
  for (int seat = 1; with_traces && seat < std::ssize(recent_); ++seat) {
    v1::Trace& trace = *described.add_traces();
    trace.set_seat(seat);
    trace.set_station(trial().seats[seat - 1].station);
    for (const model::Sample& point : recent_[seat].points) {
      trace.add_t_s(ToSeconds(point.t_ns));
      trace.add_x(point.x);
    }
  }
  return described;
}

const model::Boundary* LiveTrial::latest() const {
  return play_ && play_->boundary().step >= 0 ? &play_->boundary() : nullptr;
}

void LiveTrial::ExpectSamples(int64_t now_ns) {
  if (watched()) return;
  for (const auto& [station, seat] : stations_) {
    if (GivenUp(seat)) continue;
    silence_.Expect(seat, std::max(now_ns, trial().start_server_ns));
    if (progress_.seats[seat].last_t_ns >= trial().game.duration_ns) silence_.Done(seat);
  }
}

int64_t LiveTrial::GiveUp(int seat) {
  const int64_t last_t_ns = progress_.seats.at(seat).last_t_ns;
  const int64_t step = last_t_ns < 0 ? 0 : last_t_ns / trial().game.period_ns + 1;
  progress_.trial.game.seats.at(seat - 1).given_up_step = step;
  silence_.Forget(seat);
  if (play_) play_->GiveUp(seat - 1, step);
  return step;
}

bool LiveTrial::GivenUp(int seat) const {
  return seat != store::kWatcherSeat && trial().game.seats.at(seat - 1).given_up_step.has_value();
}

std::vector<int> LiveTrial::GivenUpSeats() const {
  std::vector<int> seats;
  for (int seat = 1; seat <= std::ssize(trial().seats); ++seat) {
    if (GivenUp(seat)) seats.push_back(seat);
  }
  return seats;
}

std::string LiveTrial::DropoutsInWords(const std::vector<int>& seats) const {
  std::vector<std::string> parts;
  for (const int seat : seats) {
    const std::optional<int64_t>& step = trial().game.seats.at(seat - 1).given_up_step;
    const int64_t t_ns = step ? *step * trial().game.period_ns : std::max<int64_t>(progress_.seats[seat].last_t_ns, 0);
    parts.push_back(fmt::format("seat {} dropped out at {:.2f} s", seat, ToSeconds(t_ns)));
  }
  return fmt::format("{}", fmt::join(parts, " and "));
}

std::string LiveTrial::Missing() const {
  std::vector<std::string> missing;
  for (const auto& [station, seat] : stations_) {
    if (GivenUp(seat)) continue;
    const store::SeatProgress& progress = progress_.seats[seat];
    if (!watched() && progress.last_t_ns < trial().game.duration_ns) {
      missing.push_back(
          fmt::format("seat {}'s samples after {:.2f} s", seat, ToSeconds(std::max<int64_t>(progress.last_t_ns, 0))));
    }
    if (progress.has_frames && !progress.frames_done) {
      missing.push_back(watched() ? "the display's last frames" : fmt::format("seat {}'s last frames", seat));
    }
  }
  return fmt::format("{}", fmt::join(missing, " and "));
}

bool LiveTrial::Sees(int seat, int other) const {
  if (seat == store::kWatcherSeat) return true;
  const std::vector<int>& sees = trial().game.seats.at(seat - 1).sees;
  return std::ranges::find(sees, other - 1) != sees.end();
}

}  // namespace mirrorlab::server
