#include "common/formats/table.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <utility>

#include "common/base/errors.h"
#include "common/formats/headings.h"
#include "common/formats/input_file.h"
#include "common/formats/layout.h"
#include "common/formats/rows.h"
#include "common/formats/selection.h"
#include "common/formats/text.h"

namespace mirrorlab::formats {
namespace {

bool IsLost(double value) { return std::isnan(value); }

/// Something that deserves one warning, however often it occurs.
struct Oddity {
  size_t count = 0;
  size_t first_line = 0;
  void Note(size_t line) {
    if (count++ == 0) first_line = line;
  }
};

class BodyReader {
 public:
  BodyReader(const Layout& layout, const Selection& selection, std::string_view name, std::optional<double> rate_hz,
             size_t file_bytes)
      : layout_(layout),
        selection_(selection),
        name_(name),
        rate_hz_(rate_hz.value_or(1.0)),
        rows_({}, layout.separator, layout.body_line),
        columns_(selection.positions) {
    columns_.insert(columns_.end(), selection.velocities.begin(), selection.velocities.end());
    values_.resize(columns_.size());
    row_.resize(columns_.size());
    plain_row_.resize(layout.width);
    // Room that stays unused costs no memory, whereas growing would copy it all.
    const size_t likely_rows = file_bytes / (4 * layout.width);
    t_s_.reserve(likely_rows);
    for (std::vector<double>& values : values_) values.reserve(likely_rows);
    cells_needed_ = std::max(std::ranges::max(columns_), selection.time.value_or(0)) + 1;
  }

  /// Call it with the layout's body, and then with each piece of text that follows.
  void Read(std::string_view text) {
    rows_.Continue(text);
    while (rows_.Next()) {
      if (IsData()) ReadRow();
      ReadPlainRows();
    }
  }

  Recording Finish() {
    if (t_s_.size() < 2) Refuse("{} has fewer than two samples at different times", name_);
    Recording recording{.t_s = std::move(t_s_), .warnings = selection_.warnings};
    for (size_t k = 0; k < columns_.size(); ++k) {
      if (std::ranges::all_of(values_[k], IsLost)) {
        recording.warnings.push_back(
            fmt::format("{}: {} has only lost samples", name_, ColumnName(layout_, columns_[k])));
      }
      (k < selection_.positions.size() ? recording.positions : recording.velocities)
          .push_back({ColumnName(layout_, columns_[k]), std::move(values_[k])});
    }
    const auto warn = [&](const Oddity& oddity, std::string_view what) {
      if (oddity.count == 0) return;
      recording.warnings.push_back(fmt::format("{}:{}: {} ({} in all)", name_, oddity.first_line, what, oddity.count));
    };
    warn(short_rows_, "the row ends early, so its missing cells count as lost samples");
    warn(narrow_rows_, "the row lacks a cell, which is taken to be its last; write NaN for a lost sample");
    warn(conflicts_, "the time repeats with other values, so the first are kept");
    warn(lost_rows_, "a row of empty cells counts as a lost sample, and takes its time");
    warn(inner_empty_rows_, "an empty row is skipped and takes no time; write NaN for a lost sample");
    return recording;
  }

 private:
  [[noreturn]] void RefuseRow(const std::string& cause) const { Refuse("{}:{}: {}", name_, rows_.line(), cause); }

  bool IsData() {
    if (!rows_.cells().empty()) return CommentMarkLength(rows_.cells()[0]) == 0 || IsLabelledRow();
    if (selection_.time) return false;
    if (rows_.text().starts_with("\"\"")) return true;  // How pandas writes a lost sample in a single column.
    (rows_.written_cells() > 1 ? rows_of_empty_cells_ : empty_rows_).Note(rows_.line());
    return false;
  }

  /// A first column that we do not read may hold labels such as "#3".
  [[nodiscard]] bool IsLabelledRow() const {
    if (selection_.time == 0 || std::ranges::min(columns_) == 0 || rows_.cells().size() != layout_.width) return false;
    return ParseCell(Cell(selection_.time.value_or(columns_[0]))).kind == CellValue::Kind::kNumber;
  }

  [[nodiscard]] std::string_view Cell(size_t column) const {
    return column < rows_.cells().size() ? rows_.cells()[column] : std::string_view();
  }

