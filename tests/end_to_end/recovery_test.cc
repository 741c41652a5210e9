#include <gmock/gmock.h>

#include <csignal>
#include <thread>

#include "tests/support/lab/lab.h"
#include "tests/support/proxy/proxy.h"

namespace mirrorlab::test {
namespace {

class RecoveryTest : public testing::Test {
 protected:
  void Begin(const Arguments& arguments) {
    session = lab.Create(Arguments{"--signature", lab.Movement(1), "--headless"} + arguments);
    id = session.trials[0];
    capture = lab.Capture(session.codes[0], replay, proxy.port());
    lab.AwaitStored(id, 0.2);
  }
  size_t Stored() { return store::Reader(lab.db()).Samples(id, 1).size(); }

  Lab lab;
  Proxy proxy{lab.port()};
  Arguments replay = {"--source", "replay:" + lab.Movement(2)};
  CreatedSession session;
  std::string id;
  std::unique_ptr<Process> capture;
};

TEST_F(RecoveryTest, ATrialOutlivesACleanRestartOfTheServer) {
  Begin({"--duration", "3"});
  lab.server().Signal(SIGTERM);
  ASSERT_TRUE(EndsWell(lab.server()));
  EXPECT_FALSE(std::filesystem::exists(lab.db() + "-wal"));
  lab.StartServer();
  ASSERT_TRUE(EndsWell(*capture));
  EXPECT_EQ(Stored(), 301);
  EXPECT_EQ(lab.Trial(id).seats[0].quality.at("outages"), 1);
  EXPECT_TRUE(lab.Verifies());
}

TEST_F(RecoveryTest, AStationThatNeverReturnsIsMarkedAndItsSpoolIsKeptWhenItComesWithAnotherSession) {
  Begin({"--duration", "3", "--patience", "1"});
  proxy.Cut();
  ASSERT_TRUE(Eventually([&] { return lab.Trial(id).status == store::TrialStatus::kIncomplete; }));
  EXPECT_THAT(lab.Trial(id).reason, testing::HasSubstr("seat 1's samples after"));
  capture.reset();
  EXPECT_LT(Stored(), 301);

  const CreatedSession next = lab.Create({"--solo", "--duration", "0.5", "--headless"});
  ASSERT_TRUE(EndsWell(*lab.Capture(next.codes[0], replay)));
  EXPECT_EQ(Stored(), 301);
  EXPECT_EQ(lab.Trial(id).status, store::TrialStatus::kIncomplete);
  EXPECT_TRUE(lab.Verifies());
  EXPECT_TRUE(std::filesystem::is_empty(lab.folder / "state/mirrorlab/spool"));
}

TEST_F(RecoveryTest, AReturningClientTakesOverFromAStalledOneWhichIsToldAndStops) {
  Begin({"--duration", "10"});
  capture->Signal(SIGSTOP);
  const auto second = lab.Capture(session.codes[0], replay);
  lab.AwaitStored(id, 3);
  capture->Signal(SIGCONT);
  EXPECT_TRUE(FailsWith(*capture, "taken over"));
  const auto third = lab.Capture(session.codes[0], replay + Arguments{"--take-over"});
  EXPECT_TRUE(FailsWith(*second, "taken over"));
  EXPECT_TRUE(EndsWell(*third));
  EXPECT_EQ(lab.Trial(id).status, store::TrialStatus::kComplete);
  EXPECT_TRUE(lab.Verifies());
}

}  // namespace
}  // namespace mirrorlab::test
