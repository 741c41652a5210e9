#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "common/analysis/distribution.h"
#include "common/trials/analyzer.h"

namespace mirrorlab::report {

/// The velocity distributions of many players, for an EMD matrix and its map. The vectors have one length.
struct ProfileSet {
  std::vector<std::string> names;  ///< The trial's id, and the seat unless it is a solo.
  std::vector<std::string> participants;
  std::vector<analysis::Distribution> velocities;

  /// Adds each player whose movement is usable and not motionless. Returns why one was left out, if any was.
  std::string Add(const trials::AnalyzedTrial& analyzed);

  [[nodiscard]] size_t size() const { return names.size(); }
};

}  // namespace mirrorlab::report
