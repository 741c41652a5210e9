#include "common/formats/layout.h"

#include <algorithm>
#include <optional>
#include <span>

#include "common/base/errors.h"
#include "common/formats/headings.h"
#include "common/formats/rows.h"
#include "common/formats/text.h"

namespace mirrorlab::formats {
namespace {

constexpr size_t kOpeningRows = 500;
constexpr size_t kMostColumns = 16'384;  // As in a spreadsheet.

struct OpeningRow {
  std::vector<std::string_view> cells;  ///< Without a comment's mark.
  std::string_view text;
  size_t line = 0;
  size_t written_cells = 0;
  bool comment = false;
  size_t numbers = 0;
  size_t words = 0;
  size_t digits = 0;  ///< In the cells that are numbers.
};

/// The first rows that are not empty.
std::vector<OpeningRow> OpeningRows(std::string_view text, char separator) {
  std::vector<OpeningRow> rows;
  for (RowScanner scanner(text, separator); rows.size() < kOpeningRows && scanner.Next();) {
    if (scanner.cells().empty() || scanner.cells().size() > kMostColumns) continue;
    OpeningRow row{scanner.cells(), scanner.text(), scanner.line(), scanner.written_cells()};
    if (const size_t mark = CommentMarkLength(row.cells[0]); mark > 0) {
      row.comment = true;
      row.cells[0] = Trim(row.cells[0].substr(mark));
      if (separator == ' ' && row.cells[0].empty()) row.cells.erase(row.cells.begin());
    }
    for (const std::string_view cell : row.cells) {
      const CellValue::Kind kind = ParseCell(cell).kind;
      if (kind == CellValue::Kind::kText) ++row.words;
      if (kind != CellValue::Kind::kNumber || row.comment) continue;
      ++row.numbers;
      row.digits += std::ranges::count_if(cell, IsDigit);
    }
    // However long the hand is lost at the start, the opening must reach some numbers.
    const auto all_lost = [](const OpeningRow& some) { return !some.comment && some.numbers + some.words == 0; };
    if (rows.empty() || !all_lost(row) || !all_lost(rows.back())) rows.push_back(std::move(row));
  }
  return rows;
}

/// The separator that leaves the most digits in cells that are numbers. A wrong one cuts through numbers or joins them.
char FindSeparator(std::string_view text) {
  char best = ',';
  size_t best_score = 0;
  for (const char separator : {',', ';', '\t', '|', ' '}) {
    size_t score = 0;
    // One number alone may be a part of a note, so it counts for less.
    for (const OpeningRow& row : OpeningRows(text, separator))
      score += row.digits * (row.numbers < 2 ? 1 : row.words < row.numbers ? 4 : 3);
    if (score > best_score) best = separator;
    best_score = std::max(score, best_score);
  }
  return best;
}

/// Spaces also split "time (ms)", which this joins again.
std::vector<std::string> NamesIn(const OpeningRow& row, char separator) {
  std::vector<std::string> names;
  for (const std::string_view cell : row.cells) {
    if (separator == ' ' && !names.empty() && (cell.starts_with('(') || cell.starts_with('['))) {
      names.back().append(" ").append(cell);
    } else {
      names.emplace_back(cell);
    }
  }
  return names;
}

size_t CountKnownNames(const std::vector<std::string>& names, const TableOptions& options) {
  return std::ranges::count_if(names, [&](const std::string& name) {
    const Heading heading = ParseHeading(name);
    const auto picks = [&](const std::string& option) {
      return !std::ranges::all_of(option, IsDigit) && (Lower(option) == Lower(name) || Lower(option) == heading.stem);
    };
    return heading.quantity != Quantity::kOther || picks(options.time_column) ||
           std::ranges::any_of(options.columns, picks);
  });
}

/// The row with the most names that we know: the last such above the numbers.
std::optional<size_t> FindKnownHeader(std::span<const OpeningRow> rows, char separator, const TableOptions& options) {
  std::optional<size_t> header;
  size_t most = 0;
  bool numbers_since = false;
  for (size_t index = 0; index < rows.size(); ++index) {
    const OpeningRow& row = rows[index];
    if (row.words == 0 && row.numbers > 1 && header) break;
    const std::vector<std::string> names = NamesIn(row, separator);
    const size_t known = CountKnownNames(names, options);
    // NumPy writes its header as a comment, but a sentence that has "time" in it is none.
    const bool plausible = row.comment ? 2 * known > names.size() : known > row.numbers;
    const bool replaces_as_comment = row.comment && header && !rows[*header].comment;
    if (plausible && !replaces_as_comment && (known > most || (known == most && !numbers_since))) {
      header = index;
      most = known;
      numbers_since = false;
    } else if (row.numbers > 0) {
      numbers_since = true;
    }
  }
  return header;
}

/// Without a known header, the numbers start at the first row that has one where the last rows have their first.
size_t FindFirstNumbers(std::span<const OpeningRow> rows, const OpeningRow& last) {
  const auto is_number = [](std::string_view cell) { return ParseCell(cell).kind == CellValue::Kind::kNumber; };
  const size_t column = std::ranges::find_if(last.cells, is_number) - last.cells.begin();
  const auto starts_body = [&](const OpeningRow& row) {
    if (row.comment) return false;
    return row.words == 0 || (row.cells.size() > column && is_number(row.cells[column]) &&
                              (row.numbers > 1 || row.cells.size() == last.cells.size()));
  };
  return std::ranges::find_if(rows, starts_body) - rows.begin();
}

/// A header of names that we do not know is the last row above the numbers that is as wide as they are, units aside.
std::optional<size_t> FindOtherHeader(std::span<const OpeningRow> above, char separator, size_t width) {
  const auto ends_in_names = [&](size_t count) {
    return count > 0 && width > 1 && !above[count - 1].comment && NamesIn(above[count - 1], separator).size() == width;
  };
  if (!ends_in_names(above.size())) return std::nullopt;
  const bool units = std::ranges::any_of(
      above.back().cells, [](std::string_view cell) { return UnitsPerSecond(BareUnit(cell)).has_value(); });
  return above.size() - (units && ends_in_names(above.size() - 1) ? 2 : 1);
}

Layout LayoutWith(char separator, std::string_view text, std::string_view name, const TableOptions& options) {
  const std::vector<OpeningRow> rows = OpeningRows(text, separator);
  const auto last = std::find_if(rows.rbegin(), rows.rend(), [](const OpeningRow& row) { return row.numbers > 0; });
  if (last == rows.rend()) Refuse("{} has no rows of numbers", name);

  std::optional<size_t> header = FindKnownHeader(rows, separator, options);
  size_t first = FindFirstNumbers(rows, *last);
  if (!header) header = FindOtherHeader(std::span(rows).first(first), separator, last->cells.size());
  if (header) first = *header + 1;
  const auto skip_comments = [&] {
    while (first < rows.size() && rows[first].comment) ++first;
  };
  Layout layout{.separator = separator};
  if (header) {
    layout.names = NamesIn(rows[*header], separator);
    layout.header_line = rows[*header].line;
    skip_comments();
    if (first < rows.size() && rows[first].numbers == 0 && rows[first].words > 0) {
      for (const std::string_view cell : rows[first++].cells) layout.units.push_back(BareUnit(cell));
      skip_comments();
    }
  }
  if (first >= rows.size()) Refuse("{} has no rows of numbers below its header", name);
  const OpeningRow& top = rows[first];
  // R's write.table numbers its rows in a column that has no heading.
  if (header && top.cells.size() == layout.names.size() + 1 && top.text.starts_with("\"1\"")) {
    layout.names.emplace(layout.names.begin());
  }
  layout.width = header ? std::max(layout.names.size(), separator == ' ' ? 0 : rows[*header].written_cells) : 0;
  for (size_t index = first; !header && index < rows.size(); ++index) {
    if (!rows[index].comment) layout.width = std::max(layout.width, rows[index].cells.size());
  }
  layout.body = text.substr(top.text.data() - text.data());
  layout.body_line = top.line;
  return layout;
}

}  // namespace

Layout FindLayout(std::string_view text, std::string_view name, const TableOptions& options) {
  Layout layout = LayoutWith(FindSeparator(text), text, name, options);
  if (layout.separator != ',' || layout.body.find('.') != std::string_view::npos) return layout;
  // "0,25" is two whole numbers or one with a decimal comma, and only a header tells which.
  if (layout.names.size() == 1) return LayoutWith(';', text, name, options);
  if (layout.names.empty() && layout.width == 2 && options.rate_hz) {
    Refuse("{}:{}: the commas may be decimal commas or separators: add a header, x or x1,x2", name, layout.body_line);
  }
  return layout;
}

}  // namespace mirrorlab::formats
