#include "clients/capture/sources/hand_follower.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace mirrorlab::capture {
namespace {

using enum Hand;

struct Watcher {
  std::optional<double> See(const std::vector<SeenHand>& hands, int64_t later_ms = 10) {
    return follower.Follow(hands, now_ns += later_ms * kMillisecondNs);
  }
  HandFollower follower;
  int64_t now_ns = 0;
};

TEST(HandFollowerTest, BeginsWithTheHandNearestTheMiddleAndKeepsItsId) {
  Watcher any{HandFollower(kAny)};
  EXPECT_EQ(any.See({{1, kLeft, -200}, {2, kRight, 50}}), 50);
  EXPECT_EQ(any.See({{1, kRight, 0}, {2, kLeft, 250}}), 250);
}

TEST(HandFollowerTest, NeverJumpsToAHandThatWasBesideIt) {
  Watcher any{HandFollower(kAny)};
  any.See({{1, kRight, 0}, {2, kLeft, -50}});
  EXPECT_EQ(any.See({{2, kLeft, -50}}), std::nullopt);
  EXPECT_EQ(any.follower.Trouble(), "");
  EXPECT_EQ(any.See({{2, kLeft, -50}}, 5000), std::nullopt);
  EXPECT_THAT(any.follower.Trouble(), testing::HasSubstr("take both hands away"));
  EXPECT_EQ(any.See({{2, kLeft, -50}, {3, kRight, 200}}), 200);
  EXPECT_EQ(any.follower.Trouble(), "");
}

TEST(HandFollowerTest, KnowsAReturningHandByItsSideOrItsPlace) {
  Watcher any{HandFollower(kAny)};
  any.See({{1, kRight, 100}});
  EXPECT_EQ(any.See({{2, kLeft, 90}, {3, kRight, 250}}), 250);
  EXPECT_EQ(any.See({{4, kLeft, 240}}), 240);
  EXPECT_EQ(any.See({{5, kRight, -100}}), std::nullopt);
  EXPECT_EQ(any.See({{5, kRight, -100}}, 1000), -100);
}

TEST(HandFollowerTest, ANamedHandSurvivesAWrongLabelUntilTheRealOneShows) {
  Watcher left{HandFollower(kLeft)};
  EXPECT_EQ(left.See({{1, kRight, 10}}), std::nullopt);
  EXPECT_EQ(left.See({{1, kLeft, 20}}), 20);
  EXPECT_EQ(left.See({{1, kRight, 30}}), 30);
  EXPECT_EQ(left.See({{1, kRight, 30}, {2, kLeft, -200}}), -200);
}

TEST(HandFollowerTest, IdsMeanNothingOnANewConnection) {
  Watcher any{HandFollower(kAny)};
  any.See({{1, kRight, 100}, {2, kLeft, -200}});
  any.follower.ForgetIds();
  EXPECT_EQ(any.See({{1, kLeft, -200}, {2, kRight, 100}}), 100);
}

TEST(HandFollowerTest, AHandWithoutAUsableFingertipIsLost) {
  Watcher any{HandFollower(kAny)};
  any.See({{1, kAny, 100}});
  EXPECT_EQ(any.See({{1, kAny, NAN}}), std::nullopt);
  EXPECT_EQ(any.See({{1, kAny, std::nullopt}, {2, kAny, 100}}), std::nullopt);
}

TEST(HandFollowerTest, ThroughRandomDropOutsItReportsThePlayingHandWheneverItIsThere) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    std::mt19937 random(seed);
    Watcher watcher{HandFollower(seed % 2 == 0 ? kAny : kRight)};
    SeenHand playing{1, kRight, 0}, resting{2, kLeft, -290};
    for (int frame = 0; frame < 300; ++frame) {
      playing.x_mm = 200 * std::sin(frame / 20.0);
      const bool there = frame == 0 || random() % 3 != 0;
      std::vector<SeenHand> hands;
      there ? hands.push_back(playing) : void(playing.id += 2);
      random() % 3 != 0 ? hands.push_back(resting) : void(resting.id += 2);
      std::ranges::shuffle(hands, random);
      ASSERT_EQ(watcher.See(hands), there ? playing.x_mm : std::nullopt) << "seed " << seed << ", frame " << frame;
    }
  }
}

}  // namespace
}  // namespace mirrorlab::capture
