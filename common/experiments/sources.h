#pragma once

#include <filesystem>
#include <vector>

#include "common/experiments/simulation.h"
#include "common/formats/table.h"

namespace mirrorlab::experiments {

/// Both throw std::invalid_argument naming the file and the cause.
Source SignatureSource(const std::filesystem::path& file, const formats::TableOptions& options);
/// One for each position column, and so at least one.
std::vector<Source> RecordingSources(const std::filesystem::path& file, const formats::TableOptions& options);

}  // namespace mirrorlab::experiments
