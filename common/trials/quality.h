#pragma once

#include <map>
#include <string>
#include <vector>

#include "common/store/reader.h"

namespace mirrorlab::trials {

/// How well a live trial was captured, carried and drawn: SeatInfo::quality for each seat, as docs/timing.md defines
/// it. The figures of a display that only watched go to seat 1.
std::vector<std::map<std::string, double>> MeasureQuality(store::Reader& reader, const store::Trial& trial);

}  // namespace mirrorlab::trials
