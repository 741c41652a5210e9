#include <gmock/gmock.h>

#include "tests/installing/shell.h"

namespace mirrorlab::test {
namespace {

/// What bash offers for the last of the words.
std::string Offered(const std::string& words) {
  const TempFolder folder;
  return Shell(folder, "COMP_WORDS=(" + words + R"()
    COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
    source "$BUILD/manuals/${COMP_WORDS[0]}"
    "_${COMP_WORDS[0]}" "${COMP_WORDS[0]}" "${COMP_WORDS[-1]}"
    echo -n "${COMPREPLY[*]}")");
}

TEST(ManualsTest, CompletionFollowsTheCommandsAndLeavesFilesToBash) {
  EXPECT_EQ(Offered("mirrorlab sess"), "session");
  EXPECT_EQ(Offered("mirrorlab session cre"), "create");
  EXPECT_EQ(Offered("mirrorlab session create --solo --headl"), "--headless");
  EXPECT_EQ(Offered("mirrorlab analyze --headl"), "");
  EXPECT_EQ(Offered("mirrorlab analyze --db ''"), "");
  EXPECT_EQ(Offered("mirrorlab-display --fulls"), "--fullscreen");
}

TEST(ManualsTest, TypedTextIsNeverRun) {
  EXPECT_EQ(Offered(R"(mirrorlab '$(echo ran >&2; kill $$)' ']' '@' '*')"), "");
}

TEST(ManualsTest, EveryOptionInAHelpIsInTheManPageAndTheCompletion) {
  const TempFolder folder;
  const std::string checked = Shell(folder, R"sh(
    for command in mirrorlab-{server,capture,display} 'mirrorlab '{analyze,simulate,'session create'}; do
      manual=$BUILD/manuals/${command%% *}
      zcat "$manual.1.gz" | sed 's/\\-/-/g' | grep -F '\fB' >page
      grep -F "['$command']" "$manual" >words
      for option in $("$BUILD"/bin/$command --help | grep -oE '^  --[a-z-]+'); do
        grep -qe "$option" page && grep -qwe "$option" words && echo "has $option" || echo "$command lacks $option"
      done
    done)sh");
  EXPECT_THAT(checked, testing::HasSubstr("has --weights"));
  EXPECT_THAT(checked, testing::Not(testing::HasSubstr("lacks")));
}

}  // namespace
}  // namespace mirrorlab::test
