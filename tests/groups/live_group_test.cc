#include <gmock/gmock.h>

#include <set>

#include "tests/support/lab/lab.h"
#include "tests/support/proxy/proxy.h"

namespace mirrorlab::test {
namespace {

/// Four replayed humans at different distances, and four kinds of virtual player, in turn around a ring.
class LiveGroupTest : public testing::Test {
 protected:
  void Begin(const Arguments& arguments) {
    WriteFile(lab.folder / "ring.csv",
              "0 0 0 0 1 0 0 1\n0 0 0 0 1 1 0 0\n0 0 0 0 0 1 1 0\n0 0 0 0 0 0 1 1\n"
              "1 1 0 0 0 0 0 0\n0 1 1 0 0 0 0 0\n0 0 1 1 0 0 0 0\n1 0 0 1 0 0 0 0\n");
    session = lab.Create(arguments + players + Arguments{"--humans", "4", "--topology", lab.folder / "ring.csv"});
    id = session.trials[0];
    for (int i = 0; i < 4; ++i) {
      Proxy& proxy = *proxies.emplace_back(std::make_unique<Proxy>(lab.port()));
      proxy.SetDelay(40 * kMillisecondNs * i, 5 * kMillisecondNs * i, i);
      hands.push_back(lab.Movement(10 + i));
      captures.push_back(lab.Capture(session.codes[i], {"--source", "replay:" + hands[i]}, proxy.port()));
    }
  }

  [[nodiscard]] int64_t StoredSteps() const {
    int64_t steps = 0;
    store::Reader(lab.db()).ForEachBoundary(id, [&](const model::Boundary& boundary) { steps = boundary.step; });
    return steps;
  }

  Lab lab;
  Arguments players = {"--virtual-players", "4",        "--preset", "improviser", "--preset",    "pd-follower",
                       "--preset",          "adaptive", "--preset", "clamp",      "--signature", lab.Movement(1)};
  CreatedSession session;
  std::string id;
  std::vector<std::string> hands;
  std::vector<std::unique_ptr<Proxy>> proxies;
  std::vector<std::unique_ptr<Process>> captures;
};

TEST_F(LiveGroupTest, ARingOutlivesAnOutageAndADisplayDrawsOnlyItsNeighbours) {
  Begin({"--duration", "6"});
  std::vector<std::unique_ptr<Process>> displays;
  displays.reserve(4);
  for (int i = 0; i < 4; ++i) displays.push_back(lab.Display(session.codes[i], {}, proxies[i]->port()));
  lab.AwaitStored(id, 1);
  proxies[2]->Cut();
  lab.AwaitStored(id, 3);
  proxies[2]->Mend();
  for (const auto& client : captures) ASSERT_TRUE(EndsWell(*client));
  for (const auto& client : displays) ASSERT_TRUE(EndsWell(*client));

  const store::Trial trial = lab.Trial(id);
  EXPECT_EQ(trial.status, store::TrialStatus::kComplete);
  EXPECT_GE(trial.seats[2].quality.at("outages"), 1);
  EXPECT_EQ(StoredSteps(), 150);
  EXPECT_TRUE(lab.Verifies());
  std::set<int> drawn;
  store::Reader(lab.db()).ForEachFrame(id, 1, [&](const store::Frame& frame) {
    for (const store::DrawnSeat& seat : frame.drawn) drawn.insert(seat.seat);
  });
  EXPECT_THAT(drawn, testing::ElementsAre(1, 5, 8));
}

TEST_F(LiveGroupTest, TheOthersGoOnWithoutAHumanWhoseSamplesAreKeptWhenTheyComeLater) {
  Begin({"--duration", "6", "--headless", "--on-dropout", "continue", "--dropout-after", "3"});
  lab.AwaitStored(id, 1);
  proxies[2]->Cut();
  for (const int i : {0, 1, 3}) ASSERT_TRUE(EndsWell(*captures[i]));
  const store::Trial trial = lab.Trial(id);
  EXPECT_EQ(trial.status, store::TrialStatus::kComplete);
  EXPECT_THAT(trial.reason, testing::HasSubstr("seat 3 dropped out"));
  EXPECT_EQ(StoredSteps(), 150);
  EXPECT_TRUE(lab.Verifies());

  const auto before = lab.Export(id, "csv");
  proxies[2]->Mend();
  ASSERT_TRUE(EndsWell(*captures[2]));
  EXPECT_EQ(store::Reader(lab.db()).Samples(id, 3).size(), 601);
  EXPECT_EQ(lab.Export(id, "csv").at("x7"), before.at("x7"));
  EXPECT_TRUE(lab.Verifies());
}

TEST(GroupOptionsTest, WhatMakesNoGroupIsRefused) {
  const Lab lab;
  for (const auto& [arguments, cause] : std::vector<std::pair<Arguments, std::string>>{
           {{"--humans", "30", "--preset", "clamp", "--virtual-players", "3"}, "limit of 32"},
           {{"--humans", "3", "--topology", "mesh"}, "the topologies are"},
           {{"--humans", "3", "--on-dropout", "panic"}, "--on-dropout"},
           {{"--humans", "3", "--dropout-after", "0.1"}, "from 1 to 3600 s"},
           {{"--preset", "pd-leader"}, "needs a --signature"},
           {{"--preset", "pd-follower", "--signature", lab.Movement(1), "--parameters", "ks=1e6"}, "too stiff"}}) {
    EXPECT_TRUE(FailsWith(lab.Ask(Arguments{"session", "create"} + arguments), cause));
  }
}

}  // namespace
}  // namespace mirrorlab::test
