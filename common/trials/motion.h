#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "common/analysis/resample.h"
#include "common/model/play.h"
#include "common/store/reader.h"

/// How the seats of a stored trial moved. A `trial` is as Reader::LoadTrial gives it; a `seat` is a number from 1.
namespace mirrorlab::trials {

bool HasVirtualPlayer(const store::Trial& trial);
bool HasErasedSeat(const store::Trial& trial);

/// The virtual players at any trial time, by solving the step that starts at the stored boundary before it. Asking in
/// order of time solves each step once. One thread at a time.
class VirtualMotion {
 public:
  /// Reads the boundaries, and needs neither argument afterwards. @pre HasVirtualPlayer(trial).
  VirtualMotion(store::Reader& reader, const store::Trial& trial);

  /// Empty before time 0 and after end_ns(), and between boundaries once a seat has been erased.
  /// @pre The seat has a virtual player.
  std::optional<model::SeatState> At(int seat, int64_t t_ns);

  /// The duration, or less if the trial stopped early; -1 if no boundary is stored.
  [[nodiscard]] int64_t end_ns() const { return end_ns_; }

 private:
  int64_t period_ns_;
  std::optional<model::Play> play_;
  model::Boundary boundary_;
  std::vector<model::SeatState> states_;  // Boundary after boundary.
  int64_t boundaries_ = 0;
  int64_t end_ns_ = -1;
};

/// The samples from time 0 to the duration. One beyond an end serves only to interpolate a sample at that end.
analysis::Movement Cropped(analysis::Movement samples, int64_t duration_ns);

/// Each seat's movement: a human's raw samples, cropped, and a virtual player's motion within its steps at 100 Hz.
std::vector<analysis::Movement> Movements(store::Reader& reader, const store::Trial& trial);

/// Each seat's movement as the display of `seat` drew it, cropped. All are empty if that display stored no frames.
std::vector<analysis::Movement> MovementsAsSeen(store::Reader& reader, const store::Trial& trial, int seat);

}  // namespace mirrorlab::trials
