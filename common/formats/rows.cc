#include "common/formats/rows.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <string>

#include "common/formats/text.h"

namespace mirrorlab::formats {
namespace {

template <typename Real>
bool ParseWhole(std::string_view text, Real& value) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size() && std::isfinite(value);
}

/// Drops the marks between thousands where they cannot be decimal marks: in 1,234.5 and 1 234, but not in 1,234.
std::string Ungrouped(std::string_view cell) {
  const size_t start = cell.find_first_of("0123456789");
  const size_t end = cell.find_first_not_of("0123456789", start);
  if (end == std::string_view::npos || end - start > 3 || cell[start] == '0') return std::string(cell);
  for (const std::string_view mark : {",", ".", " ", "'", "\u00A0", "\u202F"}) {
    std::string digits(cell.substr(0, end));
    std::string_view rest = cell.substr(end);
    while (rest.starts_with(mark) && rest.size() >= mark.size() + 3 &&
           std::ranges::all_of(rest.substr(mark.size(), 3), IsDigit)) {
      digits += rest.substr(mark.size(), 3);
      rest.remove_prefix(mark.size() + 3);
    }
    const bool fraction_follows = (rest.starts_with('.') || rest.starts_with(',')) && !rest.starts_with(mark);
    if (digits.size() > end && (fraction_follows || (rest.empty() && mark != "," && mark != ".")))
      return digits.append(rest);
  }
  return std::string(cell);
}

/// A number as from_chars wants it: with a decimal point, no plus sign and an ASCII minus.
std::string PlainSpelling(std::string_view cell) {
  constexpr std::string_view kTypographicMinus = "\xE2\x88\x92";
  std::string plain = Ungrouped(cell);
  if (cell.starts_with(kTypographicMinus)) plain.replace(0, kTypographicMinus.size(), "-");
  if (cell.starts_with('+') && !cell.starts_with("+-")) plain.erase(0, 1);
  std::ranges::replace(plain, ',', '.');
  return plain;
}

bool MeansLost(std::string_view cell) {
  constexpr std::array<std::string_view, 9> kWords = {"", "nan", "-nan", "na", "n/a", "#n/a", "<na>", "null", "none"};
  return cell.size() <= 4 && std::ranges::find(kWords, Lower(cell)) != kWords.end();
}

}  // namespace

bool RowScanner::EndsCell(char c) const {
  return c == separator_ || c == '\n' || c == '\r' || (separator_ == ' ' && c == '\t');
}

void RowScanner::SkipPadding() {
  while (!rest_.empty() && (rest_[0] == ' ' || (rest_[0] == '\t' && separator_ != '\t'))) rest_.remove_prefix(1);
}

bool RowScanner::TakeQuotedCell() {
  if (!rest_.starts_with('"')) return false;
  size_t close = rest_.find('"', 1);
  while (close != std::string_view::npos && rest_.substr(close).starts_with("\"\"")) close = rest_.find('"', close + 2);
  if (close == std::string_view::npos) return false;
  size_t after = close + 1;
  while (after < rest_.size() && rest_[after] == ' ' && separator_ != ' ') ++after;
  if (after < rest_.size() && !EndsCell(rest_[after])) return false;
  const std::string_view inside = rest_.substr(1, close - 1);
  next_line_ += std::ranges::count(inside, '\n');
  cells_.push_back(Trim(inside));
  rest_.remove_prefix(after);
  return true;
}

void RowScanner::TakePlainCell() {
  size_t length = 0;
  // Signs, points and digits lie between ',' and ';' in ASCII, where no separator does.
  while (length < rest_.size() && ((rest_[length] > ',' && rest_[length] < ';') || !EndsCell(rest_[length]))) ++length;
  cells_.push_back(Trim(rest_.substr(0, length)));
  rest_.remove_prefix(length);
}

bool RowScanner::Next() {
  if (rest_.empty()) return false;
  row_ = rest_;
  line_ = next_line_++;
  cells_.clear();
  while (true) {
    SkipPadding();
    if (!TakeQuotedCell()) TakePlainCell();
    if (rest_.empty() || rest_[0] == '\n' || rest_[0] == '\r') break;
    rest_.remove_prefix(1);
  }
  // Python's csv module on Windows ends lines with \r\r\n.
  if (!rest_.empty()) rest_.remove_prefix(rest_.starts_with("\r\r\n") ? 3 : rest_.starts_with("\r\n") ? 2 : 1);
  row_.remove_suffix(rest_.size());
  written_cells_ = cells_.size();
  while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
  if (separator_ == ' ') written_cells_ = cells_.size();
  return true;
}

bool RowScanner::NextIfPlainNumbers(std::span<double> numbers) {
  const char* at = rest_.data();
  const char* const end = at + rest_.size();
  const auto skip = [&](char c) {
    const bool found = at != end && *at == c;
    if (found) ++at;
    return found;
  };
  bool separated = true;
  for (double& number : numbers) {
    const auto [after, error] = std::from_chars(at, end, number);
    if (!separated || error != std::errc() || !std::isfinite(number)) return false;
    at = after;
    separated = skip(separator_);
  }
  skip('\r');
  if (!skip('\n')) return false;
  rest_ = {at, end};
  line_ = next_line_++;
  return true;
}

CellValue ParseCell(std::string_view cell) {
  CellValue value{.kind = CellValue::Kind::kNumber};
  if (ParseWhole(cell, value.number)) {
    if (cell.find('.') != std::string_view::npos) value.decimal_mark = '.';
    return value;
  }
  if (ParseWhole(PlainSpelling(cell), value.number)) {
    if (const size_t mark = cell.find_last_of(".,"); mark != std::string_view::npos) value.decimal_mark = cell[mark];
    return value;
  }
  if (MeansLost(cell)) return {.kind = CellValue::Kind::kLost, .number = std::numeric_limits<double>::quiet_NaN()};
  return {};
}

long double PreciseNumber(std::string_view cell) {
  long double value = 0;
  ParseWhole(PlainSpelling(cell), value);
  return value;
}

size_t CommentMarkLength(std::string_view first_cell) {
  if (first_cell.starts_with("//")) return 2;
  if (first_cell.starts_with('%')) return 1;
  if (!first_cell.starts_with('#') || MeansLost(first_cell)) return 0;
  const bool spreadsheet_error =
      (first_cell.ends_with('!') || first_cell.ends_with('?')) && first_cell.find(' ') == std::string_view::npos;
  return spreadsheet_error ? 0 : 1;
}

}  // namespace mirrorlab::formats
