#pragma once

#include "common/formats/table.h"

namespace CLI {
class App;
}

namespace mirrorlab::cli {

/// Adds --column, --time-column, --time-unit, --rate and --range. `options` must outlive the parsing.
void AddTableOptions(CLI::App& command, formats::TableOptions& options);

}  // namespace mirrorlab::cli
