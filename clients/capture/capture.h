#pragma once

#include <atomic>

#include "clients/capture/feeds/calibration.h"
#include "clients/station/options.h"

namespace mirrorlab::capture {

/// Plays a seat until its session is over and all its samples are acknowledged.
/// @throws std::runtime_error if it is refused or displaced, or stopped by a signal or by `stop`.
void RunCapture(const station::StationOptions& options, Feed& feed, const Calibration& calibration,
                const std::atomic<bool>& stop);

}  // namespace mirrorlab::capture
