// The scripts in docs/examples and deploy, run as their comments tell a user to.

#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "tests/support/lab/lab.h"

namespace mirrorlab::test {
namespace {

constexpr const char* kPython = "/usr/bin/python3";

std::string Example(const std::string& name) { return SourcePath("docs/examples/" + name).string(); }

/// What a command prints, with the programs on its PATH. It must succeed.
std::string Printed(const Arguments& arguments, const Environment& environment = {}) {
  const Outcome outcome = Execute(
      arguments, Environment{{"PATH", BuildPath("bin").string() + ":/usr/bin:/bin"}, {"MIRRORLAB_TOKEN", Lab::kToken}} +
                     environment);
  EXPECT_EQ(outcome.exit_code, 0) << arguments[0] << '\n' << outcome.err;
  return outcome.out;
}

std::string OnlyTrial(const Lab& lab) {
  const nlohmann::json trials = lab.AskJson({"trials"});
  EXPECT_EQ(trials.size(), 1);
  EXPECT_EQ(trials.at(0).at("status"), "complete");
  EXPECT_TRUE(lab.Trial(trials[0].at("id")).synthetic);
  EXPECT_TRUE(lab.Verifies());
  return trials[0].at("id");
}

TEST(ExamplesTest, PythonPlaysASeatAndPythonAndRReadTheDatabase) {
  const Lab lab;
  Printed({Example("python/generate"), SourcePath("proto").string(), lab.folder / "generated"});
  const Environment generated{{"PYTHONPATH", lab.folder / "generated"}};
  const Arguments play{kPython, Example("python/play_seat.py"), lab.address(), "2"};
  EXPECT_TRUE(FailsWith(Execute(play, generated + Environment{{"MIRRORLAB_TOKEN", "not-the-token"}}), "token"));
  WriteFile(lab.folder / "trial.csv", Printed(play, generated));

  const std::string id = OnlyTrial(lab);
  auto trial = ReadColumns(lab.folder / "trial.csv");
  EXPECT_EQ(trial, lab.Export(id, "csv"));
  ASSERT_EQ(trial["t"].size(), 51);
  double squares = 0;
  for (size_t i = 0; i < trial["t"].size(); ++i) {
    EXPECT_NEAR(trial["x1"][i], 0.3 * std::sin(std::numbers::pi * trial["t"][i]), 1e-12);
    squares += std::pow(trial["x1"][i] - trial["x2"][i], 2);
  }

  for (const Arguments& reader : {Arguments{kPython, Example("python/read_database.py"), lab.db()},
                                  Arguments{"/usr/bin/Rscript", Example("r/read_database.R"), lab.db()}}) {
    const std::string table = Printed(reader);
    ASSERT_THAT(table, testing::HasSubstr(id + ",1,51,")) << reader[0];
    EXPECT_NEAR(std::stod(table.substr(table.rfind(',') + 1)), std::sqrt(squares / 51), 1e-12) << reader[0];
  }
}

TEST(ExamplesTest, TheContainersDemoPlaysATrial) {
  const Lab lab;
  const std::string out = Printed({SourcePath("deploy/headless-trial").string(), lab.address(), "2"});
  EXPECT_THAT(out, testing::HasSubstr(OnlyTrial(lab)));
}

/// A sweep of 12 short trials, in a folder whose name needs quoting.
class ShardedSweepTest : public testing::Test {
 protected:
  void SetUp() override {
    std::filesystem::create_directory(folder_ / "a sweep");
    for (const char* seed : {"1", "2"}) {
      Printed({Program("mirrorlab"), "synthesize", "--seed", seed, "--duration", "5", "--out", In(seed) + ".csv"});
    }
    WriteFile(In("sweep.toml"), R"(name = "shards"
duration_s = 2
eta = [1e-4, 1e-3]
[[seat]]
signature = "1.csv"
weights = { step = 0.2 }
[[seat]]
signature = "2.csv"
)");
    Printed({Program("mirrorlab"), "sweep", In("sweep.toml"), "--db", In("whole.db")});
  }

  [[nodiscard]] std::string In(const std::string& name) const { return folder_ / ("a sweep/" + name); }

  void ExpectCollectedEqualsWhole() const {
    const auto rows = [&](const std::string& db, const std::string& query) {
      return Printed({"/usr/bin/sqlite3", "-quote", In(db), query});
    };
    EXPECT_EQ(rows("central.db", "SELECT count(*) FROM trials"), "12\n");
    for (const char* query : {"SELECT * FROM states ORDER BY trial_id, step, seat",
                              "SELECT * FROM parameters ORDER BY trial_id, seat, name",
                              "SELECT trial_id, metric, value FROM analyses ORDER BY trial_id, metric"}) {
      EXPECT_TRUE(rows("central.db", query) == rows("whole.db", query)) << query;
    }
  }

 private:
  TempFolder folder_;
};

TEST_F(ShardedSweepTest, UnderGnuParallelItEqualsTheWholeEvenIfRepeated) {
  for (int run = 0; run < 2; ++run) {
    Printed({Example("cluster/sweep-parallel"), In("sweep.toml"), In("parts"), In("central.db"), "3"},
            {{"PARALLEL_HOME", In("")}});
    ExpectCollectedEqualsWhole();
  }
}

TEST_F(ShardedSweepTest, AsSlurmWouldRunItItEqualsTheWhole) {
  const Arguments job{Example("cluster/sweep.slurm"), In("sweep.toml"), In("parts")};
  const Arguments gather = job + Arguments{In("central.db")};
  for (int task = 1; task <= 8; ++task) Printed(job, {{"SLURM_ARRAY_TASK_ID", std::to_string(task)}});
  Printed(gather);
  ExpectCollectedEqualsWhole();
  EXPECT_TRUE(FailsWith(Execute(gather), "exists"));
}

}  // namespace
}  // namespace mirrorlab::test
