#pragma once

#include "clients/cli/analysis/analyze.h"

namespace mirrorlab::cli {

/// Has the server do the work, and writes what it sends where `--db` would have.
void AnalyzeOnServer(const AnalyzeRequest& request, const std::map<int, std::string>& own_signatures);

}  // namespace mirrorlab::cli
