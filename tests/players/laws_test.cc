// What every virtual player must do. A new law's presets join in by being registered.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cmath>
#include <complex>
#include <numbers>

#include "tests/players/playing.h"
#include "tests/support/files.h"

namespace mirrorlab::model {
namespace {

std::vector<std::string> PresetNames() {
  std::vector<std::string> names;
  for (const Preset& preset : Presets()) names.push_back(preset.name);
  return names;
}

class EveryPlayerTest : public testing::TestWithParam<std::string> {
 protected:
  Game game = SyntheticGame(GetParam(), 1, 2, 6, "path");
  std::vector<Sample> hand = SyntheticMovement(5).Samples(6);
};
INSTANTIATE_TEST_SUITE_P(EachPreset, EveryPlayerTest, testing::ValuesIn(PresetNames()),
                         [](const auto& given) { return TestName(given.param); });

TEST_P(EveryPlayerTest, IsTheSameHoweverSamplesArriveAndWhateverIsDrawn) {
  const std::vector<Boundary> expected = BoundariesOf(game, {hand});
  ASSERT_EQ(std::ssize(expected), game.steps() + 1);
  Play play(game);
  for (const Sample& sample : hand) {
    play.Add(0, sample);
    while (play.Advance()) {
      ASSERT_EQ(play.boundary(), expected[play.boundary().step]);
      if (play.finished()) break;
      ASSERT_NEAR(play.Within(1, 1e-12).x, play.boundary().seats[1].x, 1e-8);
      ASSERT_NEAR(play.Within(1, ToSeconds(game.period_ns)).x, expected[play.boundary().step + 1].seats[1].x, 1e-8);
    }
  }
  EXPECT_TRUE(play.finished());
}

TEST_P(EveryPlayerTest, ResumesFromASavedState) {
  const std::vector<Boundary> expected = BoundariesOf(game, {hand});
  for (const int64_t step : {int64_t{0}, int64_t{37}, game.steps() - 1}) {
    Play play(game);
    play.Resume(expected[step]);
    for (const Sample& sample : hand) play.Add(0, sample);
    while (play.Advance()) ASSERT_EQ(play.boundary(), expected[play.boundary().step]);
    EXPECT_TRUE(play.finished());
  }
}

// Another processor rounds differently, and `verify` allows 1e-8.
TEST_P(EveryPlayerTest, DoesNotMagnifyRounding) {
  game.duration_ns = 60 * kSecondNs;
  hand = SyntheticMovement(5).Samples(60);
  const std::vector<Boundary> expected = BoundariesOf(game, {hand});
  Dice dice(1);
  for (Sample& sample : hand) sample.x += dice.Between(-1e-15, 1e-15);
  for (const Boundary& boundary : BoundariesOf(game, {hand})) {
    for (const int seat : {1, 2}) {
      ASSERT_NEAR(boundary.seats[seat].v_per_s, expected[boundary.step].seats[seat].v_per_s, 1e-8) << boundary.step;
    }
  }
}

TEST_P(EveryPlayerTest, TakesALostHandForAStillOne) {
  std::vector<Sample> still = hand;
  const int64_t from_ns = 2400 * kMillisecondNs;  // A boundary of every preset.
  const double last_x = hand.at(240).x;
  for (size_t i = 0; i < hand.size(); ++i) {
    if (hand[i].t_ns <= from_ns) continue;
    hand[i] = {hand[i].t_ns, 99, true};
    still[i].x = last_x;
  }
  const std::vector<Boundary> expected = BoundariesOf(game, {still});
  const std::vector<Boundary> lost = BoundariesOf(game, {hand});
  ASSERT_EQ(lost.size(), expected.size());
  EXPECT_TRUE(lost.back().seats[0].held);
  for (const Boundary& boundary : lost) {
    ASSERT_NEAR(boundary.seats[1].x, expected[boundary.step].seats[1].x, 1e-9) << boundary.step;
  }
}

TEST_P(EveryPlayerTest, GoesOnWithoutAHumanWhoIsGivenUp) {
  constexpr int kStep = 50;
  Game without = game;
  without.seats[1].sees = {2};
  game.seats[0].given_up_step = kStep;
  std::erase_if(hand, [&](const Sample& sample) { return sample.t_ns >= kStep * game.period_ns; });
  const std::vector<Boundary> played = BoundariesOf(game, {hand});
  ASSERT_EQ(std::ssize(played), game.steps() + 1);
  EXPECT_FALSE(played[kStep - 1].seats[0].gone);
  EXPECT_TRUE(played[kStep].seats[0].gone);

  Play play(without);
  Boundary start = played[kStep];
  start.seats[0].gone = false;
  play.Resume(start);
  for (const Sample& sample : SyntheticMovement(6).Samples(6)) play.Add(0, sample);
  while (play.Advance()) ASSERT_EQ(play.boundary().seats[1], played[play.boundary().step].seats[1]);
  EXPECT_TRUE(play.finished());
}

TEST_P(EveryPlayerTest, StaysNearTheTrackWithAndAgainstEachRealSignature) {
  MIRRORLAB_NEEDS_SHARED();
  const auto recorded = [](int number) {
    return test::ReadColumns(test::SharedPath(fmt::format("data/signatures/signature{:02}.csv", number % 18 + 1)));
  };
  game = SyntheticGame(GetParam(), 1, 1, 58);
  double farthest = 0;
  for (int number = 0; number < 18; ++number) {
    const auto own = recorded(number);
    const auto partner = recorded(number + 5);  // Fast against slow as well as against fast.
    game.seats[1].signature = std::make_shared<Signature>(own.at("t"), own.at("v"));
    hand.clear();
    for (size_t i = 0; i < partner.at("t").size(); ++i) {
      hand.push_back({ToNanoseconds(partner.at("t")[i]), partner.at("x")[i]});
    }
    const std::vector<Boundary> boundaries = BoundariesOf(game, {hand});
    ASSERT_EQ(std::ssize(boundaries), game.steps() + 1);
    for (const Boundary& boundary : boundaries) {
      ASSERT_LT(std::abs(boundary.seats[1].x), 1) << "signature " << number + 1;
      ASSERT_LT(std::abs(boundary.seats[1].v_per_s), 10) << "signature " << number + 1;
      farthest = std::max(farthest, std::abs(boundary.seats[1].x));
    }
  }
  RecordProperty("farthest_x", testing::PrintToString(farthest));
  EXPECT_GT(farthest, 0.2);
}

TEST(ClampTest, LocksInPhaseOrInAntiPhaseAsTold) {
  constexpr double kTurn = 2 * std::numbers::pi;
  for (const auto& [preset, told_rad] : {std::pair{"clamp", 0.0}, {"clamp-antiphase", kTurn / 2}}) {
    for (const double rate_hz : {0.8, 0.9, 1.0, 1.1}) {
      for (const double start_rad : {0.0, 2.0, 4.0}) {
        const Game game = SyntheticGame(preset, 1, 1, 20);
        const auto phase_rad = [&](double t_s) { return kTurn * rate_hz * t_s + start_rad; };
        const auto hand = SamplesOf([&](double t_s) { return 0.3 * std::cos(phase_rad(t_s)); }, game.duration_ns);
        std::complex<double> sum;
        double count = 0;
        for (const Boundary& boundary : BoundariesOf(game, {hand})) {
          const double t_s = ToSeconds(boundary.step * game.period_ns);
          if (t_s < 5) continue;
          const double own_rad = std::atan2(-boundary.seats[1].v_per_s / (kTurn * rate_hz), boundary.seats[1].x);
          sum += std::polar(1.0, phase_rad(t_s) - own_rad - told_rad);
          ++count;
        }
        EXPECT_GT(std::abs(sum) / count, 0.98) << preset << " at " << rate_hz;
        EXPECT_LT(std::abs(std::arg(sum)), kTurn / 8) << preset << " at " << rate_hz;
      }
    }
  }
}

TEST(PlaybackTest, PlaysItsSignatureThereAndBackWhateverThePartnerDoes) {
  Game game = SyntheticGame("playback", 1, 1, 4);
  game.seats[1].signature = std::make_shared<Signature>(std::vector{0.0, 2.0}, std::vector{0.0, 0.4});
  for (const int seed : {1, 2}) {
    for (const Boundary& boundary : BoundariesOf(game, {SyntheticMovement(seed).Samples(4)})) {
      const double t_s = 2 - std::abs(ToSeconds(boundary.step * game.period_ns) - 2);
      ASSERT_NEAR(boundary.seats[1].x, 0.1 * t_s * t_s - 0.2, 1e-12);
    }
  }
}

TEST(MixedGroupTest, ThirtyTwoSeatsOfAllKindsPlayLiveOnEveryTopology) {
  for (const char* topology : {"complete", "ring", "path", "star"}) {
    Game game = SyntheticGame("improviser", 2, 30, 3, topology);
    for (size_t i = 2; i < game.seats.size(); ++i) game.seats[i].player = Presets()[i % Presets().size()].player(0);
    const auto boundaries = BoundariesOf(game, {SyntheticMovement(1).Samples(3), SyntheticMovement(2).Samples(3)});
    ASSERT_EQ(std::ssize(boundaries), game.steps() + 1);
    for (const SeatState& seat : boundaries.back().seats) EXPECT_LT(std::abs(seat.x), 1) << topology;
  }
}

}  // namespace
}  // namespace mirrorlab::model
