#pragma once

#include <filesystem>
#include <vector>

#include "common/store/reader.h"

namespace mirrorlab::exchange {

/// A Motion-BIDS data set, as docs/files.md describes it. Only one trial is in memory at a time.
void WriteBids(store::Reader& reader, const std::vector<store::Trial>& trials, const std::filesystem::path& out);

}  // namespace mirrorlab::exchange
