#include "common/analysis/group.h"

#include <gmock/gmock.h>

#include <numeric>
#include <sstream>

#include "tests/analysis/synthetic.h"
#include "tests/support/process.h"

namespace mirrorlab::analysis {
namespace {

Members MembersMoving(std::vector<Movement> movements) {
  std::vector<int> seats(movements.size());
  std::iota(seats.begin(), seats.end(), 1);
  return MembersOf(std::move(movements), seats);
}

double GroupValue(const Group& group, const char* name) {
  return std::ranges::find(group.metrics, name, &Metric::name)->value.value_or(NAN);
}

/// Each member is `share` of a common path, a little later than the one before, and the rest their own.
std::vector<Movement> WanderingGroup(unsigned seed, unsigned size, double share, double duration_s = 30) {
  std::vector<Movement> movements;
  for (unsigned k = 0; k < size; ++k) {
    const test::Path common = test::Wander(1000 * seed, 0.05 * k), own = test::Wander(1000 * seed + k + 1);
    movements.push_back(test::Sampled([&](double t) { return share * common(t) + (1 - share) * own(t); }, duration_s));
  }
  return movements;
}

TEST(GroupTest, LockedOscillatorsHaveSynchronyOneWhateverTheirOffsets) {
  std::vector<Movement> movements;
  // Whole periods, so that the Hilbert transform is exact.
  for (const double phase_rad : {0.0, -0.3, -0.6, 0.9})
    movements.push_back(test::Sampled(test::Sine(0.5, phase_rad), 19.99));
  const Group group = MeasureGroup(MembersMoving(movements));
  EXPECT_NEAR(GroupValue(group, "group_synchrony"), 1, 1e-12);
  EXPECT_NEAR(GroupValue(group, "pairwise_synchrony"), 1, 1e-12);
  const ClusterPhase& cluster = group.cluster.value();
  EXPECT_NEAR(std::arg(cluster.members[3] / cluster.members[2]), 1.5, 1e-9);
  EXPECT_EQ(group.lag_s[0][2], 0.19);  // 0.6 rad at 0.5 Hz.
  EXPECT_EQ(group.lag_s[2][0], -0.19);
  EXPECT_THAT(group.warnings, testing::IsEmpty());
}

TEST(GroupTest, MatchesScipyAtEvenOddAndPrimeLengths) {
  constexpr const char* kPeer = R"(
import sys, numpy as np
from scipy.signal import hilbert
x = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1)[:, 1:]
theta = np.angle(hilbert(x - x.mean(0), axis=0))
phi = theta - np.angle(np.exp(1j * theta).sum(1))[:, None]
rho = abs(np.exp(1j * (phi - np.angle(np.exp(1j * phi).mean(0)))).mean(1))
print(rho.mean(), rho[7], abs(np.exp(1j * (theta[:, 1] - theta[:, 3])).mean()), abs(np.exp(1j * phi[:, 2]).mean())))";
  for (const double duration_s : {9.99, 10.0, 10.08}) {
    const std::vector<Movement> movements = WanderingGroup(3, 5, 0.5, duration_s);
    const test::TempFolder folder;
    test::WriteFile(folder / "group.csv", test::AsCsv(movements));
    const test::Outcome peer = test::Execute({"/usr/bin/python3", "-c", kPeer, folder / "group.csv"});
    ASSERT_EQ(peer.exit_code, 0) << peer.err;
    std::istringstream expected(peer.out);
    const Group group = MeasureGroup(MembersMoving(movements));
    const ClusterPhase& cluster = group.cluster.value();
    for (const double ours :
         {cluster.mean_rho, cluster.rho[7].value(), group.synchrony[1][3].value(), std::abs(cluster.members[2])}) {
      double theirs = NAN;
      expected >> theirs;
      EXPECT_NEAR(ours, theirs, 1e-10) << duration_s;
    }
  }
}

