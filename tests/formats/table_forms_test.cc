#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "common/formats/table.h"
#include "tests/support/files.h"

namespace mirrorlab::formats {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::IsNan;

void ExpectTheCleanResult(const std::string& text, const TableOptions& options = {}) {
  SCOPED_TRACE(text);
  Recording recording;
  ASSERT_NO_THROW(recording = ParseTable(text, "f", options));
  EXPECT_THAT(recording.t_s, ElementsAre(0, 0.01, 0.02));
  ASSERT_EQ(recording.positions.size(), 2U);
  EXPECT_THAT(recording.positions[0].values, ElementsAre(0.1, 0.25, -0.3));
  EXPECT_THAT(recording.positions[1].values, ElementsAre(-0.4, 0, 0.125));
  EXPECT_THAT(recording.warnings, IsEmpty());
}

const std::string kRows = "0,0.1,-0.4\n0.01,0.25,0\n0.02,-0.3,0.125\n";
const std::string kClean = "t,x1,x2\n" + kRows;
const std::string kRowsInMs = "0,0.1,-0.4\n10,0.25,0\n20,-0.3,0.125\n";

std::string Replaced(std::string text, const std::string& from, const std::string& to) {
  for (size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::string AsUtf16(const std::string& latin1, bool big_endian) {
  std::string bytes;
  for (const char c : latin1) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

TEST(TableFormsTest, FindsColumnsByName) {
  for (const std::string header :
       {"t,x1,x2", "T,X1,X2", "Time,Position 1,Position 2", "t_s,x1_mm,x2_mm", " t , x_1 , x_2 ",
        "time (s),x1 [cm],x2 [cm]", "# t,x1,x2", "t,x0,x1", "Time in seconds,pos1,pos2"}) {
    ExpectTheCleanResult(fmt::format("{}\n{}", header, kRows));
  }
}

TEST(TableFormsTest, ConvertsTheUnitOfTime) {
  ExpectTheCleanResult("time (ms),x1,x2\n" + kRowsInMs);
  ExpectTheCleanResult("t_ms,x1,x2\n" + kRowsInMs);
  ExpectTheCleanResult("t,x1,x2\n[ms],mm,mm\n" + kRowsInMs);
  ExpectTheCleanResult("time (ms) x1 (mm) x2 (mm)\n" + Replaced(kRowsInMs, ",", " "));
  ExpectTheCleanResult(kRowsInMs, {.time_unit = "ms"});
  ExpectTheCleanResult("t (\xB5s),x1,x2\n0,0.1,-0.4\n10000,0.25,0\n20000,-0.3,0.125\n");
}

TEST(TableFormsTest, FindsColumnsByPlaceOrOption) {
  ExpectTheCleanResult(kRows);
  ExpectTheCleanResult("Trial 3\n\n" + kRows);
  ExpectTheCleanResult(kRows, {.columns = {"x1", "3"}});
  ExpectTheCleanResult("clock_ms,left,right\n" + kRowsInMs, {.time_column = "Clock", .columns = {"LEFT", "right"}});
  ExpectTheCleanResult("a,b,c\n" + kRows, {.time_column = "1", .columns = {"2", "3"}});
  ExpectTheCleanResult("a,b,c\nms,mm,mm\n" + kRowsInMs, {.time_column = "1", .columns = {"2", "3"}});
  ExpectTheCleanResult("x1,x2\n0.1,-0.4\n0.25,0\n-0.3,0.125\n", {.rate_hz = 100});
  ExpectTheCleanResult("0.1,-0.4\n0.25,0\n-0.3,0.125\n", {.rate_hz = 100});
}

TEST(TableFormsTest, TakesAnyLayoutOfRowsAndColumns) {
  ExpectTheCleanResult("Position over time\nSubject,12\nRate,100\n\n# time, in seconds\n" + kClean);
  ExpectTheCleanResult("sep=,\n" + kClean + "\n,,\n# end\n\x1A");
  ExpectTheCleanResult(
      "note,x2,frame,t,x_raw,x1\n\"a, \"\"b\"\"\nc\",-0.4,1,0,9,0.1\n#2,0,2,0.01,9,0.25\n,0.125,3,0.02,,-0.3");
  ExpectTheCleanResult("\"t\" \"x1\" \"x2\"\n\"1\" 0 0.1 -0.4\n\"2\" 0.01 0.25 0\n\"3\" 0.02 -0.3 0.125\n");
  ExpectTheCleanResult(",t,x1,x2\n0,0,0.1,-0.4\n1,0.01,0.25,0\n2,0.02,-0.3,0.125\n");
  ExpectTheCleanResult(
      "t,x1,x2\n0e0,+.1,\xE2\x88\x92"
      "0.4\n1E-2,2.5e-01,-0\n0.020,-0.3,0.125\n");
}

TEST(TableFormsTest, StartsTimeAtZeroWithoutLosingDigits) {
  ExpectTheCleanResult("t,x1,x2\n1766309437.12,0.1,-0.4\n1766309437.13,0.25,0\n1766309437.14,-0.3,0.125\n");
  ExpectTheCleanResult("t,x1,x2\n-0.01,0.1,-0.4\n0,0.25,0\n0.01,-0.3,0.125\n");
  ExpectTheCleanResult(
      "t_ns,x1,x2\n1766309437000000001,0.1,-0.4\n1766309437010000001,0.25,0\n1766309437020000001,-0.3,0.125");
}

TEST(TableFormsTest, KeepsTheFirstOfRepeatedStamps) {
  ExpectTheCleanResult(kClean + "0.02,-0.3,0.125\n");
  const Recording recording = ParseTable("t,x\n0,0.1\n0,0.2\n0.1,NaN\n0.1,0.3\n", "f");
  EXPECT_THAT(recording.positions[0].values, ElementsAre(0.1, 0.3));
  EXPECT_THAT(recording.warnings, ElementsAre(HasSubstr("f:3: the time repeats")));
}

TEST(TableFormsTest, MarksLostSamples) {
  for (const std::string lost : {"NaN", "nan", "NA", "", "#N/A", "\"\""}) {
    const Recording recording = ParseTable(fmt::format("x1,t,x2\n{0},0,0.1\n0.2,0.1,{0}\n", lost), "f");
    EXPECT_THAT(recording.positions[0].values, ElementsAre(IsNan(), 0.2)) << lost;
    EXPECT_THAT(recording.positions[1].values, ElementsAre(0.1, IsNan())) << lost;
    EXPECT_THAT(recording.warnings, IsEmpty());
  }
}

TEST(TableFormsTest, ALostSampleTakesItsTimeAtAGivenRate) {
  for (const std::string text : {"x1,x2\n0.1,0.1\n,\n0.3,0.3\n,\n", "x\n0.1\n\"\"\n0.3\n", "x\n0,1\nNA\n0,3\n"}) {
    const Recording recording = ParseTable(text, "f", {.rate_hz = 10});
    EXPECT_THAT(recording.positions[0].values, ElementsAre(0.1, IsNan(), 0.3)) << text;
  }
  EXPECT_THAT(ParseTable("x\n0.1\n\n0.3\n\n", "f", {.rate_hz = 10}).warnings,
              ElementsAre(HasSubstr("f:3: an empty row")));
}

TEST(TableFormsTest, TheHandMayBeLostForLongAtTheStart) {
  std::string text = "x\n";
  for (int k = 0; k < 1000; ++k) text += "NaN\n";
  EXPECT_EQ(ParseTable(text + "0.1\n", "f", {.rate_hz = 100}).t_s.back(), 10);
}

TEST(TableFormsTest, DropsMarksBetweenThousandsWhereTheyCanBeNothingElse) {
  for (const std::string cell : {"-1,234.5", "-1.234,5", "-1 234,5", "-1\u00A0234.5", "-1'234.5"}) {
    EXPECT_THAT(ParseTable("t;x\n0;0\n1;" + cell, "f").positions.at(0).values, ElementsAre(0, -1234.5)) << cell;
  }
  EXPECT_THAT(ParseTable("t;x\n0;0\n1;1,234", "f").positions.at(0).values, ElementsAre(0, 1.234));
  EXPECT_THAT(ParseTable("100 200\n110 210.5\n", "f").positions.at(0).values, ElementsAre(200, 210.5));
  EXPECT_THAT(ParseTable("100,200.5\n110,210.5\n", "f").positions.at(0).values, ElementsAre(200.5, 210.5));
}

TEST(TableFormsTest, APickedPositionBringsItsVelocity) {
  const Recording recording =
      ParseTable("t,x1,v1,x2_mm,v2 (mm/s)\n0,0,0,0.1,3\n0.1,0,0,0.2,4\n", "f", {.columns = {"x2"}});
  ASSERT_EQ(recording.velocities.size(), 1U);
  EXPECT_THAT(recording.positions.at(0).values, ElementsAre(0.1, 0.2));
  EXPECT_THAT(recording.velocities[0].values, ElementsAre(3, 4));
}

TEST(TableFormsTest, ACommentLabelsMovementSynthetic) {
  EXPECT_TRUE(ParseTable("# Synthetic movement\n" + kClean, "f").synthetic);
  EXPECT_FALSE(ParseTable(kClean, "f").synthetic);
}

TEST(TableFormsTest, AnyMixOfFormsGivesTheCleanResult) {
  for (unsigned seed = 0; seed < 1500 && !HasFailure(); ++seed) {
    std::mt19937 rng(seed);
    const auto chance = [&] { return rng() % 3 == 0; };
    const auto one_of = [&](std::vector<std::string> choices) { return choices[rng() % choices.size()]; };
    const std::string separator = one_of({",", ", ", ";", "\t", " ", "   "});
    const bool decimal_comma = chance();
    const bool quoted = chance() || (decimal_comma && separator[0] == ',');
    const std::string ending = (chance() ? separator : "") + one_of({"\n", "\r\n", "\r"});
    std::vector<std::vector<std::string>> rows = {{one_of({"t", "TIME"}), "x1", "X2", "note", "force"},
                                                  {"s", "mm", "mm", "-", "N"},
                                                  {"0", "0.1", "-0.4", "caf\xE9", "12.5"},
                                                  {"0.01", "0.25", "0", "ok", "13"},
                                                  {"0.02", "-0.3", "0.125", "ok", "14.5"}};
    if (!chance()) rows.erase(rows.begin() + 1);
    std::vector<size_t> order = {0, 1, 2, 3, 4};
    order.resize(3 + rng() % 3);
    std::ranges::shuffle(order, rng);
    std::string text =
        chance() ? one_of({"Dyad 4, trial 2", "# time and position", "Recorded 2024-03-01 10:15"}) + ending : "";
    for (const std::vector<std::string>& row : rows) {
      std::vector<std::string> cells;
      for (const size_t column : order) {
        const std::string cell = decimal_comma ? Replaced(row[column], ".", ",") : row[column];
        cells.push_back(quoted ? '"' + cell + '"' : cell);
      }
      text += fmt::format("{}{}{}", fmt::join(cells, separator), ending, chance() ? ending : "");
    }
    const std::string utf8 = Replaced(text, "\xE9", "\xC3\xA9");
    ExpectTheCleanResult(one_of({text, utf8, "\xEF\xBB\xBF" + utf8, "\xFF\xFE" + AsUtf16(text, false),
                                 "\xFE\xFF" + AsUtf16(text, true), AsUtf16(text, false)}));
  }
}

TEST(TableFormsTest, ALargeFileReadInPiecesLosesNoRowOrLineNumber) {
  const test::TempFolder folder;
  constexpr int kCount = 30'000;
  for (const std::string& note : {std::string(90, 'a'), '"' + std::string(90, '\n') + '"'}) {
    std::string text = "t,note,x\r\n";
    for (int k = 0; k < kCount; ++k) text += fmt::format("{},{},{}\r\n", k / 100.0, note, k % 7 / 16.0);
    test::WriteFile(folder / "f", text);
    const Recording recording = ReadTable(folder / "f");
    EXPECT_EQ(recording.t_s.size(), kCount);
    EXPECT_EQ(recording.positions.at(0).values, ParseTable(text, "f").positions.at(0).values);
    test::WriteFile(folder / "f", text + "0,,0");
    const std::string place = fmt::format("f:{}: time runs backwards", std::count(text.begin(), text.end(), '\n') + 1);
    EXPECT_THAT([&] { ReadTable(folder / "f"); }, testing::ThrowsMessage<std::invalid_argument>(HasSubstr(place)));
  }
}

TEST(TableFormsTest, ReadsRealRecordings) {
  MIRRORLAB_NEEDS_SHARED();
  const auto file = test::SharedPath("data/dyads/phase_syn_1.csv");
  auto expected = test::ReadColumns(file);
  const Recording dyad = ReadTable(file);
  EXPECT_EQ(dyad.t_s, expected["t"]);
  EXPECT_THAT(dyad.positions.at(1).values, testing::Pointwise(testing::NanSensitiveDoubleEq(), expected["x2_mm"]));
  EXPECT_THAT(dyad.warnings, ElementsAre(HasSubstr("--range")));
  const Recording avatar = ReadTable(test::SharedPath("data/signatures/Time_HP_VP.txt"));
  EXPECT_EQ(avatar.t_s.at(3), 0.204609);
  EXPECT_EQ(avatar.positions.at(1).values.at(3), -0.098802);
}

}  // namespace
}  // namespace mirrorlab::formats
