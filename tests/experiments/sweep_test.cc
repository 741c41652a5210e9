#include <atomic>
#include <csignal>
#include <random>
#include <set>
#include <sstream>

#include "common/experiments/sweep_file.h"
#include "common/model/presets.h"
#include "common/trials/analyzer.h"
#include "tests/experiments/fixtures.h"

namespace mirrorlab::experiments {
namespace {

constexpr const char* kTwoSeats = "[[seat]]\nsignature = 'solo1.csv'\n[[seat]]\nsignature = 'solo2.csv'\n";

class SweepTest : public CommandTest {
 protected:
  std::string SweepFile(const std::string& text) {
    test::WriteFile(folder / "sweep.toml", text);
    return folder / "sweep.toml";
  }

  /// Runs the sweep that was last written, and returns the lines of its table.
  std::set<std::string> Rows(const std::string& db, test::Arguments more = {}) {
    more.insert(more.begin(), {"sweep", folder / "sweep.toml", "--db", folder / db, "--out", "-"});
    std::istringstream table(Succeed(more));
    std::set<std::string> rows;
    for (std::string row; std::getline(table, row);) rows.insert(row);
    return rows;
  }

  /// Empty if the text is accepted.
  std::string Refusal(const std::string& text) {
    try {
      ParseSweep(text, folder / "sweep.toml");
    } catch (const std::invalid_argument& error) {
      return error.what();
    }
    return "";
  }