TEST(GroupTest, IndependentPlayersAreAtChanceAndCoupledOnesAreNot) {
  for (const double share : {0.0, 0.7}) {
    SurrogatePool pool;
    std::vector<Group> groups;
    for (unsigned seed = 1; !pool.full(); ++seed) {
      pool.Add(groups.emplace_back(MeasureGroup(MembersMoving(WanderingGroup(seed, 5, share)))).members.phases);
    }
    int significant = 0;
    double excess = 0.0;
    for (Group& group : groups) {
      CompareWithChance(group, pool, 99);
      significant += GroupValue(group, "synchrony_p") <= 0.05;
      excess += (GroupValue(group, "group_synchrony") - GroupValue(group, "chance_group_synchrony")) / 40;
    }
    if (share > 0) {
      EXPECT_EQ(significant, 40);
    } else {
      EXPECT_LE(significant, 6);  // Two are expected, and more than six once in 300 seeds.
      EXPECT_NEAR(excess, 0, 0.02);
    }
  }
}

TEST(GroupTest, FewTrialsGiveFewSurrogatesAndSaySo) {
  SurrogatePool pairs, fives;
  Group pair = MeasureGroup(MembersMoving(WanderingGroup(1, 2, 0.9)));
  Group five = MeasureGroup(MembersMoving(WanderingGroup(1, 5, 0.9)));
  pairs.Add(pair.members.phases);
  pairs.Add(MembersMoving(WanderingGroup(2, 2, 0.9, 10)).phases);  // Too short to stand in.
  CompareWithChance(pair, pairs, 200);
  EXPECT_FALSE(pair.chance);

  pairs.Add(MembersMoving(WanderingGroup(3, 2, 0.9)).phases);
  CompareWithChance(pair, pairs, 200);
  EXPECT_EQ(GroupValue(pair, "surrogate_groups"), 2);
  EXPECT_DOUBLE_EQ(GroupValue(pair, "synchrony_p"), 1.0 / 3);
  EXPECT_THAT(pair.warnings, testing::ElementsAre(testing::HasSubstr("cannot reach 0.05")));

  for (const unsigned seed : {1, 2}) fives.Add(MembersMoving(WanderingGroup(seed, 5, 0.9)).phases);
  CompareWithChance(five, fives, 200);
  EXPECT_LT(GroupValue(five, "synchrony_p"), 0.05);
  EXPECT_THAT(five.warnings, testing::ElementsAre(testing::HasSubstr("shifted in time")));
}

TEST(GroupTest, WarnsWherePhasesCancel) {
  std::vector<Movement> splay;
  splay.reserve(6);
  for (int k = 0; k < 6; ++k) splay.push_back(test::Sampled(test::Sine(0.5, k * std::numbers::pi / 3), 20));
  const Group group = MeasureGroup(MembersMoving(splay));
  EXPECT_TRUE(group.phases_cancel);
  EXPECT_GT(GroupValue(group, "pairwise_synchrony"), 0.99);
  for (unsigned seed = 1; seed < 30; ++seed) {
    EXPECT_FALSE(MeasureGroup(MembersMoving(WanderingGroup(seed, 2 + seed % 7, 0))).phases_cancel) << seed;
  }
}

TEST(GroupTest, ASeatThatLeavesOrNeverMovesCostsTheOthersNothing) {
  std::vector<Movement> movements = WanderingGroup(4, 5, 0.8);
  const Group whole = MeasureGroup(MembersMoving(movements));
  movements[1].resize(1801);
  movements[2] = test::Sampled([](double) { return 0.1; }, 30);
  movements[4].clear();
  const Group group = MeasureGroup(MembersMoving(movements));
  EXPECT_THAT(group.members.seats, testing::ElementsAre(1, 2, 4));
  EXPECT_EQ(group.synchrony[0][2], whole.synchrony[0][3]);
  EXPECT_EQ(GroupValue(group, "group_analysed_s"), 18);
  EXPECT_FALSE(group.cluster.value().rho[2000]);
  EXPECT_THAT(group.warnings,
              testing::ElementsAre(testing::HasSubstr("seat 3 is motionless"),
                                   testing::HasSubstr("seat 5 is mostly lost"), testing::HasSubstr("only 60%")));

  for (const auto& useless : {std::vector<Movement>(3), WanderingGroup(1, 3, 1, 2)}) {
    for (const Metric& metric : MeasureGroup(MembersMoving(useless)).metrics) {
      EXPECT_FALSE(metric.value) << metric.name;
      EXPECT_THAT(metric.reason, testing::HasSubstr("too short"));
    }
  }
}

}  // namespace
}  // namespace mirrorlab::analysis
