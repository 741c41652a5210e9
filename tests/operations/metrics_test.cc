#include "tests/operations/databases.h"

namespace mirrorlab::test {
namespace {

class MetricsTest : public testing::Test {
 protected:
  Outcome Scrape(const std::string& token) {
    return Execute({"curl", "-fsS", "--noproxy", "*", "-H", "Authorization: Bearer " + token, lab.Url("/metrics")});
  }

  /// Empty if there is no such series.
  std::optional<double> Value(const std::string& series) {
    const std::string text = Scrape(Lab::kToken).out;
    const std::string start = "\nmirrorlab_" + series + " ";
    const size_t at = text.find(start);
    return at == std::string::npos ? std::nullopt : std::optional(std::stod(text.substr(at + start.size())));
  }

  Lab lab{{"--http", "127.0.0.1:0", "--max-sessions", "2"}};
};

TEST_F(MetricsTest, CountWhatHappenedAndReturnToRest) {
  const CreatedSession waiting = lab.Create({"--humans", "2"});
  const auto capture = lab.Capture(waiting.codes[0], {"--source", "replay:" + lab.Movement(1)});
  EXPECT_TRUE(Eventually([&] { return Value("clients") == 1 && Value("attended_sessions") == 1; }));
  EXPECT_TRUE(FailsWith(lab.Ask({"load", "--sessions", "2", "--duration", "1", "--countdown", "0.3"}), "limit"));
  EXPECT_EQ(Value("open_sessions"), 1);
  EXPECT_EQ(Value("steps_total"), 26);
  EXPECT_GT(Value("step_seconds_count"), 0);
  EXPECT_GT(Value("commit_seconds_sum"), 0);
  EXPECT_EQ(Value("refusals_total{reason=\"resource_exhausted\"}"), 1);

  ASSERT_EQ(lab.Ask({"session", "abort", waiting.id}).exit_code, 0);
  for (const char* gauge :
       {"open_sessions", "attended_sessions", "clients", "write_queue_depth", "call_queue_depth", "disk_failing"}) {
    EXPECT_TRUE(Eventually([&] { return Value(gauge) == 0; })) << gauge;
  }
}

TEST_F(MetricsTest, NeedAToken) {
  EXPECT_TRUE(FailsWith(Scrape("wrong"), "401"));
  EXPECT_EQ(Value("refusals_total{reason=\"unauthenticated\"}"), 1);
  (void)lab.AskJson({"lab", "add", "monitoring"});
  const Outcome scraped = Scrape(lab.AskJson({"token", "add", "--lab", "monitoring", "--read-only"}).at("token"));
  EXPECT_THAT(scraped.out, testing::HasSubstr("# TYPE mirrorlab_step_seconds histogram"));
}

}  // namespace
}  // namespace mirrorlab::test
