#include "common/trials/motion.h"

#include <gtest/gtest.h>

#include "tests/support/files.h"
#include "tests/trials/stored_trials.h"

namespace mirrorlab::trials {
namespace {

TEST(CroppedTest, ASampleBeyondAnEndOnlyReachesIt) {
  using analysis::Movement;
  const Movement samples{{-30, 9.0}, {-10, 0.0}, {10, 1.0}, {90, 2.0}, {110, 3.0}, {130, 9.0}};
  EXPECT_EQ(Cropped(samples, 100), (Movement{{0, 0.5}, {10, 1.0}, {90, 2.0}, {100, 2.5}}));
  EXPECT_EQ(Cropped(samples, 90), (Movement{{0, 0.5}, {10, 1.0}, {90, 2.0}}));
  EXPECT_EQ(Cropped({{0, 1.0}, {110, 0.0, true}}, 100), (Movement{{0, 1.0}, {100, 0.0, true}}));
  EXPECT_EQ(Cropped({{0, 1.0}, {kSecondNs, 2.0}}, 100), (Movement{{0, 1.0}, {100, 0.0, true}}));
  EXPECT_TRUE(Cropped({{-5, 1.0}}, 100).empty());
  EXPECT_TRUE(Cropped({{105, 1.0}}, 100).empty());
}

TEST(VirtualMotionTest, IsSmoothThroughTheStoredBoundariesToTheEnd) {
  const test::TempFolder folder;
  store::Writer writer(folder / "lab.db");
  test::StoreTrial(writer, {.id = "a"}, 2.03, {test::HumanSeat("P1", test::Wander(1), 2.03), test::VirtualSeat(2)});
  const store::Trial trial = writer.reader().LoadTrial("a");
  VirtualMotion motion(writer.reader(), trial);
  EXPECT_FALSE(motion.At(2, -1));
  EXPECT_FALSE(motion.At(2, trial.game.duration_ns + 1));
  const auto at = [&](int64_t t_ns) { return motion.At(2, t_ns).value_or(model::SeatState{NAN, NAN}); };
  writer.reader().ForEachBoundary("a", [&](const model::Boundary& boundary) {
    const int64_t t_ns = boundary.step * trial.game.period_ns;
    EXPECT_EQ(at(t_ns), boundary.seats[1]);
    if (t_ns == 0) return;
    EXPECT_NEAR(at(t_ns - 1).x, boundary.seats[1].x, 1e-8);
    EXPECT_NEAR((at(t_ns + 13'010'000).x - at(t_ns + 12'990'000).x) / 20e-6, at(t_ns + 13'000'000).v_per_s, 1e-4);
  });

  const std::vector<analysis::Movement> movements = Movements(writer.reader(), trial);
  EXPECT_EQ(movements[0].back().t_ns, trial.game.duration_ns);
  ASSERT_EQ(movements[1].size(), 204);
  EXPECT_EQ(movements[1][101].x, at(1'010'000'000).x);
}

TEST(VirtualMotionTest, EndsWithTheLastStepOfAnAbortedTrial) {
  const test::TempFolder folder;
  store::Writer writer(folder / "lab.db");
  test::StoreTrial(writer, {.id = "a", .status = store::TrialStatus::kAborted}, 10,
                   {test::HumanSeat("P1", test::Wander(1), 1.0), test::VirtualSeat(2)});
  EXPECT_EQ(Movements(writer.reader(), writer.reader().LoadTrial("a"))[1].back().t_ns, 1'040'000'000);
}

}  // namespace
}  // namespace mirrorlab::trials
