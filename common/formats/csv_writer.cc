#include "common/formats/csv_writer.h"

#include <array>
#include <charconv>
#include <cmath>

#include "common/formats/text.h"

namespace mirrorlab::formats {

CsvWriter& CsvWriter::Cell(std::string_view written) {
  row_.append(written).push_back(separator_);
  return *this;
}

CsvWriter& CsvWriter::Number(double value) {
  if (!std::isfinite(value)) return Missing();
  std::array<char, 32> digits;
  return Cell({digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr});
}

CsvWriter& CsvWriter::Integer(std::optional<int64_t> value) {
  if (!value) return Missing();
  std::array<char, 24> digits;
  return Cell({digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), *value).ptr});
}

CsvWriter& CsvWriter::Text(std::string_view text) {
  if (text.empty()) return Missing();
  const bool formula = Trim(text).find_first_of("=+-@\r\n") == 0 || text[0] == '\t';
  if (!formula && text.find_first_of(",;\t\"\r\n") == std::string_view::npos) return Cell(text);
  std::string quoted = formula ? "\"'" : "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return Cell(quoted + '"');
}

void CsvWriter::EndRow() {
  if (!row_.empty()) row_.pop_back();
  row_.push_back('\n');
  file_.Write(row_);
  row_.clear();
}

void CsvWriter::TextRow(std::span<const std::string> cells) {
  for (const std::string& cell : cells) Text(cell);
  EndRow();
}

}  // namespace mirrorlab::formats
