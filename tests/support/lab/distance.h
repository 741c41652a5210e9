#pragma once

#include "tests/support/lab/lab.h"

namespace mirrorlab::test {

struct Distance {
  int round_trip_ms = 0;  ///< With a jitter of a tenth of it each way.
  bool run_ahead = true;
  bool outage = false;  ///< The link is a black hole for two seconds, a third of the way through.
};

struct DistantTrial {
  std::vector<double> stored_x;  ///< The virtual player's.
  std::map<std::string, double> quality;
  double longest_frame_gap_s = 0;
  double seen_lag_s = 0;
  double seen_phase_rad = 0;
};

/// Replays signature17 against the improviser with signature16 at each distance, all at once, through real proxies.
std::vector<DistantTrial> PlayAtDistances(const std::vector<Distance>& distances, double duration_s);

double LargestDifference(const std::vector<double>& first, const std::vector<double>& second);

}  // namespace mirrorlab::test
