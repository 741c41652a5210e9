#include <boost/algorithm/string/replace.hpp>
#include <cmath>

#include "tests/studies_live/rig.h"

namespace mirrorlab::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;

/// The example, with seconds in place of its minutes.
std::string ShortenedPaper() {
  std::string text = ReadFile(SourcePath("docs/examples/studies/paper.toml"));
  boost::replace_first(text, "duration_s = 60", "duration_s = 2");
  boost::replace_first(text, "rest_s = 20", "rest_s = 0.2");
  return "countdown_s = 0.5\nreading_s = 0\n" + text;
}

TEST(TwoLabsTest, RunThePapersProtocolAtOnceOverTlsAndOneCommandExportsIt) {
  MIRRORLAB_NEEDS_SHARED();
  const TempFolder files;
  const std::string fingerprint =
      nlohmann::json::parse(Mirrorlab({"certificate", "--out", files / "own", "--json"}).out).at("fingerprint");
  const Lab lab({"--tls-cert", files / "own.crt", "--tls-key", files / "own.key"});
  const Arguments pinned = {"--fingerprint", fingerprint};
  const auto ask = [&](const Arguments& command, const std::string& token) {
    return lab.AskJson(command + pinned, token);
  };
  const std::string coordinator = ask({"lab", "add", "centre"}, Lab::kToken).at("token");
  WriteFile(files / "paper.toml", ShortenedPaper());
  ask({"study", "load", files / "paper.toml"}, coordinator);

  const std::map<std::string, std::string> recordings = {{"north", SharedPath("data/dyads/phase_syn_1.csv")},
                                                         {"south", SharedPath("data/dyads/antiphase_syn_1.csv")}};
  std::map<std::string, std::string> tokens;
  std::vector<Arguments> stations;
  for (const auto& [name, recording] : recordings) {
    tokens[name] = ask({"lab", "add", name}, Lab::kToken).at("token");
    ask({"share", "--study", "paper", "--with", name}, coordinator);
    const nlohmann::json session =
        ask({"study", "start", "paper", "--participant", "P01", "--participant", "P02"}, tokens[name]);
    for (const int i : {0, 1}) {
      stations.push_back({Program("mirrorlab-display"), "--join", session.at("invitations").at(i), "--source",
                          "replay:" + recording, "--column", i == 0 ? "x1_mm" : "x2_mm", "--range", "1000", "--spool",
                          files / "spool", "--rehearse", std::to_string(stations.size() + 2)});
    }
  }
  std::vector<std::unique_ptr<Process>> displays;
  displays.reserve(stations.size());
  for (const Arguments& station : stations) {
    displays.push_back(std::make_unique<Process>(station, Environment{{"SDL_VIDEODRIVER", "dummy"}}));
  }
  for (const auto& display : displays) ASSERT_TRUE(EndsWell(*display, 300));

  const Outcome exported = lab.Ask(Arguments{"study", "export", "paper", "--out", files / "all"} + pinned, coordinator);
  ASSERT_EQ(exported.exit_code, 0) << exported.err;
  const std::vector<TableRow> rows = ParseTable(ReadFile(files / "all/study.csv"));
  std::vector<std::string> expected;
  for (const std::string name : {"north", "south"}) {
    for (int order = 1; order <= 6; ++order) {
      for (const int person : {1, 2}) {
        const std::string rating = std::to_string(person + (name == "north" ? 1 : 3));
        expected.push_back(name + " P0" + std::to_string(person) + " " + std::to_string(order) +
                           (order <= 3 ? " solo none " : " joint human " + rating));
      }
    }
  }
  ASSERT_EQ(Cells(rows, {"lab", "participant", "order", "condition", "partner", "rating_togetherness"}), expected);
  EXPECT_THAT(Cells(rows, {"consent", "status", "counts", "synthetic"}), testing::Each("scripted complete 1 0"));
  // Each lab began before the other had finished.
  EXPECT_LT(rows[0].at("started_at"), rows[23].at("started_at"));
  EXPECT_LT(rows[12].at("started_at"), rows[11].at("started_at"));

  for (const TableRow& row : rows) {
    SCOPED_TRACE(row.at("lab") + " " + row.at("participant") + " " + row.at("order"));
    const std::string file = "/" + row.at("trial") + ".csv";
    const auto trajectory = ReadColumns(files / ("all/trajectories" + file));
    const std::vector<double>& x = trajectory.at("x" + row.at("seat"));
    const auto recorded_mm =
        ReadColumns(recordings.at(row.at("lab"))).at("x" + row.at("participant").substr(2) + "_mm");
    ASSERT_EQ(x.size(), 201);
    double worst = 0;
    for (size_t k = 0; k < x.size(); ++k) {
      worst = std::max(worst, std::abs(x[k] - x[0] - (recorded_mm[k] - recorded_mm[0]) / 1000));
    }
    EXPECT_LT(worst, 1e-9);
    EXPECT_TRUE(std::filesystem::exists(files / ("all/samples" + file)));
    EXPECT_TRUE(std::filesystem::exists(files / ("all/frames-seat" + row.at("seat") + file)));
    if (row.at("partner") == "none") continue;
    EXPECT_EQ(std::stod(row.at("rms_position_error")), lab.Analyze(row.at("trial")).at("rms_position_error"));
  }

  const Outcome own = lab.Ask(Arguments{"study", "export", "paper", "--out", "-"} + pinned, tokens["south"]);
  EXPECT_THAT(Cells(ParseTable(own.out), {"lab"}), AllOf(testing::SizeIs(12), testing::Each("south")));
  std::vector<std::string> progress;
  for (const nlohmann::json& row : ask({"study", "progress", "paper"}, coordinator)) {
    progress.push_back(row.at("lab").get<std::string>() + " " + row.at("sessions_complete").dump());
  }
  EXPECT_THAT(progress, ElementsAre("north 1", "south 1"));
}

}  // namespace
}  // namespace mirrorlab::test
