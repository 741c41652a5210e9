#include "server/session/live_trial.h"

#include <fmt/format.h>

#include <algorithm>

namespace mirrorlab::server {

LiveTrial::LiveTrial(store::TrialProgress progress) : progress_(std::move(progress)) {
  const std::vector<model::Seat>& seats = trial().game.seats;
  for (int i = 0; i < std::ssize(seats); ++i) {
    if (!seats[i].player) stations_.push_back(i + 1);
  }
  if (stations_.empty()) stations_.push_back(store::kWatcherSeat);
  progress_.seats.resize(seats.size() + 1);
  if (!running()) return;

  Start(trial().start_server_ns);
  if (play_ && progress_.last_boundary) play_->Resume(*progress_.last_boundary);
  for (const int seat : stations_) {
    for (const model::Sample& sample : std::exchange(progress_.seats[seat].pending, {})) {
      if (play_) play_->Add(seat - 1, sample);
    }
  }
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
}

bool LiveTrial::AddSample(int seat, const model::Sample& sample) {
  store::SeatProgress& progress = progress_.seats.at(seat);
  ++progress.samples;
  if (sample.t_ns <= progress.last_t_ns) return false;
  progress.last_t_ns = sample.t_ns;
  if (!steps_done()) play_->Add(seat - 1, sample);
  return true;
}

const model::Boundary* LiveTrial::Step(int64_t now_ns) {
  if (!play_) return nullptr;
  const int64_t next_ns = trial().start_server_ns + (play_->boundary().step + 1) * trial().game.period_ns;
  if (watched() && now_ns < next_ns) return nullptr;
  return play_->Advance() ? &play_->boundary() : nullptr;
}

const model::Boundary* LiveTrial::latest() const {
  return play_ && play_->boundary().step >= 0 ? &play_->boundary() : nullptr;
}

std::string LiveTrial::Missing() const {
  std::vector<std::string> missing;
  for (const int seat : stations_) {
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
