#pragma once

#include <CLI/CLI.hpp>
#include <string>
#include <vector>

#include "common/store/reader.h"

namespace mirrorlab::cli {

/// The help's heading over these options, and their group in CLI11.
inline constexpr const char* kFilterGroup = "Which trials (all, if none is given)";

/// Adds --trial, --session, --participant, --dyad, --experiment, --kind, --origin, --status and --limit.
/// Parsing fills in `filter`, which must outlive it.
void AddFilterOptions(CLI::App& command, store::TrialFilter& filter);

/// The ids of the trials that match, oldest first. @throws std::invalid_argument if a --trial does not exist.
std::vector<std::string> MatchingIds(store::Reader& reader, const store::TrialFilter& filter);

}  // namespace mirrorlab::cli
