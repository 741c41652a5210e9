#include "common/study/order.h"

#include <gmock/gmock.h>

#include <set>

#include "common/study/plan.h"

namespace mirrorlab::study {
namespace {

using testing::ElementsAre;

/// The conditions of a one-participant session, one after another.
std::string SequenceOf(const Study& study, const Draw& draw) {
  std::string sequence;
  const v1::CreateSessionRequest session = SessionOf(study, {"P"}, draw);
  for (const v1::TrialSettings& trial : session.trials()) sequence += trial.script().condition();
  return sequence;
}

Study SoloStudy(const std::string& rest) { return ParseStudy("name = 'x'\nrole = 'solo'\n" + rest, "x.toml"); }

TEST(OrderTest, WilliamsRowsBalancePlacesAndWhatFollowsWhat) {
  for (int count = 2; count <= 13; ++count) {
    SCOPED_TRACE(count);
    std::map<std::pair<int, int>, int> in_place;
    std::map<std::pair<int, int>, int> follows;
    for (int row = 0; row < WilliamsRows(count); ++row) {
      const std::vector<int> items = WilliamsRow(count, row);
      ASSERT_EQ(std::set(items.begin(), items.end()).size(), count);
      for (int place = 0; place < count; ++place) ++in_place[{items[place], place}];
      for (int place = 1; place < count; ++place) ++follows[{items[place - 1], items[place]}];
    }
    EXPECT_EQ(in_place.size(), count * count);
    EXPECT_EQ(follows.size(), count * (count - 1));
    EXPECT_THAT(in_place, testing::Each(testing::Pair(testing::_, 1 + count % 2)));
    EXPECT_THAT(follows, testing::Each(testing::Pair(testing::_, 1 + count % 2)));
  }
}

TEST(OrderTest, ASeedGivesOneOrderOnEveryPlatform) {
  // With its default seed the standard's generator begins 14514284786278117030, 4620546740167642908,
  // 13109570281517897720, 17462938647148434322, whose remainders by 5, 4, 3 and 2 are 0, 0, 2 and 0.
  std::mt19937_64 random(5489);
  EXPECT_THAT(Shuffled(5, random), ElementsAre(1, 3, 2, 4, 0));
}

TEST(OrderTest, ShufflesAreEvenOverSeedsAndFreshInEachRepeat) {
  const Study study = SoloStudy(
      "[[block]]\nname = 'b'\norder = 'shuffled'\nrepeats = 2\ncondition = [{name = 'A'}, {name = 'B'}, {name = 'C'}]");
  std::map<std::string, int> counts;
  for (int seed = 0; seed < 3600; ++seed) ++counts[SequenceOf(study, {.seed = seed})];
  EXPECT_EQ(counts.size(), 36);
  for (const auto& [sequence, count] : counts) EXPECT_NEAR(count, 100, 45) << sequence;  // 4.5 standard deviations.
}

TEST(OrderTest, SquaresAreCrossedAndBlocksCanKeepTheirPlaces) {
  const Study study = SoloStudy(R"(order = 'latin-square'
      block = [{name = 'p', practice = true},
               {name = 'x', order = 'latin-square', condition = [{name = 'A'}, {name = 'B'}]},
               {name = 'k', keep_place = true},
               {name = 'y'}])");
  ASSERT_EQ(SquareRows(study), 4);
  std::vector<std::string> sequences(4);
  for (int row = 0; row < 4; ++row) sequences[row] = SequenceOf(study, {.row = row});
  EXPECT_THAT(sequences, ElementsAre("pABky", "pykBA", "pBAky", "pykAB"));
}

TEST(OrderTest, TheLeastUsedRowComesNext) {
  EXPECT_EQ(LeastUsedRow({}, 4), 0);
  EXPECT_EQ(LeastUsedRow({{0, 1}, {2, 1}}, 4), 1);
  EXPECT_EQ(LeastUsedRow({{0, 2}, {1, 2}, {2, 1}, {3, 1}}, 4), 2);
  EXPECT_EQ(LeastUsedRow({{0, 1}, {1, 1}}, 2), 0);
}

}  // namespace
}  // namespace mirrorlab::study
