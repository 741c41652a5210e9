#pragma once

#include <vector>

#include "common/report/figure.h"
#include "common/report/profile_set.h"

namespace mirrorlab::report {

/// The MDS map and the EMD matrix of several solos; nothing for fewer than two.
std::vector<Figure> SoloFigures(const ProfileSet& solos, const analysis::Options& options);

}  // namespace mirrorlab::report