  double Number(size_t column) {
    const CellValue value = ParseCell(Cell(column));
    if (value.kind == CellValue::Kind::kText) {
      RefuseRow(fmt::format("{} is \"{}\", which is not a finite number; write NaN for a lost sample",
                            ColumnName(layout_, column), Excerpt(Cell(column))));
    }
    if (decimal_mark_ == 0) decimal_mark_ = value.decimal_mark;
    if (value.decimal_mark != 0 && value.decimal_mark != decimal_mark_) {
      RefuseRow(
          fmt::format("\"{}\" has '{}' where earlier numbers have '{}': use one decimal mark and none for thousands",
                      Excerpt(Cell(column)), value.decimal_mark, decimal_mark_));
    }
    return value.number;
  }

  void CheckWidth() {
    // Between spaces an empty cell leaves no trace, so nothing says which one a short row lacks.
    const bool shifted = layout_.separator == ' ' && rows_.cells().size() < cells_needed_ && rows_.cells().size() > 1;
    if (rows_.cells().size() > layout_.width || shifted) {
      RefuseRow(fmt::format("the row has {} cells, but the table has {} columns", rows_.cells().size(), layout_.width));
    }
    if (rows_.written_cells() < cells_needed_) {
      short_rows_.Note(rows_.line());
    } else if (layout_.separator == ' ' && rows_.cells().size() < layout_.width) {
      narrow_rows_.Note(rows_.line());
    }
  }

  /// Seconds since the first row, or NaN.
  double Time(size_t column) {
    const double stamp = Number(column);
    if (std::isnan(stamp)) return stamp;
    if (t_s_.empty()) origin_ = PreciseNumber(Cell(column));
    if (origin_ == 0) return stamp / selection_.time_units_per_s;
    // A double holds a Unix time only to 0.2 us, so subtract in long double and round to nanoseconds.
    const long double since_ns = (PreciseNumber(Cell(column)) - origin_) * (1e9L / selection_.time_units_per_s);
    return static_cast<double>(std::round(since_ns)) / 1e9;
  }

  /// Without times, empty cells between samples are lost samples, whereas those after the last are a sheet's padding.
  void SettleEmptyRows() {
    inner_empty_rows_ = empty_rows_;
    for (; lost_rows_.count < rows_of_empty_cells_.count; lost_rows_.Note(rows_of_empty_cells_.first_line)) {
      t_s_.push_back(static_cast<double>(t_s_.size()) / rate_hz_);
      for (std::vector<double>& values : values_) values.push_back(std::numeric_limits<double>::quiet_NaN());
    }
  }

  void ReadPlainRows() {
    if (!selection_.time || t_s_.empty() || origin_ != 0 || decimal_mark_ != '.') return;
    while (rows_.NextIfPlainNumbers(plain_row_)) {
      for (size_t k = 0; k < columns_.size(); ++k) row_[k] = plain_row_[columns_[k]];
      KeepRow(plain_row_[*selection_.time] / selection_.time_units_per_s);
    }
  }

  void ReadRow() {
    SettleEmptyRows();
    const double t_s = selection_.time ? Time(*selection_.time) : static_cast<double>(t_s_.size()) / rate_hz_;
    CheckWidth();
    for (size_t k = 0; k < columns_.size(); ++k) row_[k] = Number(columns_[k]);
    if (std::isnan(t_s)) {
      if (std::ranges::all_of(row_, IsLost)) return;
      RefuseRow("the row has values but no time");
    }
    KeepRow(t_s);
  }

  void KeepRow(double t_s) {
    if (t_s > kLongestSpanS) RefuseRow("the time is over 30 years after the first: check --time-unit or --rate");
    if (t_s_.empty() || t_s > t_s_.back()) {
      t_s_.push_back(t_s);
      for (size_t k = 0; k < columns_.size(); ++k) values_[k].push_back(row_[k]);
    } else if (t_s == t_s_.back()) {
      MergeRepeatedRow();
    } else {
      RefuseRow(fmt::format("time runs backwards, from {} s to {} s after the first row{}", t_s_.back(), t_s,
                            layout_.names.empty() ? "; if the first column is no time, give --rate" : ""));
    }
  }

