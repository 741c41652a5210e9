#include "clients/cli/table_options/table_options.h"

#include <CLI/CLI.hpp>

namespace mirrorlab::cli {

void AddTableOptions(CLI::App& command, formats::TableOptions& options) {
  const auto add = [&](const char* name, auto& value, const char* type, const char* help) {
    return command.add_option(name, value, help)->type_name(type)->group("Reading files");
  };
  add("--column", options.columns, "NAME", "A position column, by name or by number from 1; once for each player")
      ->allow_extra_args(false);
  add("--time-column", options.time_column, "NAME", "The time column, if it is not named t or time");
  add("--time-unit", options.time_unit, "UNIT", "s, ms, us, ns or min, if the file does not say and it is not s");
  add("--rate", options.rate_hz, "HZ", "Samples a second, for a file without times");
  add("--range", options.range, "L", "The track's length in the file's unit, such as 600 for mm (default 1)");
}

}  // namespace mirrorlab::cli
