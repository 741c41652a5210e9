#pragma once

#include <filesystem>
#include <string>

#include "common/experiments/sweep.h"

namespace mirrorlab::experiments {

/// Reads a sweep's TOML file (docs/experiments.md) and the files that it names, which are relative to its folder, and
/// checks every trial.
/// @throws std::invalid_argument naming the file, the line and the cause.
Sweep ReadSweep(const std::filesystem::path& file);

/// The same, for the bytes that such a file would hold.
Sweep ParseSweep(std::string bytes, const std::filesystem::path& file);

}  // namespace mirrorlab::experiments
