#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace mirrorlab::formats {

struct TableOptions {
  std::string time_column;           ///< A name, or a number from 1. Empty: found by its name or place.
  std::vector<std::string> columns;  ///< The position columns, likewise. Empty: all that are found.
  std::optional<double> rate_hz;     ///< For a file without times.
  double range = 1.0;                ///< The track's length in the file's unit; used here only to warn.
};

struct Column {
  std::string name;
  std::vector<double> values;  ///< In the file's unit, one for each time. NaN for a lost sample.
};

/// Movement as a file has it.
struct Recording {
  std::vector<double> t_s;  ///< Strictly increasing, from 0.
  std::vector<Column> positions;
  std::vector<Column> velocities;
  bool synthetic = false;  ///< A comment above the header says "synthetic".
  std::vector<std::string> warnings;
};

/// The one reader of users' tables; docs/files.md lists what it takes.
/// @throws std::invalid_argument naming the file, the line and the cause.
Recording ReadTable(const std::filesystem::path& file, const TableOptions& options = {});

}  // namespace mirrorlab::formats
