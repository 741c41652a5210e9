#pragma once

#include "common/analysis/phase.h"
#include "common/report/figure.h"

namespace mirrorlab::report {

/// The coherence map with its cone of influence, phase arrows and the phase band. @pre The pair has a phase.
Figure CoherenceFigure(const analysis::Series& first, const analysis::Series& second, const analysis::PhaseBand& band);

}  // namespace mirrorlab::report