  void MergeRepeatedRow() {
    bool conflict = false;
    for (size_t k = 0; k < columns_.size(); ++k) {
      double& kept = values_[k].back();
      if (std::isnan(kept)) kept = row_[k];
      conflict = conflict || (!std::isnan(row_[k]) && row_[k] != kept);
    }
    if (conflict) conflicts_.Note(rows_.line());
  }

  const Layout& layout_;
  const Selection& selection_;
  std::string_view name_;
  double rate_hz_;
  RowScanner rows_;
  std::vector<size_t> columns_;  ///< Positions, then velocities.
  size_t cells_needed_ = 0;
  std::vector<double> row_;  ///< One for each of columns_.
  std::vector<double> plain_row_;
  std::vector<double> t_s_;
  std::vector<std::vector<double>> values_;
  long double origin_ = 0;
  char decimal_mark_ = 0;
  Oddity short_rows_, narrow_rows_, conflicts_, empty_rows_, inner_empty_rows_, rows_of_empty_cells_, lost_rows_;
};

/// The first piece of a file's bytes shows the layout, and `next` replaces a piece with the one that follows.
Recording ReadPieces(std::string piece, const std::function<bool(std::string&)>& next, size_t file_bytes,
                     const std::string& name, const TableOptions& options) {
  const std::string first = DecodeText(std::exchange(piece, {}), name);
  const Layout layout = FindLayout(first, name, options);
  const Selection selection = SelectColumns(layout, name, options);
  BodyReader reader(layout, selection, name, options.rate_hz, file_bytes);
  reader.Read(layout.body);
  while (next(piece)) {
    piece = DecodeText(std::move(piece), name);
    reader.Read(piece);
  }
  Recording recording = reader.Finish();
  recording.synthetic =
      Lower(first.substr(0, first.size() - layout.body.size())).find("synthetic") != std::string::npos;
  WarnOfUnlikelyUnits(recording, name, options);
  return recording;
}

}  // namespace

void Validate(const TableOptions& options) {
  if (!(std::isfinite(options.range) && options.range > 0)) {
    Refuse("--range is {}: give the track's length in the file's unit, a positive number", options.range);
  }
  if (options.rate_hz && !(*options.rate_hz > 0 && *options.rate_hz <= 1e6)) {
    Refuse("--rate is {}: give the samples a second, above 0 and up to a million", *options.rate_hz);
  }
  if (!options.time_unit.empty() && !UnitsPerSecond(BareUnit(options.time_unit))) {
    Refuse("--time-unit is {}: give s, ms, us, ns or min", Excerpt(options.time_unit));
  }
}

void WarnOfUnlikelyUnits(Recording& recording, std::string_view name, const TableOptions& options) {
  const double mean_step_s = recording.t_s.back() / static_cast<double>(recording.t_s.size() - 1);
  if (mean_step_s >= 1 && options.time_unit.empty() && !options.rate_hz) {
    recording.warnings.push_back(fmt::format(
        "{}: the samples are {:g} s apart: if the times are not in seconds, give --time-unit", name, mean_step_s));
  }
  const double range = options.range;
  for (const Column& column : recording.positions) {
    const auto far = std::ranges::find_if(column.values, [&](double x) { return std::abs(x) > range; });
    if (far == column.values.end()) continue;
    const double furthest =
        *std::max_element(far, column.values.end(), [](double a, double b) { return std::abs(a) < std::abs(b); });
    recording.warnings.push_back(
        fmt::format("{}: {} reaches {:g}, far outside the track from {:g} to {:g}: check --range, the track's length",
                    name, column.name, furthest, -range / 2, range / 2));
    return;
  }
}

Recording ParseTable(std::string bytes, const std::string& name, const TableOptions& options) {
  Validate(options);
  const size_t size = bytes.size();
  return ReadPieces(
      std::move(bytes), [](std::string&) { return false; }, size, name, options);
}

Recording ReadTable(const std::filesystem::path& file, const TableOptions& options) {
  Validate(options);
  InputFile input(file);
  std::string first;
  input.NextLines(first);
  return ReadPieces(
      std::move(first), [&](std::string& piece) { return input.NextLines(piece); }, input.size(), file.string(),
      options);
}

}  // namespace mirrorlab::formats
