#pragma once

#include <vector>

#include "common/formats/toml/values.h"
#include "common/model/presets.h"

/// The values of a sweep file's keys. Each function throws LineError.
namespace mirrorlab::experiments {

using formats::Alternatives, formats::AtLineOf, formats::CheckKeys, formats::LineError;
using formats::NumberOf, formats::NumbersOf, formats::TextOf;

/// For { step = S }: all positive multiples of S that sum to 1.
std::vector<model::Weights> WeightGrid(const toml::table& table);

}  // namespace mirrorlab::experiments
