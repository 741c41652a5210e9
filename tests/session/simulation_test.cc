// Thousands of sessions on a simulated clock, with links, servers, clients and the disk failing at random.

#include <gmock/gmock.h>

#include <deque>
#include <list>
#include <random>

#include "common/trials/verify.h"
#include "tests/session/bench.h"

namespace mirrorlab::server {
namespace {

constexpr int64_t kTickNs = 20 * kMillisecondNs;
constexpr int64_t kSimulatedDurationNs = 600 * kMillisecondNs;

/// One run of a capture client, which follows the protocol as the real one does.
struct Actor {
  int seat = 0;
  std::string journal = NewId();
  std::string credential;
  bool killed = false;  ///< Then it only stands for its spool.
  std::vector<v1::Record> records;
  int64_t acknowledged = 0;
  int64_t sent = 0;
  v1::SessionView view;

  ConnectionId connection = 0;
  bool welcomed = false;
  int64_t retry_ns = 0;
  std::deque<v1::PlayRequest> to_server;
  std::deque<v1::PlayResponse> from_server;

  [[nodiscard]] bool delivered() const { return acknowledged == std::ssize(records); }
};

class Simulation {
 public:
  Simulation(Bench& bench, unsigned seed) : bench_(bench), random_(seed), humans_(1 + seed % 2) {
    bench.Create(static_cast<int>(humans_), seed % 4 != 3, kSimulatedDurationNs,
                 {.headless = true, .countdown_ns = 200 * kMillisecondNs});
    for (int seat = 1; seat <= static_cast<int>(humans_); ++seat) actors_.push_back({seat});
  }

  void Run() {
    for (int tick = 0; !std::ranges::all_of(
             actors_, [](const Actor& actor) { return actor.delivered() && (actor.killed || actor.view.over()); });
         ++tick) {
      ASSERT_LT(tick, 2000) << "the session never ended";
      bench_.now_ns += kTickNs;
      if (tick < 70 && OneIn(12)) Strike();
      for (Actor& actor : actors_) Act(actor);
      if (bench_.now_ns >= disk_back_ns_ && OneIn(3)) bench_.Commit();
      Route();
    }
    Check();
  }

 private:
  bool OneIn(unsigned n) { return random_() % n == 0; }
  int64_t Soon() { return bench_.now_ns + static_cast<int64_t>(random_() % 20) * kTickNs; }

  void Strike() {
    Actor& actor = *std::next(actors_.begin(), static_cast<int>(random_() % actors_.size()));
    switch (random_() % 5) {
      case 0:
        return Disconnect(actor, true);
      case 1:  // A black hole: the server does not notice.
        return Disconnect(actor, false);
      case 2:
        disk_back_ns_ = Soon();
        return;
      case 3:
        Disconnect(actor, true);
        if (!std::exchange(actor.killed, true)) actors_.push_back({.seat = actor.seat, .retry_ns = Soon()});
        return;
      default:  // The server dies, perhaps between a commit and telling anyone.
        if (OneIn(2)) bench_.Commit();
        bench_.Restart();
        for (Actor& each : actors_) Disconnect(each, false);
    }
  }

  void Disconnect(Actor& actor, bool noticed) {
    if (noticed) bench_.session->Leave(actor.connection);
    actor.connection = 0;
    actor.welcomed = false;
    actor.retry_ns = Soon();
    actor.to_server.clear();
    actor.from_server.clear();
  }

