#pragma once

#include <optional>
#include <span>
#include <vector>

#include "common/analysis/distribution.h"
#include "common/analysis/synchrony.h"

namespace mirrorlab::analysis {

/// The synchrony of players who did the same task but never met.
struct Chance {
  Distribution group;     ///< The mean rho of each surrogate group. Never empty.
  Distribution pairwise;  ///< The synchrony of each surrogate pair. Never empty.
  size_t trials = 0;      ///< That they were drawn from.
  /// There were fewer trials than members, so members of one trial were used together, shifted in time.
  bool shifted = false;
};

/// (1 + the surrogates at least as high) / (1 + the surrogates): one-sided, and never 0.
double PValue(const Distribution& surrogates, double observed);

/// The phases of several trials with the same seats, thinned to 25 Hz.
class SurrogatePool {
 public:
  static constexpr size_t kMostTrials = 40;

  /// @pre Not full; every trial has as many members, two or more.
  void Add(std::span<const Phases> members);
  [[nodiscard]] bool full() const;

  /// Up to `count` different groups and pairs. A surrogate takes each seat from another trial, at the same trial time,
  /// over the first `times` times at 100 Hz. Empty unless two trials have 80% of that. The draw is always the same.
  [[nodiscard]] std::optional<Chance> Draw(size_t times, int count) const;

 private:
  std::vector<std::vector<Phases>> trials_;
  size_t values_ = 0;
};

}  // namespace mirrorlab::analysis
