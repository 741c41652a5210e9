#pragma once

#include <filesystem>
#include <vector>

#include "common/store/reader.h"

namespace mirrorlab::exchange {

/// A struct for each trial, named `trial` if there is one and otherwise trial1, trial2 and so on, with leading zeros.
/// Only one trial is in memory at a time.
void WriteMat(store::Reader& reader, const std::vector<store::Trial>& trials, const std::filesystem::path& out);

}  // namespace mirrorlab::exchange
