#include "common/analysis/resample.h"

#include <gmock/gmock.h>

#include <algorithm>

#include "common/analysis/signature.h"
#include "tests/analysis/synthetic.h"

namespace mirrorlab::analysis {
namespace {

TEST(ResampleTest, NeverOvershootsAStep) {
  const Series series = Resample(test::Sampled([](double t_s) { return t_s < 1 ? -0.2 : 0.3; }, 2, 77'000'000));
  EXPECT_TRUE(std::ranges::is_sorted(series.values));
  EXPECT_EQ(series.values.front(), -0.2);
  EXPECT_EQ(series.values.back(), 0.3);
}

TEST(ResampleTest, OnlyGapsOverAQuarterSecondAreLeftOut) {
  const Movement whole = test::Sampled(test::Wander(1), 5);
  EXPECT_EQ(GapShare(Resample(test::Losing(whole, 1.0, 1.25))), 0.0);
  EXPECT_EQ(GapShare(Resample(test::Losing(whole, 1.0, 1.26))), 25.0 / 501);
  EXPECT_EQ(GapShare(Resample(test::Losing(test::Losing(whole, -1, 0.05), 4.9, 6))), 15.0 / 501);
}

TEST(ResampleTest, PlayersShareTheTimeThatAllCover) {
  Movement late = test::Sampled(test::Wander(1), 5, 7'000'000);
  late.erase(late.begin());
  const std::vector<Series> pair = ResampleTogether(std::vector{late, test::Sampled(test::Wander(1), 3)});
  for (const Series& series : pair) {
    EXPECT_EQ(series.start_ns, 7'000'000);
    ASSERT_EQ(series.size(), 300);
  }
  EXPECT_NEAR(pair[0].values[100], pair[1].values[100], 1e-5);
}

TEST(ResampleTest, RefusesWhatIsNoMovement) {
  EXPECT_THROW(Resample(Movement{{5, 0.0}, {5, 0.1}}), std::invalid_argument);
  EXPECT_THROW(Resample(Movement{{0, 0.0}, {5, NAN}}), std::invalid_argument);
  EXPECT_THROW(Resample(Movement{{0, 0.0}, {1'000'000 * kSecondNs, 0.1}}), std::invalid_argument);
}

TEST(SignatureOfTest, IsTheDerivativeAndRestsInGaps) {
  const model::Signature signature = SignatureOf(test::Losing(test::Sampled(test::Sine(0.5), 10), 6, 7));
  for (int k = 50; k < 550; ++k) {
    const double t_s = k * kIntervalS;  // The trace starts two samples into the solo.
    EXPECT_NEAR(signature.At(t_s), 0.3 * std::numbers::pi * std::cos(std::numbers::pi * (t_s + 0.02)), 1e-4);
  }
  EXPECT_EQ(signature.At(6.3), 0.0);
}

TEST(SignatureOfTest, SaysWhyThereIsNone) {
  const auto refused = [](const Movement& solo, const char* reason) {
    EXPECT_THAT([&] { SignatureOf(solo); }, testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr(reason)));
  };
  refused({}, "too short");
  refused(test::Sampled(test::Wander(1), 0.5), "too short");
  refused(test::Sampled([](double) { return 0.2; }, 5), "motionless");
  refused(test::Losing(test::Sampled(test::Wander(1), 5), 1, 4), "mostly lost");
}

}  // namespace
}  // namespace mirrorlab::analysis
