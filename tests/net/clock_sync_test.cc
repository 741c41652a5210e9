#include "common/net/clock_sync.h"

#include <gtest/gtest.h>

#include <random>

#include "common/net/channel.h"

namespace mirrorlab::net {
namespace {

TEST(ClockSyncTest, TheTruthIsWithinTheUncertaintyWhateverTheLink) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const auto draw = [&](double lowest, double highest) {
      return std::uniform_real_distribution(lowest, highest)(random);
    };
    const double offset_ns = draw(-1e13, 1e13);
    const double drift = draw(-200e-6, 200e-6);
    const bool symmetric = seed % 2 == 0;
    const double out_ns = draw(0, 150e6);
    const double back_ns = symmetric ? out_ns : draw(0, 150e6);
    std::exponential_distribution jitter_ns(1 / 2e6);
    ClockSync sync;
    for (int probe = 0; probe < 120; ++probe) {
      const int burst = probe / 6;
      const double sent_ns = burst * 2e9 + probe % 6 * 37e6;
      const double there_ns = sent_ns + out_ns + jitter_ns(random);
      sync.Add(std::llround(sent_ns), std::llround(there_ns * (1 + drift) + offset_ns),
               std::llround(there_ns + back_ns + jitter_ns(random)));
      const ClockOffset estimate = sync.Estimate().value();
      const double error_ns = std::abs(offset_ns + drift * static_cast<double>(estimate.station_ns) -
                                       static_cast<double>(estimate.offset_ns));
      ASSERT_LE(error_ns, estimate.uncertainty_ns + 2);
      ASSERT_TRUE(!symmetric || probe < 18 || error_ns < 2e6) << error_ns;
    }
  }
}

TEST(ClockSyncTest, AResetOfTheServersClockReplacesWhatWasKnown) {
  ClockSync sync;
  EXPECT_FALSE(sync.Estimate());
  sync.Add(0, 1000, 100);
  sync.Add(1000, 90'050, 1100);
  EXPECT_EQ(sync.Estimate()->offset_ns, 89'000);
}

TEST(ChannelTest, AJoinCodeSurvivesBeingReadOut) {
  for (const char* heard : {"k7p-01ab-cd23-efgh", "K7P-OIAB-CD23-EFGH", " k7p olab cd23 efgh ", "k7p-01abcd23efgh\n"}) {
    EXPECT_EQ(NormalizeJoinCode(heard), "k7p-01ab-cd23-efgh") << heard;
  }
  EXPECT_EQ(RouteOf("Oslo-01ab"), "oslo");
}

TEST(ChannelTest, AnAddressIsHostAndPort) {
  EXPECT_EQ(SplitAddress("[::1]:80").host, "::1");
  for (const char* bad : {"host", "host:", ":80", "host:80x", "host:65536", "host:-1"})
    EXPECT_THROW(SplitAddress(bad), std::invalid_argument) << bad;
  EXPECT_TRUE(IsLoopback("127.0.0.2"));
  EXPECT_FALSE(IsLoopback("127.example.org"));
}

}  // namespace
}  // namespace mirrorlab::net
