#include <gmock/gmock.h>

#include <functional>
#include <limits>

#include "tests/model/fixtures.h"

namespace mirrorlab::model {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// Why a changed improviser game is refused; empty if it is not.
std::string Refusal(Pace pace, const std::function<void(Game&)>& change) {
  Game game = SyntheticGame("improviser", 1, 1, 60);
  change(game);
  try {
    Validate(game, pace);
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "";
}

std::string RefusalOf(const std::string& name, double value, Pace pace = Pace::kSimulated,
                      int64_t period_ns = 40 * kMillisecondNs) {
  return Refusal(pace, [&](Game& game) {
    Player player = FindPreset("improviser").player(0);
    player.parameters[name] = value;
    game.seats[1].player = player;
    game.period_ns = period_ns;
  });
}

TEST(ValidateTest, EveryPresetCanBePlayedLiveEvenInAFullRoom) {
  for (const Preset& preset : Presets()) {
    for (const auto& [humans, players] : {std::pair{1, 1}, {0, 2}, {1, 31}}) {
      EXPECT_NO_THROW(Validate(SyntheticGame(preset.name, humans, players, 3600), Pace::kLive)) << preset.name;
    }
  }
  EXPECT_NO_THROW(Validate(SyntheticGame("improviser", 1, 0, 60), Pace::kLive));
}

TEST(ValidateTest, NamesTheSeatTheSettingAndTheRule) {
  EXPECT_EQ(RefusalOf("theta_p", 0.3), "seat 2: the weights 0.3, 0.4 and 0.4 sum to 1.1, but must sum to 1");
  EXPECT_THAT(RefusalOf("eta", 0), HasSubstr("eta is 0"));
  EXPECT_THAT(RefusalOf("alpha", -1), HasSubstr("alpha is -1"));
  EXPECT_THAT(RefusalOf("delta", 1), HasSubstr("'delta' is not a parameter"));
  EXPECT_THAT(RefusalOf("a", 1), HasSubstr("b is missing"));
  for (const auto& [name, value] : FindPreset("improviser").player(0).parameters) {
    EXPECT_THAT(RefusalOf(name, std::numeric_limits<double>::quiet_NaN()), HasSubstr(name + " is nan"));
    EXPECT_THAT(RefusalOf(name, std::numeric_limits<double>::infinity()), HasSubstr(name + " is inf"));
  }
}

TEST(ValidateTest, ChecksTheSeatsAndEveryLimit) {
  const std::vector<std::pair<std::string, std::function<void(Game&)>>> cases{
      {"needs a signature", [](Game& game) { game.seats[1].signature.reset(); }},
      {"no law 'magic'", [](Game& game) { game.seats[1].player = Player{"magic"}; }},
      {"sees seat 3", [](Game& game) { game.seats[1].sees = {2}; }},
      {"lists itself", [](Game& game) { game.seats[1].sees = {1}; }},
      {"twice", [](Game& game) { game.seats[1].sees.push_back(0); }},
      {"at least one seat", [](Game& game) { game.seats.clear(); }},
      {"limit of 256", [](Game& game) { game.seats.resize(257); }},
      {"0.001 s and 0.2 s", [](Game& game) { game.period_ns = kShortestPeriodNs - 1; }},
      {"0.001 s and 0.2 s", [](Game& game) { game.period_ns = kLongestPeriodNs + 1; }},
      {"at least one period", [](Game& game) { game.duration_ns = 0; }},
      {"(24 h)", [](Game& game) { game.duration_ns = kLongestSimulatedNs + 1; }}};
  for (const auto& [cause, change] : cases) EXPECT_THAT(Refusal(Pace::kSimulated, change), HasSubstr(cause));
  EXPECT_THAT(Refusal(Pace::kLive, [](Game& game) { game.seats.resize(33); }), HasSubstr("limit of 32"));
  EXPECT_THAT(Refusal(Pace::kLive, [](Game& game) { game.duration_ns = kLongestLiveNs + 1; }), HasSubstr("(1 h)"));
}

TEST(ValidateTest, StiffSettingsAreRefusedLiveOnlyWhereTheyCannotKeepUp) {
  EXPECT_THAT(RefusalOf("eta", 1e-10, Pace::kLive, kMillisecondNs), HasSubstr("too stiff"));
  EXPECT_EQ(RefusalOf("eta", 1e-10, Pace::kSimulated, kMillisecondNs), "");
  EXPECT_EQ(RefusalOf("eta", 1e-8, Pace::kLive, 100 * kMillisecondNs), "");
  EXPECT_EQ(RefusalOf("eta", 1e-4, Pace::kLive, kMillisecondNs), "");
}

TEST(SignatureTest, PlaysBackwardsWithItsSignReversedPastItsEnd) {
  const Signature signature({10.0, 10.1, 12.0}, {1.0, 2.0, 21.0});
  for (const auto& [t_s, v] : {std::pair{0.0, 1.0},
                               {0.05, 1.5},
                               {0.5, 6.0},
                               {2.0, 21.0},
                               {2.0 + 1e-12, 21.0},
                               {2.5, -16.0},
                               {3.95, -1.5},
                               {4.5, 6.0},
                               {4002.5, -16.0}}) {
    EXPECT_NEAR(signature.At(t_s), v, 1e-9) << t_s;
  }
}

TEST(SignatureTest, RefusesBadSamples) {
  EXPECT_THROW(Signature({0.0}, {1.0}), std::invalid_argument);
  EXPECT_THROW(Signature({0.0, 1.0}, {1.0}), std::invalid_argument);
  EXPECT_THROW(Signature({0.0, 1.0, 1.0}, {1.0, 1.0, 1.0}), std::invalid_argument);
  EXPECT_THROW(Signature({0.0, 1.0}, {1.0, std::nan("")}), std::invalid_argument);
}

TEST(TopologyTest, SaysWhoSeesWhom) {
  using Seats = std::vector<int>;
  EXPECT_THAT(Topology("ring", 4), ElementsAre(Seats{1, 3}, Seats{0, 2}, Seats{1, 3}, Seats{0, 2}));
  EXPECT_THAT(Topology("path", 3), ElementsAre(Seats{1}, Seats{0, 2}, Seats{1}));
  EXPECT_THAT(Topology("star", 3), ElementsAre(Seats{1, 2}, Seats{0}, Seats{0}));
  EXPECT_EQ(Topology("ring", 2), Topology("complete", 2));
  EXPECT_THROW(Topology("mesh", 3), std::invalid_argument);
}

TEST(SyntheticTest, StaysOnTheTrackAndItsVelocityIsItsSlope) {
  for (uint64_t seed = 0; seed < 20; ++seed) {
    const SyntheticMovement movement(seed);
    for (const Sample& sample : movement.Samples(10)) {
      const double t_s = ToSeconds(sample.t_ns);
      ASSERT_LE(std::abs(sample.x), 0.45);
      ASSERT_NEAR((movement.Position(t_s + 1e-5) - movement.Position(t_s - 1e-5)) / 2e-5, movement.Velocity(t_s), 1e-7);
    }
    EXPECT_NE(movement.Position(1), SyntheticMovement(seed + 1).Position(1));
  }
}

}  // namespace
}  // namespace mirrorlab::model
