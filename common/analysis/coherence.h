#pragma once

#include <span>
#include <vector>

#include "common/analysis/series.h"

namespace mirrorlab::analysis {

/// One scale of the wavelet coherence, with a value for each sample that was asked for.
struct CoherenceRow {
  double period_s = 0.0;
  std::vector<double> squared;    ///< R^2, and 0 where there is no power.
  std::vector<double> phase_rad;  ///< Positive where the first player leads.
};

/// The wavelet coherence at some samples, for every scale from a period upwards.
/// @pre Both series are on one grid, of ten samples or more, which holds the samples asked for.
std::vector<CoherenceRow> Coherence(const Series& first, const Series& second, std::span<const size_t> samples,
                                    double shortest_period_s);

}  // namespace mirrorlab::analysis
