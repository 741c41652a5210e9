#include "common/analysis/series.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

namespace mirrorlab::analysis {
namespace {

constexpr size_t kFewestValues = 101;  // One second.
constexpr double kLargestGapShare = 0.5;
constexpr double kSmallestMovement = 1e-3;  // 0.6 mm over a Leap, which is about its jitter.

}  // namespace

std::vector<double> TrackedValues(const Series& series) {
  std::vector<double> values(series.size());
  size_t count = 0;
  for (size_t i = 0; i < series.size(); ++i) {
    if (series.tracked[i]) values[count++] = series.values[i];
  }
  values.resize(count);
  return values;
}

std::vector<double> Centred(const Series& series) {
  double sum = 0.0;
  size_t count = 0;
  for (size_t i = 0; i < series.size(); ++i) {
    sum += series.values[i] * series.tracked[i];
    count += series.tracked[i];
  }
  const double mean = count > 0 ? sum / static_cast<double>(count) : 0.0;
  std::vector<double> centred = series.values;
  for (double& value : centred) value -= mean;
  return centred;
}

double GapShare(const Series& series) {
  return static_cast<double>(std::ranges::count(series.tracked, uint8_t{0})) / static_cast<double>(series.size());
}

std::string WhyUnusable(const Series& positions) {
  if (positions.size() < kFewestValues) {
    return fmt::format("too short: {:.2f} s of movement, and at least 1 s is needed", positions.DurationS());
  }
  if (const double share = GapShare(positions); share > kLargestGapShare) {
    return fmt::format("mostly lost: {:.0f}% of the time has no position", 100 * share);
  }
  return "";
}

std::string WhyMotionless(const Series& positions) {
  double lowest = std::numeric_limits<double>::infinity();
  double highest = -lowest;
  for (size_t i = 0; i < positions.size(); ++i) {
    if (!positions.tracked[i]) continue;
    lowest = std::min(lowest, positions.values[i]);
    highest = std::max(highest, positions.values[i]);
    if (highest - lowest >= kSmallestMovement) return "";
  }
  return fmt::format("motionless: the position stays within {} of the track", kSmallestMovement);
}

std::string WhyNoSignature(const Series& positions) {
  const std::string reason = WhyUnusable(positions);
  return reason.empty() ? WhyMotionless(positions) : reason;
}

}  // namespace mirrorlab::analysis
