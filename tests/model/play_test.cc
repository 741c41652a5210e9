#include <gtest/gtest.h>

#include <algorithm>

#include "tests/model/fixtures.h"

namespace mirrorlab::model {
namespace {

Sample Seen(int64_t t_ms, double x) { return {t_ms * kMillisecondNs, x}; }
Sample Lost(int64_t t_ms) { return {t_ms * kMillisecondNs, 99.0, true}; }

/// A solo's estimates, every 100 ms.
void ExpectEstimates(const std::vector<Sample>& samples, const std::vector<SeatState>& expected) {
  Play play({100 * kMillisecondNs, 10 * kSecondNs, {Seat{}}});
  for (const Sample& sample : samples) play.Add(0, sample);
  for (const SeatState& state : expected) {
    ASSERT_TRUE(play.Advance());
    SCOPED_TRACE(testing::Message() << "step " << play.boundary().step);
    EXPECT_NEAR(play.boundary().seats[0].x, state.x, 1e-12);
    EXPECT_NEAR(play.boundary().seats[0].v_per_s, state.v_per_s, 1e-12);
    EXPECT_EQ(play.boundary().seats[0].held, state.held);
  }
  EXPECT_FALSE(play.Advance()) << "the next boundary must wait for a sample at or after it";
}

TEST(EstimateTest, InterpolatesAndStartsWithoutVelocity) {
  ExpectEstimates({Seen(-50, 0.1), Seen(50, 0.3), Seen(250, -0.1)}, {{0.2, 0}, {0.2, 0}, {0.0, -2}});
}

TEST(EstimateTest, HoldsALostHandWhoseReturnIsNoSpike) {
  ExpectEstimates({Seen(0, 0.1), Seen(90, 0.2), Lost(110), Lost(190), Seen(210, 0.4), Seen(300, 0.4), Seen(400, 0.5)},
                  {{0.1, 0}, {0.1, 0, true}, {0.1, 0, true}, {0.4, 0}, {0.5, 1}});
}

TEST(EstimateTest, HoldsAcrossAGapOfOver250Ms) {
  ExpectEstimates({Seen(0, 0.0), Seen(250, 0.25)}, {{0.0, 0}, {0.1, 1}, {0.2, 1}});
  ExpectEstimates({Seen(0, 0.0), Seen(251, 0.25)}, {{0.0, 0}, {0.0, 0, true}, {0.0, 0, true}});
}

TEST(EstimateTest, ASampleExactlyAtABoundaryCountsAlone) {
  ExpectEstimates({Lost(-10), Seen(0, 0.1), Lost(50), Seen(100, 0.2), Lost(200)}, {{0.1, 0}, {0.2, 1}, {0.2, 0, true}});
}

TEST(EstimateTest, AFirstSampleReachesBack250Ms) {
  ExpectEstimates({Seen(350, 0.3)}, {{0, 0, true}, {0.3, 0}, {0.3, 0}, {0.3, 0}});
  ExpectEstimates({Lost(50), Seen(60, 0.3)}, {{0, 0, true}});
}

std::vector<Sample> RaggedSamples(unsigned seed, int64_t duration_ns) {
  Dice dice(seed);
  const SyntheticMovement movement(seed);
  std::vector<Sample> samples;
  for (int64_t t_ns = 0; samples.empty() || samples.back().t_ns < duration_ns;) {
    samples.push_back({t_ns, movement.Position(ToSeconds(t_ns)) - 1.1, dice.OneIn(20)});
    t_ns += dice.OneIn(100) ? 300 * kMillisecondNs : ToNanoseconds(dice.Between(0.001, 0.02));
  }
  return samples;
}

TEST(PlayTest, NeitherBatchesNorDrawingNorResumingChangeTheResult) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(testing::Message() << "seed " << seed);
    Game game = SyntheticGame("improviser", 1, static_cast<int>(1 + seed % 3), 4);
    if (auto& player = game.seats[1].player; player && seed == 3) player->parameters["eta"] = 1e-7;
    const std::vector<Sample> samples = RaggedSamples(seed, game.duration_ns);
    Play whole(game);
    for (const Sample& sample : samples) whole.Add(0, sample);
    std::vector<Boundary> expected;
    while (whole.Advance()) expected.push_back(whole.boundary());
    ASSERT_EQ(std::ssize(expected), game.steps() + 1);

    Play play(game);
    for (const Sample& sample : samples) {
      play.Add(0, sample);
      while (play.Advance()) {
        ASSERT_EQ(play.boundary(), expected[play.boundary().step]);
        const SeatState end = play.Within(1, ToSeconds(game.period_ns));
        if (play.finished()) continue;
        EXPECT_NEAR(end.v_per_s, expected[play.boundary().step + 1].seats[1].v_per_s, 1e-8);
      }
    }

    Dice dice(seed);
    for (int jump = 0; jump < 10; ++jump) {
      const auto step = static_cast<int64_t>(dice.Between(0, static_cast<double>(game.steps() - 3)));
      play.Resume(expected[step]);
      auto next = std::ranges::upper_bound(samples, (step + 1) * game.period_ns, {}, &Sample::t_ns) - 1;
      while (play.boundary().step < step + 3) {
        if (!play.Advance()) play.Add(0, *next++);
        ASSERT_EQ(play.boundary(), expected[play.boundary().step]);
      }
    }
  }
}

TEST(PlayTest, WaitsForEveryHuman) {
  Play play(SyntheticGame("improviser", 2, 0, 1));
  play.Add(0, Seen(0, 0.1));
  EXPECT_FALSE(play.Advance());
  EXPECT_EQ(play.boundary().step, -1);
  play.Add(1, Seen(0, 0.2));
  EXPECT_TRUE(play.Advance());
  EXPECT_EQ(play.boundary(), (Boundary{0, {{0.1}, {0.2}}}));
}

TEST(PlayTest, APlayerThatSeesNobodyIsNotMovedByThoseWhoSeeIt) {
  Game pair = SyntheticGame("dyad1", 0, 2, 2);
  pair.seats[0].sees.clear();
  Game lone = pair;
  lone.seats.pop_back();
  Play together(pair);
  Play alone(lone);
  while (together.Advance() && alone.Advance()) {
    ASSERT_NEAR(together.boundary().seats[0].x, alone.boundary().seats[0].x, 1e-8);
  }
  // With nothing else to do, it follows its signature.
  EXPECT_NEAR(alone.boundary().seats[0].v_per_s, lone.seats[0].signature->At(2), 0.05);
}

TEST(PlayTest, RefusesWhatBelongsToAnotherGame) {
  Play play(SyntheticGame("improviser", 1, 1, 1));
  EXPECT_THROW(play.Add(1, {}), std::invalid_argument);
  EXPECT_THROW(play.Resume({0, {{}}}), std::invalid_argument);
  EXPECT_THROW(play.Resume({26, {{}, {}}}), std::invalid_argument);
}

}  // namespace
}  // namespace mirrorlab::model
