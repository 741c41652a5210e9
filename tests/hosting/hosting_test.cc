// Sessions on their real threads, with the real recorder, and clients that are threads in place of streams.

#include <gmock/gmock.h>
#include <spdlog/spdlog.h>

#include <future>

#include "server/runtime/registry.h"
#include "tests/session/bench.h"
#include "tests/support/process.h"

namespace mirrorlab::server {
namespace {

class ThreadPeer final : public Peer {
 public:
  void Deliver(v1::PlayResponse message) override {
    acknowledged = message.acknowledged();
    if (message.has_view()) status = message.view().status();
    boundaries += message.boundaries_size();
  }
  void Dismiss(const grpc::Status&) override { dismissed = true; }
  void Proceed() override { ++proceeded; }

  std::atomic<int64_t> acknowledged = 0;
  std::atomic<int> status = 0;
  std::atomic<int> boundaries = 0;
  std::atomic<int> proceeded = 0;
  std::atomic<bool> dismissed = false;
};

class HostingTest : public testing::Test {
 protected:
  static constexpr int kSamples = 41;

  /// As a program does, this makes the logger before the threads that use it.
  static void SetUpTestSuite() { spdlog::set_level(spdlog::level::warn); }

  ~HostingTest() override {
    workers.Stop();
    recorder.Stop();
    registry.Clear();
  }

  std::string Create() {
    std::string id = "s-" + NewId();
    registry.Create({.id = id,
                     .options = {.headless = true, .countdown_ns = 100 * kMillisecondNs},
                     .trials = {{TrialOf(id, 1, true, (kSamples - 1) * (10 * kMillisecondNs))}}},
                    [](store::Writer&) {});
    return id;
  }

  /// Joins, and sends every sample once the trial runs.
  std::shared_ptr<ThreadPeer> Play(
      const std::string& id, const std::function<void()>& on_start = [] {}) {
    auto peer = std::make_shared<ThreadPeer>();
    const auto host = registry.Find(id);
    std::vector<v1::PlayRequest> messages(1 + kSamples);
    v1::Hello& hello = *messages[0].mutable_hello();
    hello.set_kind(v1::CLIENT_KIND_CAPTURE);
    hello.set_journal(NewId());
    hello.set_wants_states(true);
    messages[0].mutable_status()->set_ready_for_trial(1);
    host->Join(peer, messages[0], 1);
    EXPECT_TRUE(test::Eventually([&] { return peer->status == v1::TRIAL_STATUS_RUNNING; }));
    on_start();
    for (int i = 1; i <= kSamples; ++i) {
      messages[i].set_first_sequence(i);
      *messages[i].add_records() = SampleRecord((i - 1) * (10 * kMillisecondNs), 0.01 * i);
      host->Receive(peer, messages[i]);
    }
    EXPECT_TRUE(test::Eventually([&] { return peer->proceeded == 1 + kSamples; }));
    return peer;
  }

  static bool Completes(const ThreadPeer& peer) {
    return test::Eventually([&] { return peer.status == v1::TRIAL_STATUS_COMPLETE && peer.acknowledged == kSamples; });
  }

  test::TempFolder folder;
  store::Writer writer{folder / "lab.db"};
  Readers readers{folder / "lab.db"};
  ServerClock clock;
  Workers workers{4};
  std::atomic<bool> healthy = true;
  Recorder recorder{writer, [this](bool now_healthy) { healthy = now_healthy; }};
  Crowd crowd{100};
  Registry registry{workers, recorder, readers, clock, crowd, 100};
};

TEST_F(HostingTest, SessionsMadeAtOnceFillTheLimitExactly) {
  std::vector<std::thread> experimenters;
  experimenters.reserve(20);
  for (int i = 0; i < 20; ++i) {
    experimenters.emplace_back([this] {
      for (int made = 0; made < 5; ++made) EXPECT_NO_THROW(Create());
    });
  }
  for (std::thread& experimenter : experimenters) experimenter.join();
  EXPECT_THROW(Create(), StatusError);
}

TEST_F(HostingTest, ManySessionsCompleteWhileOneIsStuckInAStep) {
  std::promise<void> release;
  registry.Find(Create())->Post([stuck = release.get_future().share()](Session&, int64_t) { stuck.wait(); });
  std::vector<std::thread> players;
  players.reserve(20);
  for (int i = 0; i < 20; ++i) players.emplace_back([this] { EXPECT_TRUE(Completes(*Play(Create()))); });
  for (std::thread& player : players) player.join();
  release.set_value();
  EXPECT_EQ(readers.Borrow()->connection().Integer("SELECT count(*) FROM samples"), 20 * kSamples);
}

TEST_F(HostingTest, AFailingDiskStopsAcknowledgementsButNotSteps) {
  const auto failing = std::make_shared<std::atomic<bool>>(true);
  const auto peer = Play(Create(), [&] {
    recorder.Submit(
        [failing](store::Writer&) {
          if (*failing) throw store::DiskError("the disk is full");
        },
        [](const std::exception_ptr&) {});
    EXPECT_TRUE(test::Eventually([&] { return !healthy; }));
  });
  EXPECT_TRUE(test::Eventually([&] { return peer->boundaries == 11; }));
  EXPECT_EQ(peer->acknowledged, 0);
  EXPECT_THROW(Create(), StatusError);
  *failing = false;
  EXPECT_TRUE(Completes(*peer));
  EXPECT_TRUE(healthy);
}

TEST_F(HostingTest, AWriteThatIsAtFaultFailsAlone) {
  const auto peer = Play(Create(), [&] {
    EXPECT_THROW(recorder.Commit([](store::Writer& own) { own.SetStatus("none", store::TrialStatus::kAborted, ""); }),
                 std::invalid_argument);
  });
  EXPECT_TRUE(Completes(*peer));
}

}  // namespace
}  // namespace mirrorlab::server
