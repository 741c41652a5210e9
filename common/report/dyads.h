#pragma once

#include <map>
#include <string>
#include <vector>

#include "common/report/wording.h"
#include "common/trials/analyzer.h"

namespace mirrorlab::report {

/// What the figures across dyads need of many joint trials, in little memory.
class Dyads {
 public:
  static constexpr size_t kMostDyads = 24;
  /// Every trial's metrics are kept, but distributions only for so many trials of a group.
  static constexpr size_t kMostDistributions = 30;
  /// Distributions are thinned to so many values, which moves an EMD by 0.0005 at most.
  static constexpr size_t kThinnedValues = 2000;

  /// A dyad's trials by one kind of players.
  struct Group {
    size_t trials = 0;
    std::map<std::string, std::vector<double>> values;  ///< By metric.
    std::vector<analysis::Distribution> phases;
    std::vector<analysis::Density> phase_densities;
  };
  /// A point of a dyad's MDS map.
  struct Profile {
    analysis::Distribution velocities;
    size_t player;
    bool signature;
    Players players;
  };
  struct Dyad {
    std::string name;
    std::map<Players, Group> groups;
    std::vector<Profile> profiles;
    std::string lab_id;
  };

  /// @pre It has two players.
  void Add(const trials::AnalyzedTrial& analyzed);

  /// In order of their first trials.
  [[nodiscard]] const std::vector<Dyad>& all() const { return dyads_; }
  /// Trials of dyads past the limit.
  [[nodiscard]] size_t left_out() const { return left_out_; }

 private:
  std::vector<Dyad> dyads_;
  size_t left_out_ = 0;
};

}  // namespace mirrorlab::report
