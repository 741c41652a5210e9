#pragma once

#include <span>
#include <vector>

#include "common/analysis/series.h"
#include "common/model/sample.h"

namespace mirrorlab::analysis {

/// One player's samples, at increasing times.
using Movement = std::vector<model::Sample>;

/// Shape-preserving cubic (PCHIP) interpolation at 100 Hz, from the first stamp to the last, without the lost samples.
/// Times inside a gap of over 250 ms, or before the first position or after the last, are not tracked.
/// @throws std::invalid_argument if times do not increase, a position is not finite, or they span over 24 h.
Series Resample(std::span<const model::Sample> samples);

/// The same for several players on one grid, which covers the time that all their stamps cover.
std::vector<Series> ResampleTogether(std::span<const Movement> movements);

}  // namespace mirrorlab::analysis
