// Against scipy_players.py, which has the same hand, signatures and groups.
#include <gtest/gtest.h>

#include <cmath>

#include "tests/players/playing.h"
#include "tests/support/files.h"
#include "tests/support/process.h"

namespace mirrorlab::model {
namespace {

std::shared_ptr<const Signature> SineSignature(int player) {
  std::vector<double> t_s;
  std::vector<double> v_per_s;
  for (int i = 0; i <= 100; ++i) {
    t_s.push_back(i * 0.1);
    v_per_s.push_back(std::sin((2 + player) * t_s.back() + player));
  }
  return std::make_shared<Signature>(t_s, v_per_s);
}

/// `seats` are the virtual players. The human comes after them.
void ExpectAsScipy(const std::string& name, std::vector<Seat> seats, double tolerance) {
  const test::TempFolder folder;
  const test::Outcome outcome = test::Execute(
      {"/usr/bin/python3", test::SourcePath("tests/players/scipy_players.py").string(), name, folder / "scipy.csv"});
  ASSERT_EQ(outcome.exit_code, 0) << outcome.err;
  const auto expected = test::ReadColumns(folder / "scipy.csv");
  ASSERT_EQ(expected.size(), 2 * seats.size());
  ASSERT_GT(expected.at("x0").size(), 8U);

  const size_t players = seats.size();
  seats.emplace_back();
  const Game game{40 * kMillisecondNs, 4 * kSecondNs, seats};
  const auto hand = [](double t_s) { return 0.3 * std::sin(4 * t_s) + 0.1 * std::cos(9 * t_s); };
  const std::vector<Boundary> ours = BoundariesOf(game, {SamplesOf(hand, game.duration_ns)});
  double largest = 0;
  for (size_t i = 0; i < players; ++i) {
    for (size_t step = 0; step < expected.at("x0").size(); ++step) {
      const SeatState& state = ours.at(step).seats[i];
      largest = std::max({std::abs(state.x - expected.at("x" + std::to_string(i))[step]),
                          std::abs(state.v_per_s - expected.at("v" + std::to_string(i))[step]), largest});
    }
  }
  testing::Test::RecordProperty("largest_difference", testing::PrintToString(largest));
  EXPECT_LT(largest, tolerance);
}

class ScipyLawTest : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(EachEquation, ScipyLawTest,
                         testing::Values("clamp", "clamp-antiphase", "pd-leader", "pd-follower", "adaptive"),
                         [](const auto& given) { return TestName(given.param); });

TEST_P(ScipyLawTest, MatchesSolveIvp) {
  ExpectAsScipy(GetParam(), {{FindPreset(GetParam()).player(0), SineSignature(0), {1}}}, 1e-6);
}

std::vector<Seat> UnlikePlayers(const std::vector<std::vector<int>>& sees) {
  std::vector<Seat> seats;
  for (int i = 0; i < std::ssize(sees); ++i) {
    Player player = PaperPlayer({0.1 + 0.15 * i, 0.6 - 0.1 * i, 0.3 - 0.05 * i});
    SetHkb(player, {1.0 + i, 2, 1, 1});
    seats.push_back({player, SineSignature(i), sees[i]});
  }
  return seats;
}

TEST(ScipyGroupTest, APathOfThreeMatchesSolveBvp) { ExpectAsScipy("path", UnlikePlayers(Topology("path", 3)), 1e-7); }

TEST(ScipyGroupTest, AnIrregularDirectedGroupWithAHumanMatchesSolveBvp) {
  ExpectAsScipy("irregular", UnlikePlayers({{1, 2, 4}, {2}, {0, 4}, {0, 1, 2}}), 1e-7);
}

}  // namespace
}  // namespace mirrorlab::model
