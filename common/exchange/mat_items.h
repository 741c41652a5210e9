#pragma once

#include <vector>

#include "common/exchange/mat_series.h"

namespace mirrorlab::exchange {

/// The movement in a MAT file, or in the part of it that the source names: at least one item.
/// @throws std::invalid_argument, listing what the file holds if nothing in it fits.
std::vector<Item> MatItems(const formats::MatValue& root, const MatContext& context);

}  // namespace mirrorlab::exchange
