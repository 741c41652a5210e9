#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

namespace mirrorlab::formats {

/// Splits UTF-8 text into rows of cells. The separator ' ' stands for any run of spaces and tabs.
class RowScanner {
 public:
  /// The cells point into `text`, which must outlive them.
  RowScanner(std::string_view text, char separator, size_t first_line = 1)
      : rest_(text), separator_(separator), next_line_(first_line) {}

  /// Goes on in a text that follows the one before.
  void Continue(std::string_view text) { rest_ = text; }

  /// Moves to the next row. False at the end.
  bool Next();

  /// The quick way through a clean table: moves past the next row if it is exactly so many numbers with decimal points
  /// and single separators. Of the accessors below, only line() then refers to it.
  bool NextIfPlainNumbers(std::span<double> numbers);

  /// Trimmed, without their outer quotes, and without the empty cells at the row's end.
  [[nodiscard]] const std::vector<std::string_view>& cells() const { return cells_; }
  /// How many cells the row had with those empty ones.
  [[nodiscard]] size_t written_cells() const { return written_cells_; }
  /// The row as it stands in the text, with its line ending.
  [[nodiscard]] std::string_view text() const { return row_; }
  [[nodiscard]] size_t line() const { return line_; }

 private:
  [[nodiscard]] bool EndsCell(char c) const;
  void SkipPadding();
  bool TakeQuotedCell();
  void TakePlainCell();

  std::string_view rest_;
  char separator_;
  size_t next_line_;
  size_t line_ = 0;
  size_t written_cells_ = 0;
  std::string_view row_;
  std::vector<std::string_view> cells_;
};

struct CellValue {
  enum class Kind { kNumber, kLost, kText };
  Kind kind = Kind::kText;
  double number = 0.0;    ///< Finite for a number, NaN where lost.
  char decimal_mark = 0;  ///< '.' or ',', if the number has one.
};

CellValue ParseCell(std::string_view cell);

/// A number's value with more digits than a double has. @pre ParseCell finds a number in it.
long double PreciseNumber(std::string_view cell);

/// The length of the #, % or // that makes a row a comment, or 0. A spreadsheet's #N/A or #REF! is no comment.
size_t CommentMarkLength(std::string_view first_cell);

}  // namespace mirrorlab::formats
