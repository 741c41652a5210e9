#pragma once

#include <string>
#include <vector>

namespace mirrorlab::plot {

/// Rows of values from 0 to 1, top row first, all of one length.
using Raster = std::vector<std::vector<double>>;

enum class Palette {
  kRising,     ///< Blue to yellow, lightening evenly. NaN is white.
  kDiverging,  ///< Blue, through white at 0.5, to vermilion. NaN is grey.
};

/// A PNG data URI. @pre It has a row, and that a value.
std::string PngUri(const Raster& raster, Palette palette);

}  // namespace mirrorlab::plot
