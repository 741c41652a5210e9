#include <csignal>

#include "tests/experiments/fixtures.h"

namespace mirrorlab::experiments {
namespace {

using testing::DoubleNear;
using testing::Pointwise;
using SimulateTest = CommandTest;

TEST_F(SimulateTest, BothFormsGiveTheReferenceTrials) {
  MIRRORLAB_NEEDS_SHARED();
  const std::string out = folder / "out.csv";
  EXPECT_EQ(Json({"simulate", "--signature", Recorded("16"), "--partner", Recorded("17"), "--out", out})["steps"],
            1496);
  auto expected = test::ReadColumns(test::SharedPath("reference/avatar_trial.csv"));
  EXPECT_THAT(test::ReadColumns(out)["x2"], Pointwise(DoubleNear(1e-6), expected["x"]));
  EXPECT_THAT(test::ReadColumns(out)["v2"], Pointwise(DoubleNear(1e-6), expected["v"]));

  const auto summary = Json({"simulate", "--signature", Recorded("09"), "--signature", Recorded("16"), "--out", out});
  auto written = test::ReadColumns(out);
  for (const auto& [name, values] : test::ReadColumns(test::SharedPath("reference/coupled_trial.csv"))) {
    EXPECT_THAT(written[name], Pointwise(DoubleNear(1e-6), values)) << name;
  }
  EXPECT_EQ(summary["final_positions"][1], written["x2"].back()) << "the digits must read back exactly";
}

TEST_F(SimulateTest, PlayerOptionsAreForAllOrForEach) {
  const auto summary =
      Json({"simulate", "--signature", Solo(1), Solo(2), Solo(3), "--topology", "path", "--eta", "1e-3", "--weights",
            "1,0,0", "--weights", "0, 1, 0", "--weights", ".5,.25,.25", "--linear", "-1,2", "--period", "0.02"});
  EXPECT_EQ(summary["steps"], 600);
  EXPECT_EQ(summary["synthetic"], true);
  EXPECT_EQ(summary["seats"][1]["parameters"],
            nlohmann::json::parse(R"({"theta_p":0, "theta_sigma":1, "theta_v":0, "eta":0.001, "a":-1, "b":2})"));
}

TEST_F(SimulateTest, AMixedGroupTakesSignaturesAndSettingsOnlyWhereTheyApply) {
  const auto seats =
      Json({"simulate", "--virtual-players", "3", "--preset", "clamp", "--preset", "pd-follower", "--preset",
            "improviser", "--signature", Solo(1), Solo(2), "--eta", "1e-3", "--parameters", "kp=50, a=-4"})["seats"];
  EXPECT_EQ(seats[0]["law"], "clamp");
  EXPECT_FALSE(seats[0].contains("signature"));
  EXPECT_EQ(seats[0]["parameters"]["a"], -4);
  EXPECT_EQ(seats[1]["signature"], "solo1");
  EXPECT_EQ(seats[1]["parameters"]["kp"], 50);
  EXPECT_EQ(seats[2]["signature"], "solo2");
  EXPECT_EQ(seats[2]["parameters"]["eta"], 1e-3);
  EXPECT_EQ(Json({"simulate", "--preset", "adaptive", "--partner", Solo(1)})["steps"], 300);
  ExpectRefusal({"simulate", "--preset", "playback", "--partner", Solo(1)}, "playback player needs a --signature");
}

TEST_F(SimulateTest, AFileGivesTheSameGroupAsItsNameUpToTheLimit) {
  test::WriteFile(folder / "path.csv", "0,1,0\n1,0,1\n0,1,0\n");
  const auto ends = [&](const std::string& topology) {
    return Json({"simulate", "--signature", Solo(1), Solo(2), Solo(3), "--topology", topology})["final_positions"];
  };
  EXPECT_EQ(ends(folder / "path.csv"), ends("path"));
  EXPECT_NE(ends("star"), ends("path"));
  const test::Arguments ring{"simulate", "--signature", Solo(1), "--topology", "ring", "--duration", "1"};
  const auto of = [&](const char* count) {
    test::Arguments arguments = ring;
    arguments.insert(arguments.end(), {"--virtual-players", count});
    return arguments;
  };
  EXPECT_EQ(Json(of("256"))["final_positions"].size(), 256);
  ExpectRefusal(of("257"), "limit of 256");
}

TEST_F(SimulateTest, APartnerIsScaledAndThenLostPastItsEnd) {
  test::WriteFile(folder / "hand.csv", "t,left,right\n0,0,60\n0.1,0,120\n");
  const std::string out = folder / "out.csv";
  Succeed({"simulate", "--signature", Solo(1), "--partner", folder / "hand.csv", "--column", "right", "--range", "600",
           "--duration", "0.2", "--out", out});
  EXPECT_THAT(test::ReadColumns(out)["x1"], Pointwise(DoubleNear(1e-12), {0.1, 0.14, 0.18, 0.18, 0.18, 0.18}));
  EXPECT_THAT(test::ReadColumns(out)["v1"], Pointwise(DoubleNear(1e-12), {0.0, 1.0, 1.0, 0.0, 0.0, 0.0}));
}

TEST_F(SimulateTest, BadSettingsGetOneLineAndNoFile) {
  const std::vector<std::pair<test::Arguments, std::string>> cases{
      {{"--weights", "0.5,0.5,0.5"}, "must sum to 1"},
      {{"--weights", "0.5,0.5"}, "3 numbers"},
      {{"--weights", "0.5,0.5,0,0"}, "3 numbers"},
      {{"--eta", "nan"}, "eta is nan"},
      {{"--eta", "1", "--eta", "1", "--eta", "1"}, "3 times for 2"},
      {{"--preset", "leader", "--preset", "dyad1"}, "must step together"},
      {{"--preset", "dyad9"}, "the presets are"},
      {{"--preset", "clamp", "--weights", "1,0,0"}, "the clamp player has no weights"},
      {{"--preset", "clamp", "--parameters", "mu=0"}, "must be 1 or -1"},
      {{"--preset", "pd-leader", "--parameters", "kd=1"}, "no parameter 'kd'"},
      {{"--parameters", "eta"}, "must be like"},
      {{"--virtual-players", "3"}, "2 time(s) for 3"},
      {{"--period", "0.3"}, "0.2 s"},
      {{"--duration", "1e30"}, "24 h"},
      {{"--duration", "-1"}, "positive"},
      {{"--topology", "mesh"}, "the topologies are"},
      {{"--partner", folder / "absent.csv"}, "absent.csv"}};
  for (auto [arguments, cause] : cases) {
    arguments.insert(arguments.begin(), {"simulate", "--signature", Solo(1), Solo(2), "--out", folder / "out.csv"});
    ExpectRefusal(arguments, cause);
  }
  EXPECT_FALSE(std::filesystem::exists(folder / "out.csv"));
  ExpectRefusal({"simulate", "--signature", Solo(1)}, "someone to play with");
  ExpectRefusal({"simulate", "--signature", Solo(1), Solo(2), "--out", Solo(2)}, "replace the input");
}

TEST_F(SimulateTest, CtrlCLeavesNoHalfFile) {
  const auto files = [&] { return std::distance(std::filesystem::directory_iterator(folder.path()), {}); };
  test::Process process({test::Program("mirrorlab"), "simulate", "--signature", Solo(1), Solo(2), "--eta", "1e-8",
                         "--duration", "86400", "--out", folder / "out.csv"});
  ASSERT_TRUE(test::Eventually([&] { return files() == 4; }));
  process.Signal(SIGINT);
  EXPECT_EQ(process.Wait(), 1);
  EXPECT_EQ(files(), 3);
}

}  // namespace
}  // namespace mirrorlab::experiments
