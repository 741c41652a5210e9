#pragma once

#include <numbers>
#include <optional>
#include <vector>

#include "common/analysis/series.h"

namespace mirrorlab::analysis {

/// The interval Z over which distributions are compared.
struct Support {
  double low;
  double high;
};
inline constexpr Support kVelocitySupport{-3.5, 3.5};  ///< Tracks per second, as in the code of the paper's authors.
inline constexpr Support kPhaseSupport{-std::numbers::pi, std::numbers::pi};

/// An empirical distribution.
class Distribution {
 public:
  Distribution() = default;
  /// @pre The values are finite.
  explicit Distribution(std::vector<double> values);

  /// Linear interpolation between order statistics, as R and NumPy do by default. @pre Not empty; 0 <= share <= 1.
  [[nodiscard]] double Quantile(double share) const;

  /// At most `count` evenly spaced order statistics, which moves any EMD by at most 1 / (2 count).
  [[nodiscard]] Distribution Thinned(size_t count) const;

  [[nodiscard]] const std::vector<double>& sorted() const { return sorted_; }
  [[nodiscard]] bool empty() const { return sorted_.empty(); }

 private:
  std::vector<double> sorted_;
};

/// The velocities of resampled positions, at the tracked times.
Distribution VelocityDistribution(const Series& positions);

/// The earth mover's distance: the integral of |CDF1 - CDF2| over the support, divided by its length, with values
/// clipped to it. It is exact unless `bins` asks for histograms of so many equal bins.
/// @throws std::invalid_argument if a distribution is empty, or for fewer than two bins.
double Emd(const Distribution& first, const Distribution& second, Support support = kVelocitySupport,
           std::optional<int> bins = {});

/// A probability density at evenly spaced points.
struct Density {
  std::vector<double> at;
  std::vector<double> density;
};

/// Gaussian kernel density estimates with Silverman's bandwidth. That of phases wraps around. @pre Not empty.
Density VelocityDensity(const Distribution& velocities);
Density PhaseDensity(const Distribution& phases);

}  // namespace mirrorlab::analysis
