#pragma once

#include <cmath>
#include <cstdint>

namespace mirrorlab::test {

inline constexpr int64_t kLeapPeriodNs = 8'333'333;

/// Where both stand-in Leaps have the playing index fingertip at a time on the device's clock. Synthetic.
inline double SyntheticTipMm(int64_t device_us) { return 200 * std::sin(2e-6 * static_cast<double>(device_us)); }

/// Where the other hand rests, if there is one.
inline constexpr double kRestingTipMm = -290;

}  // namespace mirrorlab::test
