#include "common/analysis/velocity.h"

#include <cmath>
#include <numbers>

namespace mirrorlab::analysis {
namespace {

constexpr size_t kReflected = 9;

// The prewarped bilinear transform gives b0 (1 + 2/z + 1/z^2) / (1 + a1/z + a2/z^2). The pass starts in the steady
// state of its first value.
template <typename Iterator>
void LowPassInPlace(Iterator first, Iterator last) {
  const double k = std::tan(std::numbers::pi * kLowPassHz * kIntervalS);
  const double a0 = 1 + std::numbers::sqrt2 * k + k * k;
  const double b0 = k * k / a0;
  const double a1 = 2 * (k * k - 1) / a0;
  const double a2 = (1 - std::numbers::sqrt2 * k + k * k) / a0;
  double in1 = *first, in2 = in1, out1 = in1, out2 = in1;
  for (; first != last; ++first) {
    const double in = *first;
    *first = b0 * (in + 2 * in1 + in2) - a2 * out2 - a1 * out1;
    in2 = in1;
    in1 = in;
    out2 = out1;
    out1 = *first;
  }
}

}  // namespace

Series Velocity(const Series& positions) {
  const std::vector<double>& x = positions.values;
  const size_t n = x.size();
  if (n <= kReflected) return {};

  std::vector<double> smooth;
  smooth.reserve(n + 2 * kReflected);
  for (size_t k = kReflected; k > 0; --k) smooth.push_back(2 * x.front() - x[k]);
  smooth.insert(smooth.end(), x.begin(), x.end());
  for (size_t k = 1; k <= kReflected; ++k) smooth.push_back(2 * x.back() - x[n - 1 - k]);
  LowPassInPlace(smooth.begin(), smooth.end());
  LowPassInPlace(smooth.rbegin(), smooth.rend());

  Series velocity{positions.start_ns + 2 * kIntervalNs,
                  std::vector<double>(n - 4),
                  {positions.tracked.begin() + 2, positions.tracked.end() - 2}};
  for (size_t i = 0; i < velocity.size(); ++i) {
    const double* y = &smooth[kReflected + i];
    velocity.values[i] = (y[0] - y[4] + 8 * (y[3] - y[1])) / (12 * kIntervalS);
  }
  return velocity;
}

}  // namespace mirrorlab::analysis
