#pragma once

#include <gmock/gmock.h>

#include <functional>
#include <string>
#include <vector>

#include "clients/capture/sources/open.h"
#include "common/base/clock.h"
#include "tests/support/leap/synthetic_hand.h"

namespace mirrorlab::capture {

/// Short enough for quick tests of the watchdog.
inline constexpr int64_t kTestPatienceNs = 100 * kMillisecondNs;
/// For tests in which a busy machine must not set the watchdog off.
inline constexpr int64_t kEndlessPatienceNs = 60 * kSecondNs;

/// Reads until the condition holds, or for 20 s.
inline std::vector<Reading> ReadUntil(Source& source, const std::function<bool(size_t count)>& done) {
  std::vector<Reading> readings;
  const int64_t deadline_ns = MonotonicNs() + 20 * kSecondNs;
  while (!done(readings.size()) && MonotonicNs() < deadline_ns) source.Read(10 * kMillisecondNs, readings);
  return readings;
}

/// At least that many.
inline std::vector<Reading> ReadSome(Source& source, size_t wanted) {
  std::vector<Reading> readings = ReadUntil(source, [&](size_t count) { return count >= wanted; });
  EXPECT_GE(readings.size(), wanted) << source.Trouble();
  return readings;
}

inline void ExpectTrouble(Source& source, const std::string& words) {
  ReadUntil(source, [&](size_t) { return source.Trouble().find(words) != std::string::npos; });
  EXPECT_THAT(source.Trouble(), testing::HasSubstr(words));
}

/// A letter for each reading: h for the synthetic hand at the reading's own time, o for the resting one, - for lost.
inline std::string Spell(const std::vector<Reading>& readings) {
  constexpr double kToleranceMm = 1e-4;  // LeapC's floats are 1.5e-5 apart at 200.
  std::string letters;
  for (const Reading& reading : readings) {
    const double truth_mm = test::SyntheticTipMm(reading.device_ns.value_or(0) / 1000);
    if (!reading.raw) {
      letters += '-';
    } else {
      letters += std::abs(*reading.raw - truth_mm) < kToleranceMm ? 'h'
                 : reading.raw == test::kRestingTipMm             ? 'o'
                                                                  : '?';
    }
  }
  return letters;
}

inline void ExpectTheHand(Source& source) {
  EXPECT_THAT(Spell(ReadSome(source, 3)), testing::MatchesRegex("h+"));
  EXPECT_EQ(source.Trouble(), "");
}

}  // namespace mirrorlab::capture
