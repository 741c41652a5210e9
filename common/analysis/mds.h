#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "common/analysis/distribution.h"

namespace mirrorlab::analysis {

/// Square and symmetric, with zeros on its diagonal.
using Distances = std::vector<std::vector<double>>;

/// The EMD between each two velocity distributions. @pre None is empty.
Distances EmdMatrix(std::span<const Distribution> velocities, std::optional<int> bins = {});

struct MdsMap {
  std::vector<std::array<double, 2>> points;  ///< Mirrored so that the first has no positive coordinate.
  /// The two largest eigenvalues' share of all the positive ones; empty if every distance is 0.
  std::optional<double> explained_share;
};

/// Classical (Torgerson) multidimensional scaling to two dimensions.
MdsMap Mds(const Distances& distances);

}  // namespace mirrorlab::analysis
