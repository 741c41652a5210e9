#pragma once

#include <optional>
#include <vector>

#include "common/analysis/distribution.h"
#include "common/analysis/fourier.h"
#include "common/analysis/series.h"

namespace mirrorlab::analysis {

/// The scales whose Fourier frequencies lie in this band give the phase. The paper's cut-off is 1 Hz.
struct PhaseBand {
  double low_hz = 0.0;
  double high_hz = 1.0;
};

/// @throws std::invalid_argument unless 0 <= low < high <= 50 Hz, with a scale between them.
void Validate(const PhaseBand& band);

/// Positive where the first player leads.
struct RelativePhase {
  std::vector<Complex> directions;  ///< exp(i phase), at each time that has a phase, from the ends inwards.
  double mean_rad = 0.0;            ///< The angle of their mean,
  double locking = 0.0;             ///< and its length.
  double power_outside_band = 0.0;  ///< As a share of both players' power.
};

/// At each time, the angle of the smoothed cross-wavelet transform, summed over the band's scales that are clear of
/// both ends. Empty if no tracked time has such a scale. @pre Both are on one grid, of ten samples or more.
std::optional<RelativePhase> PhaseBetween(const Series& first, const Series& second, const PhaseBand& band = {});

Distribution PhaseDistribution(const RelativePhase& phase);

}  // namespace mirrorlab::analysis
