#include "clients/cli/remote/output.h"

#include <fmt/format.h>

namespace mirrorlab::cli {

void PrintJson(const Json& json) { fmt::print("{}\n", json.dump(2, ' ', false, Json::error_handler_t::replace)); }

void PrintColumns(const std::vector<Row>& rows, const std::string& if_empty) {
  if (rows.size() < 2) return fmt::print(stderr, "{}\n", if_empty);
  const auto characters = [](const std::string& text) {
    return static_cast<size_t>(std::ranges::count_if(text, [](char byte) { return (byte & 0xc0) != 0x80; }));
  };
  std::vector<size_t> widths(rows[0].size());
  for (size_t column = 0; column < widths.size(); ++column) {
    for (size_t row = 1; row < rows.size(); ++row)
      widths[column] = std::max(widths[column], characters(rows[row][column]));
    if (widths[column] > 0) widths[column] = std::max(widths[column], characters(rows[0][column]));
  }
  for (const Row& row : rows) {
    std::string line;
    for (size_t column = 0; column < widths.size(); ++column) {
      if (widths[column] > 0) line += row[column] + std::string(widths[column] + 2 - characters(row[column]), ' ');
    }
    // Users' text must not steer the terminal.
    std::ranges::replace_if(
        line, [](unsigned char byte) { return byte < ' '; }, '?');
    fmt::print("{}\n", line.substr(0, line.find_last_not_of(' ') + 1));
  }
}

std::string ShortTime(const std::string& utc) {
  return utc.size() < 16 ? utc : utc.substr(0, 10) + " " + utc.substr(11, 5);
}

}  // namespace mirrorlab::cli
