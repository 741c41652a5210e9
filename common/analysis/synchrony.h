#pragma once

#include <optional>
#include <span>
#include <vector>

#include "common/analysis/fourier.h"
#include "common/analysis/series.h"

/// Synchrony from Hilbert phases, of two players and of a group.
namespace mirrorlab::analysis {

/// exp(i theta) at each time of a series, and 0 where there is no phase.
using Phases = std::vector<Complex>;

/// The angle of the analytic signal of each position less its mean, as `hilbert` gives it in SciPy and MATLAB. A gap
/// counts as rest at the mean, and has no phase. @pre All are on one grid, which is not empty.
std::vector<Phases> HilbertPhases(std::span<const Series> positions);

/// |mean of exp(i (theta_1 - theta_2))| over the times at which both have a phase; empty if there are none.
std::optional<double> PairwiseSynchrony(std::span<const Complex> first, std::span<const Complex> second);

/// With q = arg sum exp(i theta_k) and phi_k = theta_k - q. Only times at which every member has a phase count, since
/// chance depends on the size of the group.
struct ClusterPhase {
  std::vector<std::optional<double>> rho;  ///< |mean over k of exp(i (phi_k - circular mean of phi_k))|
  std::vector<Complex> centre;             ///< The mean of exp(i theta_k): its angle is q, and near 0 q means nothing.
  std::vector<Complex> members;            ///< For each, the mean of exp(i phi_k). A positive angle is ahead of q.
  size_t times = 0;                        ///< How many have a rho. The two means are 0 if none has.
  double mean_rho = 0.0;
  double mean_strength = 0.0;  ///< Of |centre|, which is Kuramoto's order parameter.
};

/// @pre There is a member, and all are equally long.
ClusterPhase ClusterPhaseOf(std::span<const std::span<const Complex>> members);

}  // namespace mirrorlab::analysis
