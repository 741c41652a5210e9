// The table of docs/timing.md: one real recording at four distances, with and without running ahead.

#include <fmt/core.h>

#include "tests/support/lab/distance.h"

int main() try {
  using namespace mirrorlab::test;
  if (!std::filesystem::exists(SharedPath("data"))) return std::puts("skipped: the recordings are absent") < 0 ? 1 : 0;
  std::vector<Distance> distances;
  for (const bool ahead : {true, false}) {
    for (const int round_trip_ms : {0, 50, 150, 300}) distances.push_back({round_trip_ms, ahead});
    distances.push_back({150, ahead, ahead});
  }
  distances.pop_back();
  const std::vector<DistantTrial> trials = PlayAtDistances(distances, 59.84);
  fmt::print(
      "round trip  ahead  outage  stored, against local  drawn error  seen lag (s)  seen phase (rad)  longest frame "
      "(ms)\n");
  for (size_t i = 0; i < trials.size(); ++i) {
    const DistantTrial& trial = trials[i];
    fmt::print("{:7} ms  {:5}  {:6}  {:21.1e}  {:11.1e}  {:12.4f}  {:16.4f}  {:18.0f}\n", distances[i].round_trip_ms,
               distances[i].run_ahead, distances[i].outage, LargestDifference(trial.stored_x, trials[0].stored_x),
               trial.quality.at("drawn_error_rms"), trial.seen_lag_s, trial.seen_phase_rad,
               1e3 * trial.longest_frame_gap_s);
  }
  std::puts(
      "targets, running ahead: stored 1e-9; drawn 0.005; lag within 0.005 s and phase within 0.01 rad of the first "
      "row");
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
