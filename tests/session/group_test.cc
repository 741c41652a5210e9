#include "common/trials/verify.h"
#include "common/wire/stored/trials.h"
#include "tests/session/fixture.h"

namespace mirrorlab::server {
namespace {

/// Three humans and a virtual player on a ring, for 6 s. Connection n is seat n's capture client.
class GroupTest : public SessionTest {
 protected:
  static constexpr int64_t kTickNs = 100 * kMillisecondNs;

  void Begin(store::DropoutRule rule, bool with_player = true) {
    store::Trial settings = TrialOf("s-" + NewId(), 3, with_player, 6 * kSecondNs);
    v1::TrialSettings request = wire::SettingsOf(settings, wire::Signatures::kWith);
    for (v1::Seat& seat : *request.mutable_seats()) seat.clear_sees();
    request.set_topology("ring");
    settings.game = wire::TrialWith(request).game;
    settings.on_dropout = rule;
    settings.dropout_after_ns = kSecondNs;
    Create(settings);
    JoinAll();
    Wait(3 * kSecondNs);
  }

  void JoinAll() {
    for (const int seat : {1, 2, 3}) Join(seat, seat);
  }

  /// Time runs on to `until_s`, while these seats send all that they have captured.
  void PlayUntil(double until_s, const std::vector<int>& seats) {
    for (; ticks * kTickNs <= ToNanoseconds(until_s); ++ticks, Wait(kTickNs)) {
      for (const int seat : seats) {
        for (int64_t& count = sent[seat]; count <= std::min<int64_t>(ticks, 60); ++count) {
          Send(seat, count + 1,
               {SampleRecord(count * kTickNs, 0.1 * seat * std::sin(0.3 * static_cast<double>(count)))});
        }
      }
    }
  }

  void ExpectVerified(store::TrialStatus status) {
    EXPECT_EQ(Stored().status, status);
    const trials::Verification result = trials::Verify(writer.reader(), trial.id);
    EXPECT_TRUE(result.passed) << result.detail;
  }

  std::optional<int64_t> GivenUpStep(int seat) { return Stored().game.seats.at(seat - 1).given_up_step; }

  int64_t ticks = 0;
  std::map<int, int64_t> sent;
};

TEST_F(GroupTest, ADisplayIsSentNothingOfASeatThatItDoesNotSee) {
  Begin(store::DropoutRule::kWait);
  Join(11, 1, v1::CLIENT_KIND_DISPLAY);
  PlayUntil(1, {1, 2, 3});
  Join(12, 2, v1::CLIENT_KIND_DISPLAY);  // Late, so that it starts from the latest boundary.
  PlayUntil(2, {1, 2, 3});
  for (const auto& [id, hidden] : {std::pair{11, 3}, {12, 4}}) {
    v1::Seat nothing;
    nothing.set_hidden(true);
    EXPECT_EQ(heard[id].settings().seats(hidden - 1).DebugString(), nothing.DebugString());
    ASSERT_GT(heard[id].boundaries_size(), 20);
    for (const v1::Boundary& boundary : heard[id].boundaries()) {
      EXPECT_EQ(boundary.x(hidden - 1), 0);
      EXPECT_EQ(boundary.v_per_s(hidden - 1), 0);
    }
    EXPECT_NE(heard[id].boundaries().rbegin()->x(1), 0);
    ASSERT_GT(heard[id].samples_size(), 0);
    for (const v1::SeatSamples& list : heard[id].samples()) EXPECT_NE(list.seat(), hidden);
  }
}

TEST_F(GroupTest, WaitingLosesNothing) {
  Begin(store::DropoutRule::kWait);
  PlayUntil(1, {1, 2, 3});
  PlayUntil(9, {1, 2});
  EXPECT_EQ(Stored().status, store::TrialStatus::kRunning);
  PlayUntil(9.1, {3});
  ExpectVerified(store::TrialStatus::kComplete);
  EXPECT_FALSE(GivenUpStep(3));
}

TEST_F(GroupTest, EndingAbortsTheTrialAndSaysWhoLeft) {
  Begin(store::DropoutRule::kEnd);
  PlayUntil(1, {1, 2, 3});
  PlayUntil(1.8, {1, 2});
  EXPECT_EQ(Stored().status, store::TrialStatus::kRunning);
  PlayUntil(2, {1, 2});
  ExpectVerified(store::TrialStatus::kAborted);
  EXPECT_EQ(Stored().reason, "seat 3 dropped out at 1.00 s");
}

TEST_F(GroupTest, GoingOnIsStoredAsAnInputThatOutlivesARestartAndALateReturn) {
  Begin(store::DropoutRule::kContinue);
  PlayUntil(1, {1, 2, 3});
  PlayUntil(3, {1, 2});
  EXPECT_EQ(GivenUpStep(3), 26);
  EXPECT_THAT(heard[2].view().given_up(), testing::Contains(3));
  EXPECT_THAT(heard[1].view().given_up(), testing::IsEmpty()) << "seat 1 does not see seat 3";
  Restart();
  JoinAll();
  Join(12, 2, v1::CLIENT_KIND_DISPLAY);
  PlayUntil(5, {1, 2, 3});
  for (const v1::SeatSamples& list : heard[12].samples()) EXPECT_NE(list.seat(), 3);
  session->Leave(12);
  PlayUntil(6, {1, 2});
  ExpectVerified(store::TrialStatus::kComplete);
  EXPECT_EQ(Stored().reason, "seat 3 dropped out at 1.04 s; the others went on");
  EXPECT_EQ(writer.reader().Samples(trial.id, 3).size(), 51);

  writer.connection().Execute("UPDATE seat_rows SET given_up_step = 27 WHERE seat = 3");
  EXPECT_FALSE(trials::Verify(writer.reader(), trial.id).passed);
}

TEST_F(GroupTest, HumansGoOnWithoutOneWhoNeverSentAndOneWhoLeftNearTheEnd) {
  Begin(store::DropoutRule::kContinue, false);
  PlayUntil(5.7, {1, 2});
  PlayUntil(7, {1});
  ExpectVerified(store::TrialStatus::kComplete);
  EXPECT_EQ(GivenUpStep(3), 0);
  EXPECT_EQ(GivenUpStep(2), 143);
}

TEST_F(GroupTest, NoOneIsGivenUpForAnOutageOfAll) {
  Begin(store::DropoutRule::kContinue);
  PlayUntil(1, {1, 2, 3});
  PlayUntil(4, {});
  PlayUntil(4.5, {1});
  PlayUntil(6, {1, 2, 3});
  ExpectVerified(store::TrialStatus::kComplete);
  EXPECT_EQ(Stored().reason, "");
}

TEST_F(GroupTest, EscapeLeavesTheOthersTheirTrialAndARepeatHasEveryoneAgain) {
  Begin(store::DropoutRule::kContinue);
  Join(13, 3, v1::CLIENT_KIND_DISPLAY);
  PlayUntil(1, {1, 2, 3});
  Send(13, 1, {EventRecord(v1::EVENT_KIND_ABORT, kSecondNs)});
  EXPECT_EQ(GivenUpStep(3), 26);
  PlayUntil(3, {1, 2});
  EXPECT_EQ(Stored().status, store::TrialStatus::kRunning);
  session->Steer(v1::STEERING_REPEAT, "");
  Settle();
  ExpectVerified(store::TrialStatus::kAborted);
  EXPECT_FALSE(writer.reader().ListTrials({.session_id = session_id}).at(1).game.seats[2].given_up_step);
}

}  // namespace
}  // namespace mirrorlab::server
