#pragma once

#include <vector>

#include "common/report/figure.h"
#include "common/trials/analyzer.h"

namespace mirrorlab::report {

/// Those of the seats' movement, synchrony over time, the pairs' matrices and chance that the group has the data for.
std::vector<Figure> GroupFigures(const trials::AnalyzedTrial& analyzed);

/// Synchrony against its surrogates. @pre The group has a chance.
Figure ChanceFigure(const analysis::Group& group);

/// What a figure of several groups needs of each.
struct GroupSummary {
  double synchrony = 0.0;
  std::optional<std::array<double, 2>> chance;  ///< The 5th and the 95th percentile.
};

/// @pre There is one.
Figure GroupsFigure(const std::vector<GroupSummary>& groups);

}  // namespace mirrorlab::report
