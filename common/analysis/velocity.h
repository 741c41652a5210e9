#pragma once

#include "common/analysis/series.h"

namespace mirrorlab::analysis {

inline constexpr double kLowPassHz = 10.0;

/// A second-order Butterworth low-pass, forwards and backwards, then the five-point central difference. The result
/// lacks two samples at each end, and is empty for fewer than ten positions.
Series Velocity(const Series& positions);

}  // namespace mirrorlab::analysis
