#include <gmock/gmock.h>

#include <cstdlib>

#include "tests/capture_sources/reading.h"
#include "tests/support/files.h"

namespace mirrorlab::capture {
namespace {

class LeapCTest : public testing::Test {
 protected:
  /// Loads a copy of the stand-in, so that it starts afresh.
  std::unique_ptr<Source> Open(const std::string& script, SourceOptions options = {.patience_ns = kTestPatienceNs}) {
    options.leap_library = folder_.path();
    std::filesystem::copy(test::BuildPath("tests/lib/libLeapC.so"), folder_.path());
    setenv("MIRRORLAB_TEST_LEAPC", script.c_str(), 1);
    return OpenSource("leap", options);
  }

  static std::string Refusal(const std::string& library) {
    try {
      OpenSource("leap", {.leap_library = library});
    } catch (const std::runtime_error& error) {
      return error.what();
    }
    return "none";
  }

  test::TempFolder folder_;
};

TEST_F(LeapCTest, ReadsTheIndexFingertipWithItsTimes) {
  const auto source = Open("");
  const std::vector<Reading> readings = ReadSome(*source, 30);
  EXPECT_THAT(Spell(readings), testing::MatchesRegex("h+"));
  for (const Reading& reading : readings) {
    const int64_t age_ns = reading.device_now_ns.value_or(0) - reading.device_ns.value_or(0);
    EXPECT_GE(age_ns, 4 * kMillisecondNs);  // The stand-in's own delay.
    EXPECT_LT(age_ns, 20 * kSecondNs);
  }
  EXPECT_EQ(source->Describe(), "Leap through LeapC 5.13.2");
  EXPECT_EQ(source->default_range(), 600);
}

TEST_F(LeapCTest, KeepsToOneHandAndRecordsItsLoss) {
  const auto source = Open("short 0 empty 2 hand 2 two 4 other 3 two 2 mislabel 2 empty 1", {});
  EXPECT_THAT(Spell(ReadSome(*source, 18)), testing::StartsWith("--hhhhhh---hhhh-hh"));
}

TEST_F(LeapCTest, FollowsTheNamedHand) {
  const auto source = Open("hand 2 two 4", {.hand = Hand::kLeft});
  EXPECT_THAT(Spell(ReadSome(*source, 8)), testing::StartsWith("--oooo--"));
}

TEST_F(LeapCTest, ExplainsEachOutageAndRecovers) {
  const auto source = Open("absent 700 hand 9 unplug 700 hand 9 stall 700");
  for (const char* words : {"start the service", "has no device", "sends no frames"}) {
    ExpectTrouble(*source, words);
    ExpectTheHand(*source);
  }
}

TEST_F(LeapCTest, FindsARestartedServiceWithItsNewClock) {
  const auto source = Open("hand 9 restart 200");
  const Reading before = ReadSome(*source, 1).at(0);
  ExpectTrouble(*source, "no Leap tracking service");
  EXPECT_LT(ReadSome(*source, 1).at(0).device_ns, before.device_ns);
  ExpectTheHand(*source);
}

TEST_F(LeapCTest, WaitsItsTimeWhenPollsFailAtOnce) {
  const auto source = Open("refuse 60000");
  std::vector<Reading> readings;
  const int64_t start_ns = MonotonicNs();
  source->Read(50 * kMillisecondNs, readings);
  EXPECT_GE(MonotonicNs() - start_ns, 50 * kMillisecondNs);
  ExpectTrouble(*source, "start the service");
}

TEST_F(LeapCTest, AnUnusableLibraryIsRefusedAtOnce) {
  using testing::HasSubstr;
  EXPECT_THAT(Refusal(folder_.path()), testing::AllOf(HasSubstr("libLeapC.so.6"), HasSubstr(folder_.path())));
  EXPECT_THAT(Refusal(folder_ / "missing.so"), HasSubstr("missing.so"));
  test::WriteFile(folder_ / "libLeapC.so.5", "text");
  EXPECT_THAT(Refusal(folder_.path()), HasSubstr("cannot load"));
  EXPECT_THAT(Refusal(test::BuildPath("tests/lib/orion3")), HasSubstr("Orion 3"));
}

TEST_F(LeapCTest, FindsTheLibraryInTheSdksFolder) {
  std::filesystem::create_directory(folder_ / "lib");
  std::filesystem::copy(test::BuildPath("tests/lib/libLeapC.so"), folder_ / "lib/libLeapC.so.6");
  unsetenv("MIRRORLAB_TEST_LEAPC");
  setenv("LEAPSDK_INSTALL_LOCATION", folder_.path().c_str(), 1);
  const auto source = OpenSource("leap");
  unsetenv("LEAPSDK_INSTALL_LOCATION");
  ExpectTheHand(*source);
}

}  // namespace
}  // namespace mirrorlab::capture
