#pragma once

#include <string>
#include <vector>

#include "common/experiments/dyad.h"

namespace mirrorlab::experiments {

/// A dyad's simulations beside its human trials.
struct Comparison {
  struct Row {
    std::string metric;
    std::vector<double> simulated;  ///< Of the trials that have this metric, in order.
    std::vector<double> human;
  };
  std::vector<Row> rows;
  /// In how many simulations the players' velocities are closer to each other than their signatures are.
  int approached = 0;
};

/// `trial_ids` are the dyad's pairings, as RunBatch stored them.
Comparison Compare(store::Reader& reader, const Dyad& dyad, const std::vector<std::string>& trial_ids);

}  // namespace mirrorlab::experiments
