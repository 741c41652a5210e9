#include <gmock/gmock.h>

#include <sstream>

#include "tests/installing/shell.h"

namespace mirrorlab::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

/// All that CMake looked for, and the targets that it made.
std::string Configured(const std::string& parts) {
  const TempFolder folder;
  return Shell(folder, "cmake -S \"$SOURCE\" -B . -G Ninja -DMIRRORLAB_PARTS=" + parts + R"( >&2
    sed -n 's/^\([A-Za-z0-9_]*\):.*/\U\1/p' CMakeCache.txt
    ninja -t targets all | grep -o '^[a-z_-]*:')");
}

TEST(PartsTest, AStationLooksForNothingOfTheServers) {
  EXPECT_THAT(Configured("station"),
              AllOf(HasSubstr("\nmirrorlab-capture:"), HasSubstr("\nmirrorlab-display:"), HasSubstr("GRPC"),
                    Not(ContainsRegex("SQLITE|MATIO|NLOPT|PROMETHEUS|NODE|NPM|GTEST|mirrorlab-server|_store:"))));
}

TEST(PartsTest, TheLibrariesLookForNoTransportAndNoDisplay) {
  EXPECT_THAT(Configured("libraries"), AllOf(HasSubstr("\nmirrorlab_model:"), HasSubstr("\nmirrorlab_analysis:"),
                                             Not(ContainsRegex("GRPC|PROTOBUF|SDL|SQLITE|CLI11|GTEST"))));
}

TEST(PartsTest, AnUnknownPartIsRefused) {
  const TempFolder folder;
  EXPECT_THAT(Shell(folder, R"(! cmake -S "$SOURCE" -B . -G Ninja -DMIRRORLAB_PARTS=stations 2>&1)"),
              HasSubstr("must be all, station or libraries"));
}

TEST(InstallTest, AnotherProjectFindsTheLibrariesEvenAfterTheyAreMoved) {
  const TempFolder folder;
  std::istringstream out(Shell(folder, R"(
    cmake --install "$BUILD" --prefix "$PWD/first" --component libraries >&2
    mv first 'then here'
    cmake -S "$SOURCE/docs/examples/cmake" -B . -G Ninja -DCMAKE_PREFIX_PATH="$PWD/then here" >&2
    ninja >&2
    ./follow)"));
  std::string name;
  double follower_error = 0;
  double leader_error = 0;
  ASSERT_TRUE(out >> name >> follower_error >> name >> leader_error);
  EXPECT_GT(follower_error, 0);
  EXPECT_LT(follower_error, leader_error);
}

TEST(InstallTest, EverythingLandsBelowThePrefix) {
  const TempFolder folder;
  EXPECT_EQ(Shell(folder, R"(
    DESTDIR=$PWD cmake --install "$BUILD" --prefix /prefix >&2
    prefix/bin/mirrorlab --version >&2
    ls . prefix/bin)"),
            ".:\nprefix\n\nprefix/bin:\nmirrorlab\nmirrorlab-capture\nmirrorlab-display\nmirrorlab-server\n");
}

}  // namespace
}  // namespace mirrorlab::test
