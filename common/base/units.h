#pragma once

#include <cmath>
#include <cstdint>

namespace mirrorlab {

inline constexpr int64_t kMillisecondNs = 1'000'000;
inline constexpr int64_t kSecondNs = 1'000'000'000;

/// Stamps further apart than this are a gap, which nothing interpolates across.
inline constexpr int64_t kLongestGapNs = 250 * kMillisecondNs;

constexpr double ToSeconds(int64_t time_ns) { return static_cast<double>(time_ns) / 1e9; }

/// @pre time_s is finite and within 9e9 s of zero.
inline int64_t ToNanoseconds(double time_s) { return std::llround(time_s * 1e9); }

}  // namespace mirrorlab
