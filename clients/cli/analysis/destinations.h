#pragma once

#include "clients/cli/analysis/analyze.h"

namespace mirrorlab::cli {

/// The request's outputs, with the table's form settled. `single` is for exactly one trial that was asked for by name.
/// @throws std::invalid_argument if an output would replace an input or another output.
outputs::Wanted Destinations(const AnalyzeRequest& request, bool single);

}  // namespace mirrorlab::cli
