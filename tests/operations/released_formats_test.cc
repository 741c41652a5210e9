// Data that a release stored opens whole in every later one. Each released format has a dump in data/.

#include "tests/operations/databases.h"

namespace mirrorlab::test {
namespace {

TEST(ReleasedFormatsTest, FormatOneOpensWholeAndRecomputes) {
  const TempFolder folder;
  const std::string old_file = folder / "old.db";
  const std::string dump = SourcePath("tests/operations/data/format-1.sql");
  ASSERT_EQ(Execute({"sqlite3", "-bail", "-init", dump, old_file, ".quit"}).exit_code, 0);
  EXPECT_THAT(Mirrorlab({"verify", "--db", old_file}).out, testing::HasSubstr("every state was recomputed"));

  // Collecting writes it into the schema that this version makes.
  const std::string new_file = folder / "new.db";
  ASSERT_EQ(Mirrorlab({"collect", "--into", new_file, "--from", old_file}).exit_code, 0);
  EXPECT_TRUE(HoldsJust(new_file, {old_file}));
  EXPECT_EQ(Count(new_file, "samples"), 41);
  EXPECT_EQ(Count(new_file, "states"), 55);
  EXPECT_EQ(Count(new_file, "frames"), 115);
}

}  // namespace
}  // namespace mirrorlab::test
