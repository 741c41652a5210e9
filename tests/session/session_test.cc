#include <gmock/gmock.h>

#include "tests/session/fixture.h"

namespace mirrorlab::server {
namespace {

using store::TrialStatus;
using testing::HasSubstr;

TEST_F(SessionTest, LongerBatchesAreOnlyForStationsThatCannotNoticeThem) {
  Create(2, false, kSecondNs);
  EXPECT_FALSE(session->MayBatch());
  Create(1, true, kSecondNs);
  EXPECT_TRUE(session->MayBatch());
  Join(1, 1, v1::CLIENT_KIND_DISPLAY);  // It has no link to its capture client, and so cannot run ahead.
  EXPECT_FALSE(session->MayBatch());
  writer.connection().Execute("UPDATE trials SET on_dropout = 'end', dropout_after_ns = 1000000000");
  Restart();
  EXPECT_FALSE(session->MayBatch());
}

TEST_F(SessionTest, StepsDoNotWaitForTheDiskButAcknowledgementsAndCompletionDo) {
  Create(1, true, 80 * kMillisecondNs, {});
  Join(1, 1);
  EXPECT_EQ(Stored().status, TrialStatus::kWaiting);
  Join(2, 1, v1::CLIENT_KIND_DISPLAY);
  EXPECT_EQ(heard[1].view().start_server_ns(), now_ns + 3 * kSecondNs);
  Wait(4 * kSecondNs);
  disk_stuck = true;
  Send(1, 1, {SampleRecord(0, 0.1), SampleRecord(39'999'999, 0.1)});
  EXPECT_EQ(heard[2].boundaries_size(), 1);
  Send(1, 3, {SampleRecord(80 * kMillisecondNs, 0.2)});
  Send(2, 1, {EventRecord(v1::EVENT_KIND_FRAMES_DONE, 0)});
  EXPECT_EQ(heard[2].boundaries_size(), 3);
  EXPECT_EQ(heard[1].acknowledged(), 0);
  EXPECT_FALSE(heard[1].view().over());
  disk_stuck = false;
  Settle();
  EXPECT_EQ(heard[1].acknowledged(), 3);
  EXPECT_TRUE(heard[1].view().over());
  EXPECT_EQ(Stored().status, TrialStatus::kComplete);
}

TEST_F(SessionTest, AMalformedRecordClosesOnlyItsOwnConnectionAndWhatCameBeforeIsKept) {
  v1::Record frame;
  frame.set_trial_number(1);
  frame.mutable_frame();
  v1::Record elsewhere = SampleRecord(5, 0);
  elsewhere.set_trial_number(2);
  for (const auto& [record, cause] :
       std::vector<std::pair<v1::Record, std::string>>{{SampleRecord(5, NAN), "position nan"},
                                                       {SampleRecord(5, 11), "within 10 tracks"},
                                                       {SampleRecord(-5, 0), "outside the trial"},
                                                       {frame, "only a display"},
                                                       {elsewhere, "trial 2"}}) {
    Create(2, false, kSecondNs);
    closed.clear();
    Join(1, 1);
    Join(2, 2);
    Send(1, 1, {SampleRecord(0, 0.1), record});
    EXPECT_THAT(closed[1].error_message(), HasSubstr(cause));
    EXPECT_FALSE(closed.contains(2));
    EXPECT_EQ(writer.reader().Samples(trial.id, 1).size(), 1);
  }
  Send(2, 2, {SampleRecord(0, 0)});
  EXPECT_THAT(closed[2].error_message(), HasSubstr("skipped"));
}

TEST_F(SessionTest, AFloodIsRefusedAndAStuckDiskBoundsWhatIsHeld) {
  Create(1, true, 60 * kSecondNs);
  Join(1, 1);
  disk_stuck = true;
  int64_t sequence = 1;
  for (; !session->congested(); ++sequence) Send(1, sequence, {SampleRecord(sequence * kMillisecondNs, 0)});
  EXPECT_LE(sequence, Ledger::kMostRecords + 2);
  for (; closed.empty() && sequence < 100'000; ++sequence) Send(1, sequence, {SampleRecord(0, 0)});
  EXPECT_THAT(closed[1].error_message(), HasSubstr("2000 a second"));
}

TEST_F(SessionTest, ASeatIsTakenOnlyWhileItsHolderAnswers) {
  Create(1, true, 60 * kSecondNs);
  Join(1, 1);
  Join(2, 1);
  EXPECT_EQ(closed[2].error_code(), grpc::ALREADY_EXISTS);
  Wait(Roster::kSilenceNs);
  Join(3, 1);
  EXPECT_TRUE(heard[1].displaced());
  Send(3, 1, {SampleRecord(100, 0.3)});
  Send(1, 1, {SampleRecord(50, 0.1), EventRecord(v1::EVENT_KIND_ABORT, 0)});
  EXPECT_EQ(writer.reader().Samples(trial.id, 1).size(), 2);
  EXPECT_EQ(writer.reader().Samples(trial.id, 1, store::Reader::Which::kUsedBySteps).size(), 1);
  EXPECT_EQ(Stored().status, TrialStatus::kRunning);
}

TEST_F(SessionTest, EscapeAfterTheEndSparesTheTrial) {
  Create(1, false, kSecondNs);
  Join(1, 1);
  Wait(5 * kSecondNs);
  Send(1, 1, {EventRecord(v1::EVENT_KIND_ABORT, kSecondNs), SampleRecord(kSecondNs, 0)});
  EXPECT_EQ(Stored().status, TrialStatus::kComplete);
}

TEST_F(SessionTest, ACountdownThatASlowDiskUsedUpBeginsAgain) {
  Create(2, false, kSecondNs);
  Join(1, 1);
  Join(2, 2, v1::CLIENT_KIND_DISPLAY);
  v1::Hello hello;
  hello.set_kind(v1::CLIENT_KIND_CAPTURE);
  hello.set_journal("late");
  session->Join(3, hello, 2, now_ns);
  Settle();
  disk_stuck = true;
  v1::PlayRequest ready;
  ready.mutable_status()->set_ready_for_trial(1);
  session->Receive(3, ready, now_ns);
  Settle();
  Wait(600 * kSecondNs);
  EXPECT_EQ(heard[1].view().start_server_ns(), 0);
  disk_stuck = false;
  Settle();
  EXPECT_GE(heard[1].view().start_server_ns(), now_ns + 3 * kSecondNs);
  EXPECT_EQ(Stored().start_server_ns, heard[1].view().start_server_ns());
}

}  // namespace
}  // namespace mirrorlab::server
