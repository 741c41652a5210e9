#pragma once

#include <string>
#include <vector>

namespace mirrorlab::plot {

/// Rows of values from 0 to 1, top row first, all of one length. NaN is drawn white.
using Raster = std::vector<std::vector<double>>;

/// A PNG data URI, in a blue to yellow scale that lightens evenly. @pre It has a row, and that a value.
std::string PngUri(const Raster& raster);

}  // namespace mirrorlab::plot
