#pragma once

#include <chrono>
#include <cstdint>
#include <string>

namespace mirrorlab {

/// This machine's monotonic clock, which all its processes share.
int64_t MonotonicNs();

/// The wall clock, since 1970. It can jump, so it only labels things.
int64_t UnixNs();

/// As 2026-03-14T09:26:53.589Z.
std::string UtcText(int64_t unix_ns);

inline std::chrono::steady_clock::time_point MonotonicTimePoint(int64_t monotonic_ns) {
  return std::chrono::steady_clock::time_point(std::chrono::nanoseconds(monotonic_ns));
}

}  // namespace mirrorlab
