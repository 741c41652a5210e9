#include <csignal>

#include "common/base/units.h"
#include "tests/studies_live/rig.h"
#include "tests/support/xvfb.h"

namespace mirrorlab::test {
namespace {

using store::TrialStatus;
using testing::ElementsAre;
using RunningTest = StudyRig;

TEST_F(RunningTest, EachOfAPairGetsTheirOwnTheNearestAndTheFarthestSignature) {
  for (const auto& [name, amplitude] : {std::pair{"slow", 0.1}, {"middle", 0.25}, {"fast", 0.4}}) {
    ASSERT_EQ(lab.Ask({"signature", "import", Sine(name, amplitude)}).exit_code, 0);
  }
  Load(R"(participants = 2
      duration_s = 0.3
      [[block]]
      name = 'solo'
      role = 'solo'
      duration_s = 1
      [[block]]
      name = 'try'
      role = 'solo'
      duration_s = 1
      practice = true
      [[block]]
      name = 'joint'
      condition = [{name = 'own', signature = 'own-solo'}, {name = 'near', signature = 'most-similar'},
                   {name = 'far', signature = 'least-similar', candidates = ['slow', 'middle']},
                   {name = 'named', signature = 'middle', role = 'follower'}])");
  const CreatedSession session = Start({"A", "B"});
  const auto first = Rehearse(session.codes[0], Sine("a", 0.12));
  const auto second = Rehearse(session.codes[1], Sine("b", 0.45));
  ASSERT_TRUE(EndsWell(*first));
  ASSERT_TRUE(EndsWell(*second));
  const std::vector<TableRow> rows = Table();
  EXPECT_THAT(Cells(rows, {"status"}), testing::Each("complete"));
  EXPECT_THAT(Cells(rows, {"participant", "order", "counts", "signature_rule", "signature", "player_theta_p"}),
              ElementsAre("A 1 1   ", "B 1 1   ", "A 2 0   ", "B 2 0   ",  //
                          "A 3 1 own-solo A-solo-1 0.2", "B 3 1 own-solo B-solo-1 0.2", "A 4 1 most-similar slow 0.2",
                          "B 4 1 most-similar fast 0.2", "A 5 1 least-similar middle 0.2",
                          "B 5 1 least-similar slow 0.2", "A 6 1 named middle 0.1", "B 6 1 named middle 0.1"));
  EXPECT_TRUE(lab.Verifies());
  EXPECT_EQ(lab.AskJson({"signature", "list"}).size(), 3 + 2);  // None is of practice.
}

TEST_F(RunningTest, WhenOneOfAPairDeclinesNothingOfTheirsIsRecorded) {
  Load("participants = 2\nconsent = 'May we?'\n[[block]]\nname = 'b'\nduration_s = 0.3");
  const CreatedSession session = Start({"A", "B"});
  const Xvfb screen;
  const auto willing = Rehearse(session.codes[0], lab.Movement(1));
  const auto unwilling =
      lab.Display(session.codes[1], {"--source", "replay:" + lab.Movement(2)}, 0, screen.environment());
  store::Reader reader(lab.db());
  ASSERT_TRUE(Eventually([&] { return reader.connection().Integer("SELECT count(*) FROM consents") == 1; }));
  ASSERT_TRUE(Eventually([&] {
    screen.MovePointer(550, 300);
    screen.PressKey("0");
    return lab.Trial(session.trials[0]).status != TrialStatus::kWaiting;
  }));
  EXPECT_TRUE(EndsWell(*willing));
  EXPECT_TRUE(EndsWell(*unwilling));
  EXPECT_THAT(Cells(Table(), {"participant", "consent", "status", "started_at"}),
              ElementsAre("A scripted aborted ", "B declined aborted "));
  for (const std::string table : {"sample_rows", "frame_rows", "state_rows"}) {
    EXPECT_EQ(reader.connection().Integer("SELECT count(*) FROM " + table), 0) << table;
  }
}

TEST_F(RunningTest, ConsentAndRatingsComeFromTheKeyboardAndOnlyOnTheFormsLastPage) {
  Load("consent = '" + std::string(700, 'a') + " " + std::string(700, 'b') + R"('
      question = [{id = 'low', text = 'A?', scale = [2, 4]}, {id = 'high', text = 'B?', scale = [5, 9]}]
      block = [{name = 'b', role = 'solo', duration_s = 0.3, questions = ['low', 'high']}])");
  const CreatedSession session = Start({"A"});
  const Xvfb screen;
  const auto display =
      lab.Display(session.codes[0], {"--source", "replay:" + lab.Movement(1)}, 0, screen.environment());
  const auto presses = [&](const Arguments& keys, TrialStatus until, double timeout_s) {
    return Eventually(
        [&] {
          screen.MovePointer(550, 300);
          for (const std::string& key : keys) screen.PressKey(key);
          return lab.Trial(session.trials[0]).status == until;
        },
        timeout_s);
  };
  ASSERT_TRUE(Eventually([&] {
    return lab.AskJson({"session", "list"}).at(0).at("waiting_for") == "seat 1's participant";
  }));
  EXPECT_FALSE(presses({"0"}, TrialStatus::kAborted, 2));
  // Each digit fits only one of the three screens.
  ASSERT_TRUE(presses({"space", "1", "3", "8"}, TrialStatus::kComplete, 60));
  EXPECT_THAT(Cells(Table(), {"consent", "rating_low", "rating_high", "ratings_scripted"}),
              ElementsAre("agreed 3 8 0"));
}

TEST_F(RunningTest, AQuestionWaitsThroughARestartOfTheServer) {
  Load(R"(patience_s = 20
      question = [{id = 'q', text = 'A?'}]
      block = [{name = 'b', role = 'solo', duration_s = 0.3, questions = ['q']}])");
  const CreatedSession session = Start({"A"});
  const Xvfb screen;
  const auto display =
      lab.Display(session.codes[0], {"--source", "replay:" + lab.Movement(1)}, 0, screen.environment());
  lab.AwaitStored(session.trials[0], 0.3);
  lab.server().Signal(SIGKILL);
  lab.server().Wait();
  lab.StartServer();
  ASSERT_TRUE(Eventually([&] {
    screen.MovePointer(550, 300);
    screen.PressKey("6");
    return display->Wait(0).has_value();
  }));
  EXPECT_THAT(Cells(Table(), {"status", "rating_q"}), ElementsAre("complete 6"));
}

TEST_F(RunningTest, ARepeatedSoloTakesTheFirstsPlaceAsASignatureAndIsFollowedByAWholeRest) {
  Load(R"(duration_s = 1
      block = [{name = 'solo', role = 'solo'}, {name = 'joint', signature = 'own-solo', rest_s = 2}])");
  const CreatedSession session = Start({"A"});
  const auto display = Rehearse(session.codes[0], lab.Movement(1));
  ASSERT_TRUE(Eventually([&] { return lab.Trial(session.trials[0]).status != TrialStatus::kWaiting; }));
  Steer("pause", session);
  ASSERT_TRUE(Becomes(session.trials[0], TrialStatus::kComplete));
  Steer("repeat", session);
  EXPECT_TRUE(FailsWith(lab.Ask({"session", "repeat", session.id}), "being repeated already"));
  Steer("resume", session);
  ASSERT_TRUE(EndsWell(*display));
  const std::vector<TableRow> rows = Table();
  ASSERT_THAT(Cells(rows, {"block", "attempt", "counts", "signature"}),
              ElementsAre("solo 1 0 ", "solo 2 1 ", "joint 1 1 A-solo-2"));
  EXPECT_GE(ToSeconds(lab.Trial(session.trials[1]).start_server_ns - lab.Trial(rows[1].at("trial")).start_server_ns),
            1 + 2 + 0.5);
}

TEST_F(RunningTest, WithoutASoloATrialThatNeedsOneSaysSoAndTheSessionGoesOn) {
  Load(R"(duration_s = 1
      block = [{name = 'solo', role = 'solo'}, {name = 'joint', signature = 'own-solo'}, {name = 'end', role = 'solo'}])");
  const CreatedSession session = Start({"A"});
  Steer("skip", session);
  ASSERT_TRUE(EndsWell(*Rehearse(session.codes[0], lab.Movement(1))));
  EXPECT_THAT(Cells(Table(), {"status", "reason"}),
              ElementsAre("aborted never started: skipped", testing::HasSubstr("has played no solo"), "complete "));
}

TEST_F(RunningTest, PauseSkipRepeatAndResumeKeepEveryAttempt) {
  Load(R"(role = 'solo'
      duration_s = 0.3
      block = [{name = 'long', duration_s = 600}, {name = 'twice'}, {name = 'gate', rest_s = 600}, {name = 'last'}])");
  const CreatedSession session = Start({"A"});
  const auto display = Rehearse(session.codes[0], lab.Movement(1));
  lab.AwaitStored(session.trials[0], 0.1);
  Steer("pause", session);
  Steer("skip", session);
  EXPECT_EQ(lab.AskJson({"session", "list"}).at(0).at("paused"), true);
  EXPECT_FALSE(Eventually([&] { return lab.Trial(session.trials[1]).status != TrialStatus::kWaiting; }, 1));
  Steer("resume", session);
  ASSERT_TRUE(Becomes(session.trials[1], TrialStatus::kComplete));
  Steer("repeat", session);
  Steer("skip", session, {"--trial", session.trials[2]});
  ASSERT_TRUE(EndsWell(*display));
  EXPECT_THAT(Cells(Table(), {"order", "block", "attempt", "status", "counts", "reason"}),
              ElementsAre("1 long 1 aborted 0 skipped", testing::StartsWith("2 twice 1 complete 0"),
                          testing::StartsWith("2 twice 2 complete 1"), "3 gate 1 aborted 0 never started: skipped",
                          testing::StartsWith("4 last 1 complete 1")));
  EXPECT_FALSE(store::Reader(lab.db()).Samples(session.trials[0], 1).empty());
  const nlohmann::json progress = lab.AskJson({"study", "progress", "s"}).at(0);
  EXPECT_EQ(progress.at("trials_planned"), 4);
  EXPECT_EQ(progress.at("trials_complete"), 2);
  EXPECT_EQ(progress.at("sessions_complete"), 0);
}

}  // namespace
}  // namespace mirrorlab::test
