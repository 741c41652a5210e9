#include "common/exchange/topology_file.h"

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <optional>
#include <stdexcept>
#include <utility>

#include "common/base/errors.h"
#include "common/formats/text.h"
#include "common/model/topology.h"

namespace mirrorlab::exchange {
namespace {

struct MatrixLine {
  int number = 0;
  std::vector<std::string> cells;
};

std::vector<std::string> MatrixCells(std::string_view line) {
  const auto has = [&](char mark) { return line.find(mark) != std::string_view::npos; };
  const char separator = has(';') ? ';' : has('\t') ? '\t' : has(',') ? ',' : ' ';
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (const char letter : line) {
    if (!quoted && (letter == '#' || letter == '%')) break;
    if (letter == '"') {
      quoted = !quoted;
    } else if (!quoted && letter == separator) {
      cells.emplace_back();
    } else {
      cells.back() += letter;
    }
  }
  for (std::string& cell : cells) cell = std::string(formats::Trim(cell));
  if (separator == ' ') std::erase(cells, "");
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

std::optional<double> MatrixValue(const std::string& cell) {
  std::string text = formats::Lower(cell);
  if (text == "true" || text == "false") return text == "true" ? 1.0 : 0.0;
  std::ranges::replace(text, ',', '.');
  double value = 0.0;
  const char* const end = text.data() + text.size();
  const auto parsed = std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), end, value);
  return parsed.ec == std::errc() && parsed.ptr == end ? std::optional(value) : std::nullopt;
}

bool IsLink(const std::string& cell) { return MatrixValue(cell) == 0.0 || MatrixValue(cell) == 1.0; }

/// Seats are known by their places, so labels that say otherwise would be misread.
void CheckMatrixLabels(const std::vector<std::string>& labels, std::vector<std::string> headings) {
  if (headings.size() > labels.size()) headings.erase(headings.begin());
  const auto numbered = [](const std::string& label) { return MatrixValue(label).has_value(); };
  const auto unsorted = [&](const std::vector<std::string>& names) {
    return std::ranges::all_of(names, numbered) && !std::ranges::is_sorted(names, {}, MatrixValue);
  };
  if (unsorted(labels) || unsorted(headings) || (labels != headings && std::ranges::is_permutation(labels, headings))) {
    Refuse("the rows and the columns of an adjacency matrix must be in the same order, which is that of the seats");
  }
}

/// Titles, headings and labels are dropped only where they cannot be part of a matrix of another size.
void DropMatrixLabels(std::vector<MatrixLine>& lines, size_t count) {
  const std::vector<std::string> numbered_from_zero{"0", "1"};  // pandas, for two seats
  const auto is_title = [](const MatrixLine& line) { return std::ranges::none_of(line.cells, IsLink); };
  if (lines.size() > count + 1) {
    lines.erase(lines.begin(), std::find_if_not(lines.begin(), lines.end() - static_cast<int>(count + 1), is_title));
  }
  std::vector<std::string> headings;
  if (lines.size() == count + 1 &&
      (!std::ranges::all_of(lines[0].cells, IsLink) || lines[0].cells == numbered_from_zero)) {
    headings = lines[0].cells;
    lines.erase(lines.begin());
  }
  if (lines.size() != count) return;
  if (!std::ranges::all_of(lines, [&](const MatrixLine& line) { return line.cells.size() == count + 1; })) return;
  if (count > 2 && std::ranges::all_of(lines, [](const MatrixLine& line) { return IsLink(line.cells[0]); })) return;
  std::vector<std::string> labels;
  for (MatrixLine& line : lines) {
    labels.push_back(line.cells.front());
    line.cells.erase(line.cells.begin());
  }
  CheckMatrixLabels(labels, std::move(headings));
}

}  // namespace

std::vector<std::vector<int>> ParseTopology(std::string_view text, int count) {
  std::vector<MatrixLine> lines;
  for (int number = 1; !text.empty(); ++number) {
    const size_t end = std::min(text.find_first_of("\r\n"), text.size());
    const std::string_view line = text.substr(0, end);
    std::vector<std::string> cells = MatrixCells(line);
    if (!cells.empty() && !line.starts_with("sep=")) lines.push_back({number, std::move(cells)});
    text.remove_prefix(std::min(text.size(), end + (text.substr(end).starts_with("\r\n") ? 2 : 1)));
  }
  DropMatrixLabels(lines, count);
  std::vector<std::vector<double>> rows;
  for (const MatrixLine& line : lines) {
    std::vector<double>& row = rows.emplace_back();
    if (std::ssize(lines) != count) continue;  // Its size is the fault to name.
    for (const std::string& cell : line.cells) {
      const std::optional<double> value = MatrixValue(cell);
      if (!value) Refuse("line {} has '{}', where an adjacency matrix has 0 or 1", line.number, formats::Excerpt(cell));
      row.push_back(*value);
    }
  }
  return model::TopologyFromMatrix(rows, count);
}

std::vector<std::vector<int>> ReadTopology(const std::string& name_or_file, int count) {
  if (model::IsTopologyName(name_or_file)) return model::Topology(name_or_file, count);
  if (std::error_code ignored; !std::filesystem::exists(name_or_file, ignored)) {
    Refuse(
        "there is no topology '{}'; the topologies are: complete, ring, path, star, or a file with an adjacency matrix",
        name_or_file);
  }
  const std::string text = formats::DecodeText(formats::ReadBytes(name_or_file), name_or_file);
  try {
    return ParseTopology(text, count);
  } catch (const std::invalid_argument& error) {
    Refuse("{}: {}", name_or_file, error.what());
  }
}

}  // namespace mirrorlab::exchange
