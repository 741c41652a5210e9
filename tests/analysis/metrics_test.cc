#include "common/analysis/metrics.h"

#include <gmock/gmock.h>

#include "common/analysis/coherence.h"
#include "tests/analysis/synthetic.h"

namespace mirrorlab::analysis {
namespace {

using test::Sampled;
using test::Sine;
using test::Wander;
using testing::HasSubstr;

Measurement MeasureTwo(const Movement& first, const Movement& second, const Options& options = {}) {
  return Measure(std::vector{first, second}, options);
}

double ValueOf(const Measurement& result, const char* name) { return result.Find(name).value.value_or(NAN); }

TEST(MetricsTest, SwappingPlayersNegatesPhaseAndLag) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    SCOPED_TRACE(seed);
    const Movement first = Sampled(Wander(seed), 10 + seed);
    const Movement second = test::Losing(Sampled(Wander(seed + 100), 10 + seed), 4, 5);
    const Measurement forth = MeasureTwo(first, second), back = MeasureTwo(second, first);
    for (const char* name : {"phase_mean_rad", "lag_s"}) EXPECT_NEAR(ValueOf(forth, name), -ValueOf(back, name), 1e-9);
    for (const char* name : {"phase_locking", "rms_position_error", "velocity_emd", "gap_share"}) {
      EXPECT_NEAR(ValueOf(forth, name), ValueOf(back, name), 1e-12) << name;
    }
  }
}

TEST(MetricsTest, AKnownDelayIsRecovered) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    SCOPED_TRACE(seed);
    const double delay_s = -0.4 + 0.0417 * seed;
    // The movement starts and ends at rest, since one that is cut off has no single true lag: its ends pull the peak.
    const auto hand = [seed](double late_s) {
      const auto swell = [=](double t_s) { return std::exp(-std::pow((t_s - late_s - 30) / 20, 8)); };
      return Sampled([&, path = Wander(seed, late_s)](double t_s) { return swell(t_s) * path(t_s); }, 60);
    };
    const Measurement result = MeasureTwo(hand(0), hand(delay_s));
    EXPECT_NEAR(ValueOf(result, "lag_fine_s"), delay_s, 1e-4);
    EXPECT_NEAR(ValueOf(result, "lag_s"), ValueOf(result, "lag_fine_s"), kIntervalS / 2);
    EXPECT_GT(ValueOf(result, "phase_mean_rad") * delay_s, 0.0);
  }
}

TEST(MetricsTest, AKnownPhaseIsRecoveredInItsBand) {
  const auto hand = [](double slow_rad, double fast_rad) {
    return Sampled([=](double t_s) { return Sine(0.4, slow_rad)(t_s) + Sine(3, fast_rad)(t_s); }, 60);
  };
  const Measurement slow = MeasureTwo(hand(0.7, 0), hand(0, 2));
  EXPECT_NEAR(ValueOf(slow, "phase_mean_rad"), 0.7, 0.02);
  EXPECT_GT(ValueOf(slow, "phase_locking"), 0.99);
  EXPECT_NEAR(ValueOf(slow, "power_outside_band"), 0.5, 0.01);
  EXPECT_NEAR(ValueOf(MeasureTwo(hand(0.7, 0), hand(0, 2), {.phase_band = {2, 5}}), "phase_mean_rad"), -2, 0.02);
}

TEST(MetricsTest, DegenerateTrialsGetReasons) {
  const Movement moving = Sampled(Wander(1), 10);
  const Movement still = Sampled([](double) { return 0.1; }, 10);
  EXPECT_THAT(MeasureTwo(still, still).Find("rms_position_error").reason, HasSubstr("both players are motionless"));
  EXPECT_THAT(MeasureTwo(moving, still).Find("lag_s").reason, HasSubstr("player 2 is motionless"));
  EXPECT_GT(ValueOf(MeasureTwo(moving, still), "velocity_emd"), 0.0);
  EXPECT_THAT(MeasureTwo(moving, Sampled(Wander(1), 0.3)).Find("velocity_emd").reason, HasSubstr("too short"));
  EXPECT_THAT(MeasureTwo(moving, Sampled(Wander(1), 2)).Find("phase_locking").reason, HasSubstr("too short"));
  EXPECT_THAT(MeasureTwo(test::Losing(moving, 1, 9), moving).Find("lag_s").reason,
              HasSubstr("player 1 is mostly lost"));
  EXPECT_THAT(MeasureTwo(test::Losing(moving, 0, 4), test::Losing(moving, 5, 9)).Find("rms_position_error").reason,
              HasSubstr("the pair is mostly lost"));
  EXPECT_THAT(Measure(std::span(&moving, 1)).Find("velocity_emd").reason, HasSubstr("solo"));
  EXPECT_THAT(MeasureTwo(Sampled(Sine(0.05), 60), Sampled(Sine(0.05, 1.5), 60)).Find("lag_fine_s").reason,
              HasSubstr("no peak"));
}

TEST(MetricsTest, EveryMetricIsFiniteOrHasAReason) {
  for (unsigned seed = 0; seed < 300; ++seed) {
    std::mt19937 random(seed);
    std::uniform_real_distribution time_s(-1.0, 7.0);
    std::vector<Movement> players(1 + random() % 2);
    for (Movement& player : players) {
      const test::Path path = random() % 5 == 0 ? Sine(0) : Wander(random());
      const double lost_from_s = time_s(random);
      player = Sampled(path, time_s(random), static_cast<int64_t>(5'000'000 + random() % 300'000'000));
      player = test::Losing(player, lost_from_s, time_s(random));
    }
    for (const Metric& metric : Measure(players).metrics) {
      EXPECT_EQ(metric.reason.empty(), std::isfinite(metric.value.value_or(NAN))) << metric.name << ", seed " << seed;
    }
  }
}

TEST(MetricsTest, RefusesOptionsOutOfRange) {
  for (const PhaseBand band : {PhaseBand{1, 1}, {-1, 1}, {0, 51}, {0, NAN}, {0.999, 1}}) {
    EXPECT_THROW(Validate(band), std::invalid_argument);
  }
  EXPECT_THROW(Validate(Options{.emd_bins = 1}), std::invalid_argument);
}

TEST(CoherenceTest, IsOneForACopyAndZeroWithoutPower) {
  const Series moving = Resample(Sampled(Wander(1), 20));
  const std::vector<size_t> samples{0, 700, 2000};
  for (const CoherenceRow& row : Coherence(moving, moving, samples, 1.0)) {
    EXPECT_THAT(row.squared, testing::Each(testing::DoubleNear(1.0, 1e-9)));
  }
  for (const CoherenceRow& row : Coherence(moving, Resample(Sampled(Sine(0), 20)), samples, 0.0)) {
    EXPECT_THAT(row.squared, testing::Each(0.0));
  }
}

}  // namespace
}  // namespace mirrorlab::analysis
