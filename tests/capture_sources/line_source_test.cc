#include "clients/capture/sources/line_source.h"

#include <gmock/gmock.h>
#include <unistd.h>

#include "tests/capture_sources/reading.h"

namespace mirrorlab::capture {
namespace {

/// The values in a text that arrives in pieces of the given size.
std::vector<std::optional<double>> ValuesIn(std::string text, size_t piece = 4096) {
  const auto source = OpenLines(
      [&](int64_t) -> std::optional<std::string> {
        if (text.empty()) return std::nullopt;
        std::string first = text.substr(0, piece);
        text.erase(0, piece);
        return first;
      },
      {});
  std::vector<std::optional<double>> values;
  for (const Reading& reading : ReadUntil(*source, [&](size_t) { return !source->Trouble().empty(); })) {
    values.push_back(reading.raw);
  }
  return values;
}

TEST(LineSourceTest, ReadsNumbersAndLostHandsHoweverTheTextIsCut) {
  for (const size_t piece : {1, 3, 4096}) {
    EXPECT_THAT(ValuesIn("\xEF\xBB\xBF"
                         "0.25\r\n -1e-2\t\n\nNaN\nnan\nNA\n+.5\n7",
                         piece),
                testing::ElementsAre(0.25, -0.01, std::nullopt, std::nullopt, std::nullopt, std::nullopt, 0.5, 7));
  }
}

TEST(LineSourceTest, OtherTextIsLostWithOneWarning) {
  testing::internal::CaptureStdout();  // Where spdlog writes until a program sets it up.
  const auto values = ValuesIn("1\n0,5\n1 2\ninf\n1e999\n+-1\n0x10\n0." + std::string(5000, '1') + "x\n2\n");
  const std::string log = testing::internal::GetCapturedStdout();
  ASSERT_EQ(values.size(), 9U);
  EXPECT_EQ(std::ranges::count(values, std::optional<double>()), 7);
  EXPECT_EQ(values.back(), 2);
  EXPECT_THAT(log, testing::HasSubstr("line 2 of standard input is '0,5'"));
  EXPECT_EQ(std::ranges::count(log, '\n'), 1);
}

TEST(LineSourceTest, ReadsARealPipeAndExplainsItsSilence) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  const int original = dup(STDIN_FILENO);
  dup2(ends[0], STDIN_FILENO);
  const auto source = OpenSource("stdin", {.patience_ns = kTestPatienceNs});
  ExpectTrouble(*source, "flush");
  const int64_t before_ns = MonotonicNs();
  EXPECT_EQ(write(ends[1], "0.5\n", 4), 4);
  const Reading reading = ReadSome(*source, 1).at(0);
  EXPECT_EQ(reading.raw, 0.5);
  EXPECT_GE(reading.arrival_ns, before_ns);
  close(ends[1]);
  ExpectTrouble(*source, "ended after 1 line");
  dup2(original, STDIN_FILENO);
  close(original);
  close(ends[0]);
}

TEST(OpenSourceTest, NamesTheChoices) {
  EXPECT_THAT([] { OpenSource("lep"); }, testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("leap-ws")));
  EXPECT_THROW(ParseHand("both"), std::invalid_argument);
  EXPECT_EQ(ParseHand("left"), Hand::kLeft);
}

}  // namespace
}  // namespace mirrorlab::capture
