#include <gmock/gmock.h>

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "common/analysis/metrics.h"
#include "tests/support/process.h"
#include "tests/trials/stored_trials.h"

namespace mirrorlab {
namespace {

using nlohmann::json;
using testing::HasSubstr;

class AnalyzeCommandTest : public testing::Test {
 protected:
  AnalyzeCommandTest() {
    test::WriteFile(pair_, test::AsCsv(players_));
    store::Writer writer(db_);
    test::StoreTrial(writer, {.id = "solo"}, 8, {test::HumanSeat("=P1,\"x\"", test::Wander(1), 8)});
    test::StoreTrial(writer, {.id = "joint", .dyad = "A"}, 8,
                     {test::HumanSeat("=P1,\"x\"", test::Wander(2), 8), test::VirtualSeat(3)});
  }

  static json JsonOf(test::Arguments arguments) {
    arguments.emplace_back("--json");
    const test::Outcome outcome = test::Mirrorlab(arguments);
    EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
    return json::parse(outcome.out);
  }

  std::vector<analysis::Movement> players_{test::Sampled(test::Sine(0.5), 20),
                                           test::Sampled(test::Sine(0.5, -0.3), 20)};
  test::TempFolder folder_;
  std::string pair_ = folder_ / "synthetic.csv";
  std::string db_ = folder_ / "lab.db";
};

TEST_F(AnalyzeCommandTest, AFileGivesOneObjectAReportAndFigures) {
  const json result = JsonOf({"analyze", "--phase-band", "0.2,2", "--emd-bins", "200", pair_, "--range", "2",
                              "--report", folder_ / "a.html", "--figures", folder_ / "figures/new"});
  EXPECT_NEAR(result["rms_position_error"], 0.3 * std::numbers::sqrt2 * std::sin(0.15) / 2, 1e-4);
  const analysis::Measurement expected = analysis::Measure(players_, {.phase_band = {0.2, 2}});
  EXPECT_NEAR(result["phase_mean_rad"], expected.Find("phase_mean_rad").value.value_or(NAN), 1e-12);
  EXPECT_TRUE(result["signature_emd_1"].is_null());
  EXPECT_THAT(result["reasons"]["signature_emd_1"].get<std::string>(), HasSubstr("--own-signature"));
  const std::string page = test::ReadFile(folder_ / "a.html");
  EXPECT_THAT(page, HasSubstr("from 0.2 to 2 Hz"));
  EXPECT_THAT(page, HasSubstr("200 bins"));
  EXPECT_THAT(page, HasSubstr(test::ReadFile(folder_ / "figures/new/coherence.svg")));
}

TEST_F(AnalyzeCommandTest, AFilterGivesATidyTable) {
  EXPECT_TRUE(JsonOf({"analyze", "--db", db_, "--trial", "joint"}).is_object());
  const json rows = JsonOf({"analyze", "--db", db_, "--dyad", "A"});
  ASSERT_EQ(rows.size(), 1);
  EXPECT_EQ(rows[0]["players"], "mixed");
  EXPECT_THAT(rows[0]["reasons"], testing::Each(json("surrogates were not asked for")));
  EXPECT_EQ(JsonOf({"analyze", "--db", db_, "--trial", "joint", "--own-signature", "2=solo"})["between_signatures_emd"],
            0.0);

  const std::string table = test::Mirrorlab({"analyze", "--db", db_}).out;
  EXPECT_EQ(std::ranges::count(table, '\n'), 3);
  EXPECT_THAT(table, testing::StartsWith("trial,session,"));
  EXPECT_THAT(table, HasSubstr("\"'=P1,\"\"x\"\"\""));
}

TEST_F(AnalyzeCommandTest, StoredResultsAreKeptByOptions) {
  const json result = JsonOf({"analyze", "--db", db_, "--trial", "joint", "--store"});
  JsonOf({"analyze", "--db", db_, "--store"});
  JsonOf({"analyze", "--db", db_, "--store", "--emd-bins", "200"});
  store::Reader reader(db_);
  EXPECT_EQ(reader.connection().Integer("SELECT count(*) FROM analyses WHERE metric = 'lag_s'"), 4);
  store::Query row = reader.connection().Select(
      "SELECT value FROM analyses WHERE trial_id = 'joint' AND metric = 'velocity_emd' AND "
      "options_json ->> 'emd_bins' IS NULL");
  ASSERT_TRUE(row.Next());
  EXPECT_EQ(row.Real(0), result["velocity_emd"]);
}

TEST_F(AnalyzeCommandTest, TheMatrixOfRealSolosMeetsTheReference) {
  MIRRORLAB_NEEDS_SHARED();
  test::Arguments arguments{"analyze", "--matrix"};
  auto expected = test::ReadColumns(test::SharedPath("reference/signature_emd.csv"));
  for (const auto& [name, column] : expected) arguments.push_back(test::SharedPath("data/signatures/" + name + ".csv"));
  const json result = JsonOf(arguments);
  EXPECT_THAT(result["emd"][8].get<std::vector<double>>(),
              testing::Pointwise(testing::DoubleNear(1e-4), expected["signature09"]));
  EXPECT_EQ(result["mds"].size(), 18);
}

TEST_F(AnalyzeCommandTest, BadInputGetsOneLineAndLosesNothing) {
  const std::string before = test::ReadFile(pair_);
  const std::vector<std::pair<test::Arguments, std::string>> cases{
      {{}, "needs a FILE"},
      {{pair_, "--db", db_}, "excludes"},
      {{pair_, "--dyad", "A"}, "excludes"},
      {{pair_, "--phase-band", "2,1"}, "phase band"},
      {{pair_, "--emd-bins", "0"}, "bins"},
      {{pair_, "--seats", "1,3"}, "no seat 3"},
      {{pair_, "--seats", "1,1"}, "two different seats"},
      {{pair_, "--own-signature", pair_}, "2 players"},
      {{pair_, "--out", folder_ / "./synthetic.csv"}, "would replace"},
      {{pair_, folder_ / "missing.csv", "--out", folder_ / "new.csv"}, "missing.csv"},
      {{"--db", db_, "--report", db_}, "would replace"},
      {{"--db", db_, "--trial", "joint", "--trial", "typo"}, "typo"},
      {{"--db", db_, "--dyad", "B"}, "no trial"},
      {{"--db", db_, "--dyad", ""}, "empty"},
      {{"--db", db_, "--kind", "duet"}, "leader_follower"},
      {{"--db", db_, "--own-signature", "joint"}, "not a solo"},
      {{"--db", folder_ / "new.db", "--store"}, "new.db"}};
  for (auto [arguments, message] : cases) {
    arguments.insert(arguments.begin(), "analyze");
    const test::Outcome outcome = test::Mirrorlab(arguments);
    EXPECT_NE(outcome.exit_code, 0) << message;
    EXPECT_THAT(outcome.err, HasSubstr(message));
    EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << outcome.err;
  }
  EXPECT_EQ(test::ReadFile(pair_), before);
  EXPECT_FALSE(std::filesystem::exists(folder_ / "new.csv"));
  EXPECT_FALSE(std::filesystem::exists(folder_ / "new.db"));
}

TEST_F(AnalyzeCommandTest, VerifyFailsOnceAStateIsChanged) {
  store::Writer writer(db_);  // Verifying works beside a writer, such as a server.
  const json results = JsonOf({"verify", "--db", db_});
  ASSERT_EQ(results.size(), 2);
  EXPECT_EQ(results[1]["boundaries"], 201);

  writer.connection().Execute("UPDATE state_rows SET x = x + 1e-6 WHERE step = 9 AND seat = 2");
  const test::Outcome outcome = test::Mirrorlab({"verify", "--db", db_});
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.out,
              HasSubstr("joint  FAILED  seat 2 first differs at step 9 (0.36 s); largest difference 1e-06"));
  EXPECT_THAT(outcome.err, HasSubstr("1 of 2 trials"));
  EXPECT_EQ(test::Mirrorlab({"verify", "--db", db_, "--kind", "solo"}).exit_code, 0);
}

}  // namespace
}  // namespace mirrorlab
