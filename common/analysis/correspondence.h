#pragma once

#include <optional>

#include "common/analysis/series.h"

/// How closely two players' positions correspond in time. Both series are on one grid (see ResampleTogether).
namespace mirrorlab::analysis {

inline constexpr double kLongestLagS = 1.5;

/// sqrt(mean((x1 - x2)^2)) over the times at which both are tracked; empty if there are none.
std::optional<double> RmsPositionError(const Series& first, const Series& second);

/// Positive where the first player leads.
struct Lag {
  double whole_s = 0.0;  ///< A whole number of samples.
  /// The top of the parabola through the peak and its neighbours; empty if the sum still rises past the longest lag.
  std::optional<double> fine_s;
};

/// The shift k within 1.5 s that maximises the sum of (x1[i] - mean1)(x2[i + k] - mean2) over tracked times.
Lag LagBetween(const Series& first, const Series& second);

}  // namespace mirrorlab::analysis