  const std::string example = test::ReadFile(test::SourcePath("docs/examples/sweep.toml"));
};

TEST_F(SweepTest, OtherPlayersAndGraphsAreSweptStoredAndVerified) {
  test::WriteFile(folder / "chain.csv", "0,0,0\n1,0,0\n0,1,0\n");
  SweepFile(
      "duration_s = 4\ntopology = ['ring', 'chain.csv']\n[[seat]]\nrecording = 'solo1.csv'\n"
      "[[seat]]\npreset = ['clamp', 'adaptive']\n"
      "[[seat]]\npreset = 'pd-follower'\nsignature = 'solo2.csv'\nparameters = { kp = [50, 100], ks = 5 }\n");
  const std::set<std::string> rows = Rows("a.db");
  EXPECT_EQ(rows.size(), 1 + 8);
  EXPECT_THAT(rows,
              testing::Contains(testing::ContainsRegex("complete.*chain.csv.*human.*adaptive.*solo2,pd.*,50,5,")));
  Succeed({"verify", "--db", folder / "a.db"});
  EXPECT_THAT(Refusal(std::string("parameters = { kp = 1 }\n") + kTwoSeats), testing::HasSubstr("no parameter 'kp'"));
}

TEST_F(SweepTest, TheExampleMeansWhatItSays) {
  const Sweep sweep = ParseSweep(example, folder / "sweep.toml");
  ASSERT_EQ(sweep.size(), 48U);
  const Job last = sweep.At(47);
  EXPECT_EQ(last.experiment, "imitation");
  EXPECT_EQ(last.setting.duration_ns, 30 * kSecondNs);
  EXPECT_EQ(last.setting.sources[0].name, "solo2");
  EXPECT_EQ(model::WeightsOf(last.setting.players[0]), (model::Weights{0.6, 0.2, 0.2}));
  EXPECT_EQ(model::WeightsOf(last.setting.players[1]), (model::Weights{0.1, 0.2, 0.7}));
  EXPECT_EQ(last.setting.players[1].parameters.at("eta"), 1e-3);
}

TEST_F(SweepTest, NeitherThreadsNorShardsChangeTheResult) {
  SweepFile(std::string("weights = { step = 0.2 }\nperiod_s = [0.016, 0.03]\n") + kTwoSeats);
  const std::set<std::string> expected = Rows("one.db", {"--threads", "1"});
  EXPECT_EQ(expected.size(), 1U + 12);
  EXPECT_EQ(Rows("many.db", {"--threads", "5"}), expected);
  std::set<std::string> joined;
  for (const std::string part : {"1", "2", "3", "4", "5"}) joined.merge(Rows(part + ".db", {"--shard", part + "/5"}));
  EXPECT_EQ(joined, expected);
  for (const char* shard : {"0/2", "3/2", "1", "1/2x", "1/0", ""})
    EXPECT_THROW(Shard::Parse(shard), std::invalid_argument);
}

TEST_F(SweepTest, GoesOnAfterCtrlCOrAKill) {
  const std::string file = SweepFile(std::string("weights = { step = 0.0625 }\n") + kTwoSeats);
  const std::set<std::string> expected = Rows("whole.db");
  const auto stored = [&]() -> size_t {
    try {
      return store::Reader(folder / "broken.db").ListTrials({}).size();
    } catch (const std::runtime_error&) {
      return 0;  // It is not there yet.
    }
  };
  for (const int signal : {SIGINT, SIGKILL}) {
    const size_t before = stored();
    test::Process process({test::Program("mirrorlab"), "sweep", file, "--db", folder / "broken.db", "--threads", "1"});
    ASSERT_TRUE(test::Eventually([&] { return stored() > before; }));
    process.Signal(signal);
    // On a busy machine the sweep may finish before the signal is sent, which leaves less to test but is no fault.
    if (process.Wait() != 0 && signal == SIGINT) {
      EXPECT_THAT(process.err(), testing::HasSubstr("the same command goes on"));
    }
  }
  EXPECT_EQ(Rows("broken.db"), expected);
  EXPECT_EQ(Json({"sweep", file, "--db", folder / "broken.db"})["simulated"], 0);
}

TEST_F(SweepTest, AStopKeepsWholeTrialsOnly) {
  const Sweep sweep = ParseSweep(std::string("weights = { step = 0.125 }\n") + kTwoSeats, folder / "sweep.toml");
  store::Writer writer(folder / "sweep.db");
  const auto job_at = [&](size_t i) { return sweep.At(i); };
  std::atomic<int> asked = 0;
  const BatchResult first = RunBatch(writer, sweep.size(), job_at, {1, [&] { return ++asked > 2000; }});
  EXPECT_TRUE(first.stopped);
  EXPECT_EQ(first.simulated, 2U);  // It asks once for each of a trial's 751 boundaries.
  const BatchResult rest = RunBatch(writer, sweep.size(), job_at, {});
  EXPECT_EQ(rest.already_stored, 2U);
  EXPECT_EQ(rest.simulated, sweep.size() - 2);
}

TEST_F(SweepTest, TrialsAreStoredLikeAnyOther) {
  SweepFile("duration_s = [10, 13, 13]\n[[seat]]\nrecording = 'solo1.csv'\n[[seat]]\nsignature = 'solo2.csv'\n");
  Rows("sweep.db");
  store::Reader reader(folder / "sweep.db");
  const std::vector<store::Trial> stored = reader.ListTrials({.experiment = "sweep"});
  ASSERT_EQ(stored.size(), 2U) << "equal settings are one trial";
  for (const store::Trial& trial : stored) {
    EXPECT_TRUE(trial.synthetic);
    EXPECT_EQ(trial.origin, store::TrialOrigin::kSimulated);
    const analysis::Measurement again = trials::Analyzer(reader, {}).Analyze(trial.id).measurement;
    ASSERT_TRUE(again.Find("rms_position_error").value);
    for (const auto& metric : StoredMetrics(reader, trial.id)) EXPECT_EQ(metric.value, again.Find(metric.name).value);

    model::Play play(reader.LoadTrial(trial.id).game);
    for (const model::Sample& sample : reader.Samples(trial.id, 1)) play.Add(0, sample);
    reader.ForEachBoundary(trial.id, [&](const model::Boundary& boundary) {
      ASSERT_TRUE(play.Advance());
      ASSERT_EQ(play.boundary(), boundary);
    });
    EXPECT_TRUE(play.finished());
  }
}

TEST_F(SweepTest, AnUnsolvableTrialIsReportedAndSparesTheRest) {
  test::WriteFile(folder / "wild.csv", "t,v\n0,1e150\n20,1e150\n");
  const std::string file =
      SweepFile("[[seat]]\nsignature = ['wild.csv', 'solo1.csv']\n[[seat]]\nsignature = 'solo2.csv'");
  const test::Outcome outcome = test::Mirrorlab({"sweep", file, "--db", folder / "sweep.db", "--out", "-"});
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_THAT(outcome.err, testing::HasSubstr("1 of 2 trials are stored as aborted"));
  EXPECT_THAT(outcome.out, testing::AllOf(testing::HasSubstr("cannot be solved"), testing::HasSubstr(",complete,")));
}

TEST_F(SweepTest, ErrorsNameTheLine) {
  const std::string seats = kTwoSeats;
  std::string deep_key;
  for (int i = 0; i < 200'000; ++i) deep_key += "a.";
  const std::vector<std::pair<std::string, std::string>> cases{
      {"\nwieghts = 1\n" + seats, "line 2: "},
      {"weights = [\n[0.2, 0.4, 0.4],\n[0.5, 0.5, 0.5]]\n" + seats, "line 3: the weights 0.5"},
      {"eta = '0,001'\n" + seats, "line 1: eta must be a number"},
      {"eta = +i\n" + seats, "saw '+i '"},  // The parser quotes the line's end, which the message must not.
      {"eta = []\n" + seats, "line 1: eta is an empty list"},
      {"period_s = 1\n" + seats, "line 1: the period is 1 s"},
      {"duration_s = 0.01\n" + seats, "trial 1: the duration"},
      {seats + "duration_s = 5\n", "go above the first seat"},
      {seats + "weights = { step = 0.3 }\n", "line 5: a grid"},
      {seats + "[[seat]]\nsignature = 'absent.csv'\n", "line 6: "},
      {seats + "[[seat]]\n", "line 5: this seat needs"},
      {seats + "eta = = 1\n", "line 5: this is not TOML"},
      {"weights = { step = 0.01 }\n" + seats + "weights = { step = 0.01 }", "over the limit of 1000000"},
      {deep_key + "a = 1", "line 1: the line is too long"},
      {"", "two or more seats"}};
  for (const auto& [text, cause] : cases) EXPECT_THAT(Refusal(text), testing::HasSubstr(cause));
}

TEST_F(SweepTest, TakesTheFileAsEditorsSaveIt) {
  const auto replaced = [&](char from, const std::string& to) {
    std::string text;
    for (const char c : example) text += c == from ? to : std::string(1, c);
    return text;
  };
  std::string utf16 = "\xFF\xFE";
  for (const char c : example) utf16 += {c, '\0'};
  for (const std::string& text : {"\xEF\xBB\xBF" + example, utf16, "# caf\xE9\n" + example, replaced('\n', "\r\n"),
                                  replaced('\n', "\r"), replaced(' ', "\xC2\xA0"), replaced(' ', "\t"),
                                  "```toml\n" + example + "```\n", "period_s = '0.02'\n" + example}) {
    EXPECT_EQ(ParseSweep(text, folder / "sweep.toml").size(), 48U);
  }
  EXPECT_EQ(ParseSweep(utf16, folder / "sweep.toml").warning, "");
  EXPECT_THAT(ParseSweep("dyad = '\xCC\xE5'\n" + example, folder / "sweep.toml").warning,
              testing::HasSubstr("not UTF-8"));
}

// MIRRORLAB_FUZZ_RUNS asks for a longer search.
TEST_F(SweepTest, AMutatedFileIsReadOrRefusedInOneLine) {
  for (const int solo : {1, 2, 3}) test::WriteFile(Solo(solo), "t,x,v\n0,0,0.1\n0.05,0.005,0.1\n");
  const std::vector<std::string> words{"[",     "]",     "[[",    "]]",       "{",    "}",        "=",   ",",
                                       "\"",    "'",     "\n",    ".",        "#",    "\\",       "nan", "inf",
                                       "-1",    "1e308", "0x",    "\xC3\xA9", "true", "\\n",      "0",   "\"\"\"",
                                       "12:00", "hkb",   "range", "[[seat]]", "seat", "recording"};
  const char* runs = std::getenv("MIRRORLAB_FUZZ_RUNS");
  std::string bare;
  std::istringstream lines(example);
  for (std::string line; std::getline(lines, line);) bare += line.substr(0, line.find('#')) + '\n';
  int accepted = 0;
  for (int seed = 0; seed < (runs == nullptr ? 3000 : std::atoi(runs)); ++seed) {
    std::mt19937 engine(seed);
    std::string text = bare;
    for (int edits = 1 + seed % 4; edits > 0; --edits) {
      const size_t at = engine() % text.size();
      switch (engine() % 4) {
        case 0:
          text[at] = static_cast<char>(engine());
          break;
        case 1:
          text.erase(at, engine() % 12);
          break;
        case 2:
          text.insert(at, text.substr(engine() % text.size(), 30));
          break;
        default:
          text.insert(at, words[engine() % words.size()]);
      }
    }
    const std::string refusal = Refusal(text);
    accepted += refusal.empty() ? 1 : 0;
    ASSERT_TRUE(refusal.empty() || refusal.find("sweep.toml") != std::string::npos) << seed << ": " << refusal;
    ASSERT_EQ(refusal.find('\n'), std::string::npos) << seed << ": " << refusal;
  }
  EXPECT_GT(accepted, 30);
}

}  // namespace
}  // namespace mirrorlab::experiments
