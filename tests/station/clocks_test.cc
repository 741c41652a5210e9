#include <gtest/gtest.h>

#include <random>

#include "clients/capture/feeds/device_clock.h"
#include "clients/station/trial_clock.h"

namespace mirrorlab::capture {
namespace {

constexpr int64_t kFrameNs = 8 * kMillisecondNs;

/// The largest error of the stamps after the first second, where frame i is captured at i * kFrameNs.
int64_t LargestStampError(const std::function<int64_t(int64_t)>& device_ns,
                          const std::function<int64_t(int64_t)>& arrival_ns) {
  DeviceClock clock;
  std::vector<Stamped> stamped;
  int64_t latest_ns = 0;
  for (int64_t i = 0; i < 5000; ++i) {
    latest_ns = std::max(latest_ns, arrival_ns(i * kFrameNs));
    clock.Add({.raw = 0.0, .device_ns = device_ns(i * kFrameNs), .arrival_ns = latest_ns}, stamped);
  }
  EXPECT_EQ(stamped.size(), 5000);
  int64_t largest_ns = 0;
  for (int64_t i = 125; i < std::ssize(stamped); ++i) {
    EXPECT_GT(stamped[i].station_ns, stamped[i - 1].station_ns);
    largest_ns = std::max(largest_ns, std::abs(stamped[i].station_ns - i * kFrameNs));
  }
  return largest_ns;
}

TEST(DeviceClockTest, DriftAndJitterLeaveUnderAMillisecond) {
  for (const int64_t ppm : {-100, 0, 100}) {
    std::mt19937 random(ppm + 100);
    EXPECT_LT(
        LargestStampError([&](int64_t t_ns) { return 77 * kSecondNs + t_ns + t_ns / 1'000'000 * ppm; },
                          [&](int64_t t_ns) { return t_ns + static_cast<int64_t>(random() % (6 * kMillisecondNs)); }),
        kMillisecondNs);
  }
}

TEST(DeviceClockTest, BurstsKeepTheDevicesSpacing) {
  for (const int64_t burst_ns : {5 * kFrameNs, 100 * kFrameNs}) {
    EXPECT_EQ(LargestStampError([](int64_t t_ns) { return t_ns - 5; },
                                [&](int64_t t_ns) { return (t_ns + burst_ns - 1) / burst_ns * burst_ns; }),
              0);
  }
}

TEST(DeviceClockTest, AResetInAnyDirectionDoesNoHarm) {
  for (const int64_t jump_ns : {-15 * kSecondNs, 3600 * kSecondNs}) {
    EXPECT_EQ(LargestStampError([&](int64_t t_ns) { return t_ns < 20 * kSecondNs ? t_ns : t_ns + jump_ns; },
                                [](int64_t t_ns) { return t_ns; }),
              0);
  }
  // The device and its clock pause for a minute.
  DeviceClock clock;
  std::vector<Stamped> stamped;
  for (int64_t i = 0; i < 200; ++i)
    clock.Add({.device_ns = i * kFrameNs, .arrival_ns = i * kFrameNs + i / 100 * 60 * kSecondNs}, stamped);
  EXPECT_EQ(stamped.at(100).station_ns, 100 * kFrameNs + 60 * kSecondNs);
}

TEST(TrialClockTest, ItStepsOnlyBeforeTheStartAndIgnoresAReset) {
  station::TrialClock clock;
  clock.Aim(3 * kSecondNs, 0);
  clock.Aim(2 * kSecondNs, kSecondNs);
  EXPECT_EQ(clock.zero_ns(), 2 * kSecondNs);
  clock.Aim(2 * kSecondNs + 50 * kMillisecondNs, 3 * kSecondNs);
  EXPECT_EQ(clock.zero_ns(), 2 * kSecondNs + kMillisecondNs);
  clock.Aim(99 * kSecondNs, 4 * kSecondNs);
  EXPECT_EQ(clock.zero_ns(), 2 * kSecondNs + kMillisecondNs);
}

}  // namespace
}  // namespace mirrorlab::capture
