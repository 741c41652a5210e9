#include "common/analysis/correspondence.h"

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace mirrorlab::analysis {
namespace {

constexpr int kLongestShift = static_cast<int>(kLongestLagS / kIntervalS);
constexpr int kShiftsAtOnce = 16;  // Their sums stay in vector registers.
constexpr int kMargin = 152;       // Past the longest shift and its neighbour, in whole groups of shifts.
static_assert(kMargin > kLongestShift + 1 && 2 * kMargin % kShiftsAtOnce == 0);

// Centred, with zeros in the gaps and for kMargin samples beyond each end.
std::vector<double> CentredWithMargins(const Series& series) {
  const std::vector<double> centred = Centred(series);
  std::vector<double> padded(series.size() + 2 * kMargin);
  for (size_t i = 0; i < series.size(); ++i) padded[kMargin + i] = centred[i] * series.tracked[i];
  return padded;
}

}  // namespace

std::optional<double> RmsPositionError(const Series& first, const Series& second) {
  double squares = 0.0;
  size_t count = 0;
  for (size_t i = 0; i < first.size(); ++i) {
    if (!first.tracked[i] || !second.tracked[i]) continue;
    const double error = first.values[i] - second.values[i];
    squares += error * error;
    ++count;
  }
  if (count == 0) return std::nullopt;
  return std::sqrt(squares / static_cast<double>(count));
}

Lag LagBetween(const Series& first, const Series& second) {
  const std::vector<double> x1 = CentredWithMargins(first);
  const std::vector<double> x2 = CentredWithMargins(second);
  std::array<double, 2 * kMargin> sums{};
  for (int from = 0; from < 2 * kMargin; from += kShiftsAtOnce) {
    using Group = Eigen::Array<double, kShiftsAtOnce, 1>;
    Group group = Group::Zero();
    for (size_t i = 0; i < first.size(); ++i) group += x1[kMargin + i] * Group::Map(&x2[from + i]);
    Group::Map(&sums[from]) = group;
  }

  const double* unshifted = &sums[kMargin];
  const double* peak = std::max_element(unshifted - kLongestShift, unshifted + kLongestShift + 1);
  const int64_t shift = peak - unshifted;
  Lag lag{.whole_s = ToSeconds(shift * kIntervalNs)};
  const double bend = peak[-1] + peak[1] - 2 * peak[0];
  if (peak[0] >= std::max(peak[-1], peak[1]) && bend < 0) {
    lag.fine_s = lag.whole_s + kIntervalS * (peak[-1] - peak[1]) / (2 * bend);
  }
  return lag;
}

}  // namespace mirrorlab::analysis
