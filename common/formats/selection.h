#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/formats/layout.h"
#include "common/formats/table.h"

namespace mirrorlab::formats {

/// The columns to read, counted from 0, with players in order.
struct Selection {
  std::optional<size_t> time;
  double time_units_per_s = 1.0;
  std::vector<size_t> positions;
  std::vector<size_t> velocities;
  std::vector<std::string> warnings;
};

/// @throws std::invalid_argument if a column is missing or ambiguous.
Selection SelectColumns(const Layout& layout, std::string_view name, const TableOptions& options);

/// A column's heading, or "column 3" where it has none.
std::string ColumnName(const Layout& layout, size_t column);

}  // namespace mirrorlab::formats
