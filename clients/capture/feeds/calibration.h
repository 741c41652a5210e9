#pragma once

#include <filesystem>
#include <functional>

#include "clients/capture/feeds/feed.h"

namespace mirrorlab::capture {

/// From a source's own unit to the track.
struct Calibration {
  double range = 1.0;  ///< The track's length; negative for a reversed axis.
  double centre = 0.0;
  [[nodiscard]] double ToTrack(double raw) const { return (raw - centre) / range; }
};

/// Asks, through `say`, for the hand to be held still at the left end and then at the right.
/// @throws std::runtime_error if that takes over a minute, or on a stop signal.
Calibration MeasureCalibration(Feed& feed, const std::function<void(const std::string&)>& say);

void SaveCalibration(const Calibration& calibration, const std::filesystem::path& file);
/// @throws std::invalid_argument naming the file, the line and the cause.
Calibration LoadCalibration(const std::filesystem::path& file);

}  // namespace mirrorlab::capture
