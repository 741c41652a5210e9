#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mirrorlab::formats {

/// The longest recording that is read: well within what 64 bits of nanoseconds hold.
inline constexpr double kLongestSpanS = 1e9;

struct TableOptions {
  std::string time_column;           ///< A name, or a number from 1. Empty: found by its name or place.
  std::vector<std::string> columns;  ///< The position columns, likewise. Empty: all that are found.
  std::optional<double> rate_hz;     ///< For a file without times.
  double range = 1.0;                ///< The track's length in the file's unit; used here only to warn.
  std::string time_unit;             ///< s, ms, us, ns or min. Empty: as the file says, otherwise seconds.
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

/// The same for a file's bytes. `name` stands for the file in messages.
Recording ParseTable(std::string bytes, const std::string& name, const TableOptions& options = {});

/// @throws std::invalid_argument unless the rate and the range are positive numbers and the time unit is known.
void Validate(const TableOptions& options);

/// Adds a warning if samples are a second or more apart, or a position is over a track's length from the middle.
void WarnOfUnlikelyUnits(Recording& recording, std::string_view name, const TableOptions& options);

}  // namespace mirrorlab::formats
