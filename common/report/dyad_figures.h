#pragma once

#include <vector>

#include "common/report/dyads.h"
#include "common/report/figure.h"

namespace mirrorlab::report {

/// Virtual pairs against human trials, dyad by dyad: position error, velocity EMDs, MDS maps, phase distributions and
/// their EMDs. A figure without data is left out.
std::vector<Figure> DyadFigures(const Dyads& dyads, const analysis::Options& options);

}  // namespace mirrorlab::report
