#include <gmock/gmock.h>

#include <csignal>
#include <thread>

#include "tests/support/lab/distance.h"
#include "tests/support/leap/leap_server.h"

namespace mirrorlab::test {
namespace {

using store::TrialStatus;
using testing::HasSubstr;

TEST(LiveTrialTest, RealRecordingsGiveTheReferenceTrialWithTenOthersAtOnce) {
  MIRRORLAB_NEEDS_SHARED();
  const Lab lab;
  std::vector<CreatedSession> sessions;
  std::vector<std::unique_ptr<Process>> clients;
  for (int i = 0; i <= 10; ++i) {
    const Arguments arguments = {"--signature", SharedPath("data/signatures/signature16.csv"),
                                 "--duration",  i == 0 ? "59.84" : std::to_string(9 + i),
                                 "--countdown", "3"};
    sessions.push_back(lab.Create(i == 0 ? arguments : arguments + Arguments{"--headless"}));
  }
  clients.push_back(lab.Display(sessions[0].codes[0]));
  for (const CreatedSession& session : sessions) {
    clients.push_back(lab.Capture(session.codes[0],
                                  {"--source", "replay:" + SharedPath("data/signatures/signature17.csv").string()}));
  }
  for (const auto& client : clients) ASSERT_TRUE(EndsWell(*client));

  const auto reference = ReadColumns(SharedPath("reference/avatar_trial.csv"));
  for (size_t i = 0; i < sessions.size(); ++i) {
    EXPECT_EQ(lab.Trial(sessions[i].trials[0]).status, TrialStatus::kComplete);
    const auto exported = lab.Export(sessions[i].trials[0], "csv");
    const ptrdiff_t rows = i == 0 ? 1497 : 25 * (9 + i) + 1;
    for (const auto& [ours, theirs] : Environment{{"t", "t"}, {"x2", "x"}, {"v2", "v"}}) {
      const std::vector<double>& expected = reference.at(theirs);
      EXPECT_LT(LargestDifference(exported.at(ours), {expected.begin(), expected.begin() + rows}), 1e-6) << i << ours;
    }
  }
  EXPECT_TRUE(lab.Verifies());
  EXPECT_TRUE(std::filesystem::is_empty(lab.folder / "state/mirrorlab/spool"));
}

TEST(LiveTrialTest, ASoloBecomesASignatureThatALaterSessionUses) {
  const Lab lab;
  const CreatedSession solo = lab.Create({"--solo", "--participant", "P01", "--duration", "4", "--headless"});
  ASSERT_TRUE(EndsWell(*lab.Capture(solo.codes[0], {"--source", "replay:" + lab.Movement(1)})));
  const nlohmann::json library = lab.AskJson({"signature", "list"});
  ASSERT_EQ(library.size(), 1);
  EXPECT_EQ(library[0]["name"], "P01-solo-1");
  EXPECT_EQ(lab.Export(solo.trials[0], "csv").at("t").size(), 401);

  const CreatedSession joint =
      lab.Create({"--signature", "P01-solo-1", "--duration", "2", "--trials", "2", "--participant", "P02"});
  ASSERT_TRUE(EndsWell(*lab.Display(joint.codes[0], {"--source", "replay:" + lab.Movement(2)})));
  ASSERT_EQ(lab.Ask({"signature", "export", "P01-solo-1", "--out", lab.folder / "p01.csv"}).exit_code, 0);
  ASSERT_EQ(Mirrorlab({"simulate", "--signature", lab.folder / "p01.csv", "--partner", lab.Movement(2), "--duration",
                       "2", "--out", lab.folder / "simulated.csv"})
                .exit_code,
            0);
  for (const std::string& id : joint.trials) {
    EXPECT_LT(LargestDifference(lab.Export(id, "csv").at("x2"), ReadColumns(lab.folder / "simulated.csv").at("x2")),
              1e-9);
  }
  const nlohmann::json listed = lab.AskJson({"trials", "--participant", "P02"});
  ASSERT_EQ(listed.size(), 2);
  EXPECT_EQ(listed[1]["status"], "complete");
  EXPECT_EQ(listed[1]["synthetic"], true);
  EXPECT_NEAR(listed[1]["seats"][0]["quality"]["sample_rate_hz"], 100, 1e-6);
}

TEST(LiveTrialTest, TwoVirtualPlayersCanBeWatched) {
  const Lab lab;
  const Arguments players = {"--signature", lab.Movement(1), "--signature", lab.Movement(2), "--duration", "2"};
  const CreatedSession session = lab.Create(players);
  ASSERT_TRUE(EndsWell(*lab.Display(session.codes[0])));
  ASSERT_EQ(Mirrorlab(Arguments{"simulate", "--out", lab.folder / "pair.csv"} + players).exit_code, 0);
  EXPECT_LT(
      LargestDifference(lab.Export(session.trials[0], "csv").at("x1"), ReadColumns(lab.folder / "pair.csv").at("x1")),
      1e-12);
  EXPECT_GT(lab.Export(session.trials[0], "frames").at("x2").size(), 30);
}

TEST(LiveTrialTest, ExportsThroughTheServerAreThoseFromTheFile) {
  const Lab lab;
  const CreatedSession session =
      lab.Create({"--signature", lab.Movement(1), "--duration", "1", "--headless", "--trials", "2"});
  ASSERT_TRUE(EndsWell(*lab.Capture(session.codes[0], {"--source", "replay:" + lab.Movement(2)})));
  const Arguments one = {"export", "--trial", session.trials[0], "--format", "samples", "--out", "-"};
  EXPECT_THAT(lab.Ask(one).out, testing::AllOf(HasSubstr("\n"), Mirrorlab(one + Arguments{"--db", lab.db()}).out));
  ASSERT_EQ(lab.Ask({"export", "--format", "bids", "--out", lab.folder / "remote"}).exit_code, 0);
  ASSERT_EQ(Mirrorlab({"export", "--format", "bids", "--out", lab.folder / "local", "--db", lab.db()}).exit_code, 0);
  EXPECT_EQ(Execute({"diff", "-r", lab.folder / "remote", lab.folder / "local"}).exit_code, 0);
  EXPECT_TRUE(FailsWith(lab.Ask({"export", "--trial", "nope", "--out", lab.folder / "none.csv"}), "no trial \"nope\""));
  EXPECT_FALSE(std::filesystem::exists(lab.folder / "none.csv"));
}

TEST(LiveTrialTest, BothLeapSourcesAreStoredRawAndCalibrated) {
  const Lab lab;
  const LeapServer service;
  const CreatedSession session = lab.Create({"--humans", "2", "--duration", "2", "--headless"});
  const auto first = lab.Capture(session.codes[0], {"--source", service.source()});
  const auto second =
      lab.Capture(session.codes[1], {"--source", "leap", "--leap-library", BuildPath("tests/lib/libLeapC.so"),
                                     "--range", "400", "--centre", "20", "--reverse"});
  ASSERT_TRUE(EndsWell(*first));
  ASSERT_TRUE(EndsWell(*second));
  store::Reader reader(lab.db());
  for (const int seat : {1, 2}) {
    int seen = 0;
    reader.ForEachSample(session.trials[0], seat, [&](const store::RawSample& row) {
      if (row.sample.lost) return;
      ++seen;
      EXPECT_DOUBLE_EQ(row.sample.x, seat == 1 ? row.raw.value() / 600 : (20 - row.raw.value()) / 400);
      EXPECT_TRUE(row.device_ns && row.station_ns);
    });
    EXPECT_GT(seen, 100);
  }
}

TEST(LiveTrialTest, ASourceThatFallsSilentIsALostHandAndTheTrialEnds) {
  const Lab lab;
  const CreatedSession session = lab.Create({"--signature", lab.Movement(1), "--duration", "3", "--headless"});
  const auto capture = lab.Capture(session.codes[0], {"--source", "stdin"});
  store::Reader reader(lab.db());
  ASSERT_TRUE(Eventually([&] {
    capture->WriteInput("0.25\n");
    return reader.Samples(session.trials[0], 1).size() > 20;
  }));
  capture->CloseInput();
  ASSERT_TRUE(EndsWell(*capture));
  const std::vector<model::Sample> samples = reader.Samples(session.trials[0], 1);
  EXPECT_EQ(samples[5].x, 0.25);
  EXPECT_TRUE(samples.back().lost);
  EXPECT_GE(samples.back().t_ns, 3'000'000'000);
  EXPECT_LT(samples[samples.size() - 2].t_ns, 3'000'000'000);
  EXPECT_GT(lab.Trial(session.trials[0]).seats[0].quality.at("lost_hand_share"), 0.3);
}

TEST(LiveTrialTest, AnAbortedSessionKeepsItsDataAndReleasesItsClients) {
  const Lab lab;
  const CreatedSession session = lab.Create({"--signature", lab.Movement(1), "--trials", "2"});
  EXPECT_THAT(lab.Ask({"session", "list"}).out, HasSubstr("for seat 1's capture client and seat 1's display"));
  const auto station =
      lab.Display(session.codes[0], {"--source", "replay:" + lab.Movement(2), "--markers", lab.folder / "markers.csv"});
  lab.AwaitStored(session.trials[0], 0.5);
  ASSERT_EQ(lab.Ask({"session", "abort", session.id, "--reason", "fire alarm"}).exit_code, 0);
  EXPECT_TRUE(EndsWell(*station));
  EXPECT_EQ(lab.Trial(session.trials[0]).status, TrialStatus::kAborted);
  EXPECT_EQ(lab.Trial(session.trials[1]).reason, "never started: fire alarm");
  EXPECT_GT(lab.Export(session.trials[0], "samples").at("x").size(), 50);
  EXPECT_TRUE(lab.Verifies());
  EXPECT_THAT(ReadColumns(lab.folder / "markers.csv").at("trial_time_s"), testing::ElementsAre(0, testing::Gt(0.5)));
  EXPECT_TRUE(FailsWith(*lab.Display(session.codes[0]), "session is over"));
}

TEST(LiveTrialTest, TheCheckReportsOnDeviceAndServer) {
  Lab lab;
  const LeapServer service;
  const auto check = lab.Capture("", {"--check", "--source", service.source()});
  ASSERT_TRUE(EndsWell(*check));
  for (const char* line : {"Device ", "Rate ", "Hand ", "Server ", "Round trip ", "Clock ", "Spool "})
    EXPECT_THAT(check->out(), HasSubstr(line));
  lab.server().Signal(SIGTERM);
  ASSERT_TRUE(EndsWell(lab.server()));
  EXPECT_TRUE(FailsWith(*lab.Capture("", {"--check", "--source", "leap", "--leap-library", lab.folder / "none.so"}),
                        "see Device and Server"));
}

}  // namespace
}  // namespace mirrorlab::test
