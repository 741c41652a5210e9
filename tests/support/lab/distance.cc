#include "tests/support/lab/distance.h"

#include <thread>

#include "common/base/errors.h"
#include "common/base/units.h"
#include "tests/support/proxy/proxy.h"

namespace mirrorlab::test {

std::vector<DistantTrial> PlayAtDistances(const std::vector<Distance>& distances, double duration_s) {
  const Lab lab;
  std::vector<CreatedSession> sessions;
  std::vector<std::unique_ptr<Proxy>> proxies;
  for (const Distance& distance : distances) {
    sessions.push_back(lab.Create({"--signature", SharedPath("data/signatures/signature16.csv"), "--duration",
                                   std::to_string(duration_s), "--countdown", "3"}));
    const int64_t round_trip_ns = distance.round_trip_ms * kMillisecondNs;
    proxies.push_back(std::make_unique<Proxy>(lab.port()));
    proxies.back()->SetDelay(round_trip_ns / 2, round_trip_ns / 10, proxies.size());
  }
  std::vector<std::unique_ptr<Process>> clients;
  for (size_t i = 0; i < distances.size(); ++i) {
    const std::string& code = sessions[i].codes[0];
    clients.push_back(lab.Capture(
        code, {"--source", "replay:" + SharedPath("data/signatures/signature17.csv").string()}, proxies[i]->port()));
    clients.push_back(
        lab.Display(code, distances[i].run_ahead ? Arguments{} : Arguments{"--no-run-ahead"}, proxies[i]->port()));
  }
  for (size_t i = 0; i < distances.size(); ++i) {
    if (!distances[i].outage) continue;
    lab.AwaitStored(sessions[i].trials[0], duration_s / 3);
    proxies[i]->BlackHole();
    std::this_thread::sleep_for(std::chrono::seconds(2));
    proxies[i]->Mend();
  }
  for (const auto& client : clients) {
    if (const auto ended = EndsWell(*client, duration_s + 60); !ended) Fail("{}", ended.message());
  }

  std::vector<DistantTrial> trials;
  for (const CreatedSession& session : sessions) {
    const std::string& id = session.trials[0];
    const nlohmann::json seen = lab.Analyze(id, {"--as-seen", "1"});
    DistantTrial trial{lab.Export(id, "csv").at("x2"), lab.Trial(id).seats[0].quality, 0, seen.at("lag_fine_s"),
                       seen.at("phase_mean_rad")};
    const std::vector<double> t_s = lab.Export(id, "frames").at("t");
    for (size_t i = 1; i < t_s.size(); ++i)
      trial.longest_frame_gap_s = std::max(trial.longest_frame_gap_s, t_s[i] - t_s[i - 1]);
    trials.push_back(std::move(trial));
  }
  return trials;
}

double LargestDifference(const std::vector<double>& first, const std::vector<double>& second) {
  if (first.empty() || first.size() != second.size()) return INFINITY;
  double largest = 0;
  for (size_t i = 0; i < first.size(); ++i) {
    const double difference = std::abs(first[i] - second[i]);
    largest = std::isnan(difference) ? INFINITY : std::max(largest, difference);
  }
  return largest;
}

}  // namespace mirrorlab::test
