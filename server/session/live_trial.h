#pragma once

#include "common/store/sessions.h"

namespace mirrorlab::server {

/// One trial of a live session: what has arrived for it, and its virtual players.
class LiveTrial {
 public:
  /// Carries on from what is stored.
  explicit LiveTrial(store::TrialProgress progress);

  void Start(int64_t start_server_ns);
  /// Data may still be added afterwards, but no step is computed.
  void End(store::TrialStatus status, const std::string& reason);

  /// False if the sample is late: its seat already has one as new, so that no step may use it.
  bool AddSample(int seat, const model::Sample& sample);
  void ExpectFrames(int seat) { progress_.seats.at(seat).has_frames = true; }
  void FinishFrames(int seat) { progress_.seats.at(seat).frames_done = true; }

  /// Computes the next boundary if its samples are here, or without humans if its time has come. Null otherwise.
  /// @throws std::runtime_error if a step cannot be solved.
  const model::Boundary* Step(int64_t now_ns);
  /// Null before the first, and where there is no virtual player.
  [[nodiscard]] const model::Boundary* latest() const;
  [[nodiscard]] bool steps_done() const { return !play_ || play_->finished(); }

  /// What has yet to arrive, in words; empty once all has.
  [[nodiscard]] std::string Missing() const;

  /// The seats that have stations: the humans', or the watcher's.
  [[nodiscard]] const std::vector<int>& stations() const { return stations_; }
  [[nodiscard]] bool watched() const { return stations_.front() == store::kWatcherSeat; }
  [[nodiscard]] bool Sees(int seat, int other) const;

  [[nodiscard]] const store::TrialProgress& progress() const { return progress_; }
  [[nodiscard]] const store::Trial& trial() const { return progress_.trial; }
  [[nodiscard]] bool waiting() const { return trial().status == store::TrialStatus::kWaiting; }
  [[nodiscard]] bool running() const { return trial().status == store::TrialStatus::kRunning; }
  [[nodiscard]] bool ended() const { return !waiting() && !running(); }
  [[nodiscard]] int64_t end_server_ns() const { return trial().start_server_ns + trial().game.duration_ns; }

 private:
  store::TrialProgress progress_;
  std::vector<int> stations_;
  std::optional<model::Play> play_;
};

}  // namespace mirrorlab::server