  void Act(Actor& actor) {
    const int64_t t_ns = bench_.now_ns - actor.view.start_server_ns();
    if (!actor.killed && actor.view.status() == v1::TRIAL_STATUS_RUNNING && t_ns >= 0 &&
        (actor.records.empty() || actor.records.back().sample().t_ns() < kSimulatedDurationNs)) {
      actor.records.push_back(SampleRecord(t_ns, 0.4 * std::sin(ToSeconds(t_ns) * 5 + actor.seat)));
    }
    if (actor.connection == 0) return Connect(actor);
    if (actor.welcomed && actor.sent < std::ssize(actor.records)) {
      v1::PlayRequest& message = actor.to_server.emplace_back();
      message.set_first_sequence(actor.sent + 1);
      message.mutable_records()->Add(actor.records.begin() + std::exchange(actor.sent, std::ssize(actor.records)),
                                     actor.records.end());
    }
    for (; !actor.to_server.empty() && !OneIn(4); actor.to_server.pop_front()) {
      bench_.session->Receive(actor.connection, actor.to_server.front(), bench_.now_ns);
    }
    for (; !actor.from_server.empty() && !OneIn(4); actor.from_server.pop_front()) {
      const v1::PlayResponse& message = actor.from_server.front();
      actor.acknowledged = message.acknowledged();
      if (message.has_view()) actor.view = message.view();
      if (!message.has_welcome()) continue;
      actor.welcomed = true;
      actor.sent = message.acknowledged();
      if (actor.credential.empty()) actor.credential = message.welcome().credential();
    }
  }

  void Connect(Actor& actor) {
    const bool spool_first = std::ranges::any_of(
        actors_, [&](const Actor& other) { return other.seat == actor.seat && other.killed && !other.delivered(); });
    if (bench_.now_ns < actor.retry_ns || (actor.killed ? actor.delivered() : spool_first)) return;
    v1::Hello hello;
    hello.set_kind(v1::CLIENT_KIND_CAPTURE);
    hello.set_journal(actor.journal);
    hello.set_credential(actor.credential);
    hello.set_deliver_only(actor.killed);
    actor.connection = ++connections_;
    bench_.session->Join(actor.connection, hello, actor.seat, bench_.now_ns);
    actor.to_server.emplace_back().mutable_status()->set_ready_for_trial(1);
  }

  void Route() {
    const Effects effects = bench_.Turn();
    for (Actor& actor : actors_) {
      for (const auto& [id, message] : effects.messages) {
        if (id != actor.connection) continue;
        actor.from_server.push_back(message);
        if (message.acknowledged() > 0) {
          EXPECT_GE(StoredOf(actor), message.acknowledged()) << "acknowledged, but not on disk";
        }
        if (message.view().over()) {
          EXPECT_EQ(bench_.Stored().status, store::TrialStatus::kComplete);
        }
      }
      for (const auto& [id, status] : effects.closes) {
        if (id != actor.connection) continue;
        EXPECT_THAT(status.error_code(), testing::AnyOf(grpc::ALREADY_EXISTS, grpc::OUT_OF_RANGE))
            << status.error_message();
        actor.killed |= status.error_code() == grpc::OUT_OF_RANGE;
        Disconnect(actor, false);
      }
    }
  }

  int64_t StoredOf(const Actor& actor) {
    return bench_.writer.connection()
        .Integer(
            "SELECT count(*) FROM sample_rows WHERE trial = ? AND client = (SELECT key FROM clients WHERE session_id = "
            "? AND journal = ?)",
            bench_.writer.reader().KeyOf(bench_.trial.id), bench_.session_id, actor.journal)
        .value();
  }

  void Check() {
    bench_.Commit();
    Route();
    bench_.Commit();
    EXPECT_EQ(bench_.Stored().status, store::TrialStatus::kComplete);
    for (const Actor& actor : actors_) EXPECT_EQ(StoredOf(actor), std::ssize(actor.records));
    const trials::Verification verification = trials::Verify(bench_.writer.reader(), bench_.trial.id);
    EXPECT_TRUE(verification.passed) << verification.detail;
  }

  Bench& bench_;
  std::mt19937 random_;
  unsigned humans_;
  std::list<Actor> actors_;
  ConnectionId connections_ = 0;
  int64_t disk_back_ns_ = 0;
};

TEST(SimulationTest, NoFaultLosesOrDoublesASampleOrChangesAStep) {
  Bench bench;
  for (unsigned seed = 0; seed < 3000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Simulation(bench, seed).Run();
  }
}

}  // namespace
}  // namespace mirrorlab::server
