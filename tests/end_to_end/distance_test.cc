#include "tests/support/lab/distance.h"

#include <gmock/gmock.h>

#include "common/base/units.h"
#include "tests/support/proxy/proxy.h"

namespace mirrorlab::test {
namespace {

TEST(DistanceTest, ARemoteTrialIsTheSameExperimentAsALocalOne) {
  MIRRORLAB_NEEDS_SHARED();
  const std::vector<Distance> distances = {{0},         {50}, {150}, {300}, {.round_trip_ms = 150, .outage = true},
                                           {150, false}};
  const std::vector<DistantTrial> trials = PlayAtDistances(distances, 40);
  for (size_t i = 0; i < trials.size(); ++i) {
    SCOPED_TRACE(i);
    const DistantTrial& trial = trials[i];
    EXPECT_LT(LargestDifference(trial.stored_x, trials[0].stored_x), 1e-9);
    EXPECT_EQ(trial.quality.at("outages"), distances[i].outage ? 1 : 0);
    EXPECT_GE(trial.quality.at("round_trip_ms"), 0.8 * distances[i].round_trip_ms);
    if (!distances[i].run_ahead) {
      EXPECT_GT(trial.seen_lag_s - trials[0].seen_lag_s, 0.05) << "the comparison can tell the difference";
      continue;
    }
    EXPECT_LT(trial.quality.at("drawn_error_rms"), 0.005);
    EXPECT_LT(trial.longest_frame_gap_s, 1) << "half of the outage";
    EXPECT_NEAR(trial.seen_lag_s, trials[0].seen_lag_s, 0.005);
    EXPECT_NEAR(trial.seen_phase_rad, trials[0].seen_phase_rad, 0.01);
  }
}

TEST(DistanceTest, StationsWithWrongClocksAlignWithinTwoMilliseconds) {
  const Lab lab;
  const CreatedSession session = lab.Create({"--humans", "2", "--duration", "30", "--headless", "--countdown", "3"});
  const std::array<double, 2> offsets_s = {3600, 8 * 3600};
  const std::array<double, 2> drifts = {50e-6, -50e-6};
  std::vector<std::unique_ptr<Proxy>> proxies;
  std::vector<std::unique_ptr<Process>> clients;
  for (const int i : {0, 1}) {
    proxies.push_back(std::make_unique<Proxy>(lab.port()));
    proxies[i]->SetDelay(75 * kMillisecondNs, 2 * kMillisecondNs, i);
    clients.push_back(lab.Capture(session.codes[i], {"--source", "replay:" + lab.Movement(1)}, proxies[i]->port(),
                                  WithFaults({{"MIRRORLAB_TEST_CLOCK_OFFSET_S", std::to_string(offsets_s[i])},
                                              {"MIRRORLAB_TEST_CLOCK_PPM", std::to_string(1e6 * drifts[i])},
                                              {"MIRRORLAB_TEST_WALL_FILE", lab.folder / "wall"}})));
  }
  lab.AwaitStored(session.trials[0], 5);
  WriteFile(lab.folder / "wall", "-7200");
  for (const auto& client : clients) ASSERT_TRUE(EndsWell(*client));

  // When each trial time really was, from the raw stamps and the clocks' known errors.
  std::array<std::vector<double>, 2> true_s;
  for (const int i : {0, 1}) {
    store::Reader(lab.db()).ForEachSample(session.trials[0], i + 1, [&](const store::RawSample& row) {
      true_s[i].push_back((ToSeconds(row.station_ns.value()) - offsets_s[i]) / (1 + drifts[i]));
    });
  }
  ASSERT_EQ(true_s[0].size(), 3001);
  std::printf("aligned within %.2f ms\n", 1e3 * LargestDifference(true_s[0], true_s[1]));
  EXPECT_LT(LargestDifference(true_s[0], true_s[1]), 0.002);
  EXPECT_GT(store::Reader(lab.db()).connection().Integer("SELECT count(*) FROM clock_offsets"), 20);
}

TEST(DistanceTest, ARealDyadPlayedFromTwoDistancesGivesItsReferenceFigures) {
  MIRRORLAB_NEEDS_SHARED();
  const std::string file = "data/dyads/antiphase_syn_2.csv";
  const Lab lab;
  const CreatedSession session = lab.Create(
      {"--humans", "2", "--leader", "2", "--duration", "29.99", "--presentation-delay", "0.25", "--countdown", "3"});
  std::vector<std::unique_ptr<Proxy>> proxies;
  std::vector<std::unique_ptr<Process>> clients;
  for (const int i : {0, 1}) {
    proxies.push_back(std::make_unique<Proxy>(lab.port()));
    proxies[i]->SetDelay((10 + 90 * i) * kMillisecondNs, 5 * kMillisecondNs, i);
    clients.push_back(lab.Display(
        session.codes[i],
        {"--source", "replay:" + SharedPath(file).string(), "--column", i == 0 ? "x1_mm" : "x2_mm", "--range", "1000"},
        proxies[i]->port()));
  }
  for (const auto& client : clients) ASSERT_TRUE(EndsWell(*client));

  const nlohmann::json expected = nlohmann::json::parse(ReadFile(SharedPath("reference/dyad_metrics.json"))).at(file);
  const nlohmann::json got = lab.Analyze(session.trials[0]);
  for (const auto& [name, tolerance] : std::map<std::string, double>{{"rms_position_error", 1e-4},
                                                                     {"velocity_emd", 1e-4},
                                                                     {"phase_mean_rad", 0.01},
                                                                     {"phase_locking", 0.01},
                                                                     {"lag_s", 1e-12}}) {
    EXPECT_NEAR(got.at(name), expected.at(name), tolerance) << name;
  }
  for (const store::SeatInfo& seat : lab.Trial(session.trials[0]).seats)
    EXPECT_NEAR(seat.quality.at("partner_age_ms"), 250, 5);
}

TEST(DistanceTest, ADisplayWithoutItsCaptureClientAtHandFallsBackOnTheServer) {
  const Lab lab;
  const CreatedSession session = lab.Create({"--signature", lab.Movement(1), "--duration", "4"});
  const auto display = lab.Display(session.codes[0], {"--photodiode", "--no-local-link"});
  ASSERT_TRUE(EndsWell(*lab.Capture(session.codes[0], {"--source", "replay:" + lab.Movement(2)})));
  ASSERT_TRUE(EndsWell(*display));
  const auto frames = lab.Export(session.trials[0], "frames");
  const auto states = lab.Export(session.trials[0], "csv");
  for (const char* seat : {"x1", "x2"})
    EXPECT_NEAR(std::ranges::max(frames.at(seat)), std::ranges::max(states.at(seat)), 0.05);
  EXPECT_EQ(store::Reader(lab.db()).connection().Integer(
                "SELECT count(*) FROM events WHERE kind = 'flash' AND detail = 'stop'"),
            1);
}

}  // namespace
}  // namespace mirrorlab::test
