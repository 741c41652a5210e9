#pragma once

#include <vector>

#include "common/report/figure.h"
#include "common/trials/analyzer.h"

namespace mirrorlab::report {

/// Those of positions, velocities, MDS map, phase and coherence that the trial has the data for. Their size does not
/// grow with the trial's length.
std::vector<Figure> TrialFigures(const trials::AnalyzedTrial& analyzed, const analysis::Options& options);

}  // namespace mirrorlab::report
