#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "common/formats/table.h"

namespace mirrorlab::formats {

/// How a table is laid out, as its first rows show.
struct Layout {
  char separator = ',';
  std::vector<std::string> names;  ///< Empty without a header.
  std::vector<std::string> units;  ///< The row below the header, if it is one of units.
  size_t header_line = 0;
  size_t width = 0;       ///< The cells in a row.
  std::string_view body;  ///< The text from the first row of numbers on.
  size_t body_line = 0;
};

/// The options matter because a row with a column that they name is the header.
/// @throws std::invalid_argument if the text has no rows of numbers.
Layout FindLayout(std::string_view text, std::string_view name, const TableOptions& options);

}  // namespace mirrorlab::formats
