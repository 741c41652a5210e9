#include <gmock/gmock.h>

#include "common/formats/input_file.h"
#include "common/formats/table.h"
#include "tests/support/files.h"

namespace mirrorlab::formats {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

void ExpectRefusal(const std::string& text, const std::string& message, const TableOptions& options = {}) {
  EXPECT_THAT([&] { ParseTable(text, "f.csv", options); }, ThrowsMessage<std::invalid_argument>(HasSubstr(message)))
      << text;
}

TEST(TableErrorsTest, NamesTheLineOfABadRow) {
  ExpectRefusal("t,x\n0,0\n\n0.2,0\n0.1,0\n", "f.csv:5: time runs backwards");
  ExpectRefusal("t,x\n0,0.5\n0.2,0\n0.3,0\n0.1,0\n", "f.csv:5: time runs backwards");
  ExpectRefusal("t,x\n0,0.5\n0.2,0\n0.3-1\n", "f.csv:4: t is");
  ExpectRefusal("t,x\r\n0,0\r\n0.1,oops\r\n", "f.csv:3: x is \"oops\"");
  ExpectRefusal("t,x,note\n0,0,\"two\nlines\"\n0.1,Inf,\n", "f.csv:4: x is \"Inf\"");
  ExpectRefusal("x,t\n0,0\n#DIV/0!,0.1\n0,0.2\n", "f.csv:3: x is \"#DIV/0!\"");
  ExpectRefusal("t,x\n0,0\n,0.1\n", "f.csv:3: the row has values but no time");
  ExpectRefusal("t,x\n0,0\n1e300,0.1\n", "f.csv:3: the time is over 30 years");
  ExpectRefusal("t x1 x2\n0 0 0\n0.1 0.2\n", "f.csv:3: the row has 2 cells");
}

TEST(TableErrorsTest, DoesNotTakeABadFirstRowForATitle) {
  ExpectRefusal("t,x\n0,oops\n0.1,0\n0.2,0\n", "f.csv:2:");
  ExpectRefusal("0,oops\n0.1,0\n0.2,0\n", "f.csv:1:");
}

TEST(TableErrorsTest, DoesNotGuess) {
  ExpectRefusal("t,x,position\n0,0,0\n1,0,0\n", "f.csv:1: columns 2 (x) and 3 (position) are ambiguous");
  ExpectRefusal("t,time,x\n0,0,0\n1,0,0\n", "--time-column");
  ExpectRefusal("t,left,right\n0,0,0\n1,0,0\n", "give --column; the columns are t, left, right");
  ExpectRefusal("x\n0.1\n0.2\n", "--rate");
  ExpectRefusal("t (frames),x\n0,0\n1,0\n", "--time-unit");
  ExpectRefusal("t,x1_mm,x2_cm\n0,0,0\n1,0,0\n", "different units");
  ExpectRefusal("t;x\n0;0.5\n1,000;0.5\n", "f.csv:3: \"1,000\" has ','");
  ExpectRefusal("t,x\n0,0,0,5\n0,1,0,6\n", "f.csv:2: the row has 4 cells");
  ExpectRefusal("0,25\n0,5\n", "decimal commas or separators", {.rate_hz = 100});
}

TEST(TableErrorsTest, ChecksItsOptions) {
  const std::string text = "t,x\n0,0\n0.1,0\n";
  ExpectRefusal(text, "--column y names no column; the columns are t, x", {.columns = {"y"}});
  ExpectRefusal(text, "--column 3 names no column", {.columns = {"3"}});
  ExpectRefusal(text, "--range is 0", {.range = 0});
  ExpectRefusal(text, "--rate is -1", {.rate_hz = -1});
  ExpectRefusal(text, "--time-unit is days", {.time_unit = "days"});
}

TEST(TableErrorsTest, SaysWhatAFileIsIfItIsNoTable) {
  ExpectRefusal("", "no rows of numbers");
  ExpectRefusal("t,x\n", "no rows of numbers");
  ExpectRefusal("t,x\n0,0\n", "fewer than two samples");
  ExpectRefusal("PK\x03\x04", "save the sheet as CSV");
  ExpectRefusal(std::string("t,x\n0,0\n\0\0\0", 11), "zero bytes");
}

TEST(TableErrorsTest, RefusesFilesThatAreMissingOrOverTheLimit) {
  const test::TempFolder folder;
  EXPECT_THAT([&] { ReadTable(folder / "no.csv"); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("no.csv: No such")));
  EXPECT_THAT([&] { ReadTable(folder.path()); }, ThrowsMessage<std::invalid_argument>(HasSubstr("directory")));
  test::WriteFile(folder / "big.csv", "t,x\n");
  std::filesystem::resize_file(folder / "big.csv", kLargestFileBytes + 1);
  EXPECT_THAT([&] { ReadTable(folder / "big.csv"); }, ThrowsMessage<std::invalid_argument>(HasSubstr("1 GiB")));
}

TEST(TableErrorsTest, WarnsOfWhatItAssumes) {
  EXPECT_THAT(ParseTable("t,x\n0,10\n0.1,-250\n", "f").warnings, ElementsAre(testing::ContainsRegex("-250.*--range")));
  EXPECT_THAT(ParseTable("t,x\n0,10\n0.1,-250\n", "f", {.range = 600}).warnings, testing::IsEmpty());
  EXPECT_THAT(ParseTable("t,x\n0,0\n10,0\n", "f").warnings, ElementsAre(HasSubstr("--time-unit")));
  EXPECT_THAT(ParseTable("t,hand\n0,0\n0.1,0\n", "f").warnings, ElementsAre(HasSubstr("taking hand as the position")));
  EXPECT_THAT(ParseTable("t x force\n0 0 1\n0.1 0.5", "f").warnings,
              ElementsAre(HasSubstr("f:3: the row lacks a cell")));
  EXPECT_THAT(ParseTable("t,x\n0,\n0.1,", "f").warnings, ElementsAre(HasSubstr("x has only lost samples")));
  EXPECT_THAT(ParseTable("t,x\n0,0\n0.1", "f").warnings, ElementsAre(HasSubstr("f:3: the row ends early")));
}

}  // namespace
}  // namespace mirrorlab::formats
