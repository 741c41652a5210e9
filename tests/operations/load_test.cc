#include <csignal>

#include "tests/operations/databases.h"

namespace mirrorlab::test {
namespace {

Arguments LoadOf(int sessions, const char* duration_s) {
  return {"load", "--sessions", std::to_string(sessions), "--duration", duration_s, "--countdown", "0.3"};
}

std::unique_ptr<Process> StartLoad(const Lab& lab, int sessions, const char* duration_s) {
  auto load = std::make_unique<Process>(
      Arguments{Program("mirrorlab")} + LoadOf(sessions, duration_s) + Arguments{"--json", "--server", lab.address()},
      Environment{{"MIRRORLAB_TOKEN", Lab::kToken}});
  EXPECT_TRUE(Eventually([&] { return Count(lab.db(), "(SELECT DISTINCT trial FROM sample_rows)") == sessions; }));
  return load;
}

TEST(LoadTest, StoresARealTrialForEachSessionAndBatchesChangeNoNumber) {
  std::vector<std::multiset<std::vector<double>>> players;
  for (const auto& [above, batch_ms] : {std::pair{"320", 0}, {"2", 120}}) {
    const Lab lab({"--batch-above", above});
    const nlohmann::json report = lab.AskJson(LoadOf(6, "1.23"));
    EXPECT_EQ(report.at("sessions_complete"), 6);
    EXPECT_EQ(report.at("batch_interval_ms"), batch_ms);
    EXPECT_LE(report.at("messages"), 6 * (batch_ms == 0 ? 32 : 12));
    EXPECT_GT(report.at("latency_ms").at("p50"), 0);
    EXPECT_GE(report.at("latency_ms").at("p99"), report.at("round_trip_ms").at("p99"));
    EXPECT_EQ(report.at("samples"), 6 * 124);
    EXPECT_EQ(Count(lab.db(), "samples"), 6 * 124);
    EXPECT_EQ(Count(lab.db(), "trials WHERE status = 'complete' AND synthetic"), 6);
    EXPECT_TRUE(lab.Verifies());
    players.emplace_back();
    for (const nlohmann::json& trial : lab.AskJson({"trials"}))
      players.back().insert(lab.Export(trial["id"], "csv")["x2"]);
  }
  EXPECT_EQ(players[0], players[1]);
}

TEST(LoadTest, ARealStationAmongLongBatchesStillDrawsWhatIsComputed) {
  const Lab lab({"--batch-above", "1"});
  const auto load = StartLoad(lab, 7, "120");
  const std::string id = PlayShort(lab, {"--signature", lab.Movement(1)}, Lab::kToken, "3");
  EXPECT_LT(lab.Trial(id).seats[0].quality.at("drawn_error_rms"), 0.005);
  load->Signal(SIGINT);
  EXPECT_TRUE(FailsWith(*load, "stopped"));
  EXPECT_TRUE(Eventually([&] { return lab.AskJson({"session", "list", "--open"}).empty(); }));
  EXPECT_TRUE(lab.Verifies());
}

TEST(LoadTest, PastTheLimitNewSessionsAreRefusedAndTheOthersLoseNothing) {
  const Lab lab({"--max-sessions", "3"});
  const Outcome outcome = lab.Ask(LoadOf(5, "1") + Arguments{"--json"});
  EXPECT_TRUE(FailsWith(outcome, "limit of 3 open sessions"));
  const nlohmann::json report = nlohmann::json::parse(outcome.out);
  EXPECT_EQ(report.at("sessions_refused"), 2);
  EXPECT_EQ(report.at("sessions_complete"), 3);
  EXPECT_EQ(report.at("samples_missing"), 0);
  EXPECT_EQ(lab.Ask(LoadOf(3, "0.1")).exit_code, 0);
}

TEST(LoadTest, CountsWhatAKilledServerNeverAcknowledged) {
  Lab lab;
  const auto load = StartLoad(lab, 2, "60");
  lab.server().Signal(SIGKILL);
  EXPECT_TRUE(FailsWith(*load, "its connection ended"));
  const nlohmann::json report = nlohmann::json::parse(load->out());
  EXPECT_GE(report.at("samples_missing"), 2 * 6001 - Count(lab.db(), "samples"));
  EXPECT_GT(report.at("states_missing"), 0);
}

}  // namespace
}  // namespace mirrorlab::test
