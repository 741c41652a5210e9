#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "common/base/units.h"

namespace mirrorlab::analysis {

/// Every metric works at 100 Hz.
inline constexpr int64_t kIntervalNs = 10 * kMillisecondNs;
inline constexpr double kIntervalS = ToSeconds(kIntervalNs);

/// Positions in tracks, or velocities in tracks per second, at start_ns + k * kIntervalNs.
struct Series {
  int64_t start_ns = 0;
  std::vector<double> values;
  /// One for each value: 0 inside a long gap, where the value only carries filters across and enters no sum.
  std::vector<uint8_t> tracked;

  [[nodiscard]] size_t size() const { return values.size(); }
  [[nodiscard]] double TimeS(size_t index) const {
    return ToSeconds(start_ns + static_cast<int64_t>(index) * kIntervalNs);
  }
  [[nodiscard]] double DurationS() const { return values.empty() ? 0.0 : TimeS(size() - 1) - TimeS(0); }
};

/// The values at tracked times.
std::vector<double> TrackedValues(const Series& series);

/// The values less their mean over the tracked times.
std::vector<double> Centred(const Series& series);

/// The share of times that are not tracked. @pre It is not empty.
double GapShare(const Series& series);

/// Why positions allow no metric at all (too short, mostly lost); empty if they do.
std::string WhyUnusable(const Series& positions);

/// Why positions have no rhythm or signature; empty if they move.
std::string WhyMotionless(const Series& positions);

/// Either of those reasons.
std::string WhyNoSignature(const Series& positions);

}  // namespace mirrorlab::analysis
