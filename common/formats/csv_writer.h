#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "common/formats/atomic_file.h"

namespace mirrorlab::formats {

/// Writes a table cell by cell: `csv.Number(t).Text(name).EndRow()`.
class CsvWriter {
 public:
  /// `file` must outlive the writer. `missing` is written for a value that is absent or not finite.
  explicit CsvWriter(AtomicFile& file, char separator = ',', std::string_view missing = "")
      : file_(file), separator_(separator), missing_(missing) {}

  /// With the fewest digits that read back exactly.
  CsvWriter& Number(double value);
  CsvWriter& Number(std::optional<double> value) { return value ? Number(*value) : Missing(); }
  CsvWriter& Integer(std::optional<int64_t> value);
  /// Quoted where needed. Text that a spreadsheet would run as a formula gets an apostrophe in front.
  CsvWriter& Text(std::string_view text);
  CsvWriter& Missing() { return Cell(missing_); }
  void EndRow();

  /// A whole row of text, such as the header.
  void TextRow(std::span<const std::string> cells);
  void TextRow(std::initializer_list<std::string> cells) { TextRow(std::span(cells.begin(), cells.size())); }

 private:
  CsvWriter& Cell(std::string_view written);

  AtomicFile& file_;
  char separator_;
  std::string missing_;
  std::string row_;  ///< Each cell so far, with a separator after it.
};

}  // namespace mirrorlab::formats
