#include "common/formats/selection.h"

#include <algorithm>
#include <charconv>

#include "common/base/errors.h"
#include "common/formats/headings.h"
#include "common/formats/text.h"

namespace mirrorlab::formats {
namespace {

class Selector {
 public:
  Selector(const Layout& layout, std::string_view name, const TableOptions& options)
      : layout_(layout), options_(options), place_(name) {
    const size_t line = layout.names.empty() ? layout.body_line : layout.header_line;
    if (line > 0) place_ += fmt::format(":{}", line);
    headings_.resize(layout.width);
    for (size_t column = 0; column < layout.names.size(); ++column)
      headings_[column] = ParseHeading(layout.names[column]);
  }

  Selection Select() {
    SelectTime();
    if (selection_.time) SelectTimeUnit(*selection_.time);
    if (options_.columns.empty()) {
      FindMovement();
    } else {
      PickMovement();
    }
    for (const size_t column : selection_.positions) {
      const std::string unit = UnitOf(column);
      const std::string first_unit = UnitOf(selection_.positions[0]);
      if (unit.empty() || first_unit.empty() || unit == first_unit) continue;
      Refuse("{}: the positions are in different units, {} and {}: convert one, or pick one with --column", place_,
             Excerpt(first_unit), Excerpt(unit));
    }
    return selection_;
  }

 private:
  template <typename Predicate>
  [[nodiscard]] std::vector<size_t> Where(Predicate matches) const {
    std::vector<size_t> columns;
    for (size_t column = 0; column < headings_.size(); ++column) {
      if (matches(column)) columns.push_back(column);
    }
    return columns;
  }

  [[nodiscard]] std::vector<size_t> Holding(Quantity quantity) const {
    return Where([&](size_t column) { return headings_[column].quantity == quantity && column != selection_.time; });
  }

  [[nodiscard]] std::string Listing() const {
    if (layout_.names.empty()) return fmt::format("it has {} columns and no header", layout_.width);
    std::string list;
    for (size_t column = 0; column < std::min<size_t>(layout_.names.size(), 30); ++column) {
      list += (column == 0 ? "" : ", ") + ColumnName(layout_, column);
    }
    return "the columns are " + list + (layout_.names.size() > 30 ? ", ..." : "");
  }

  [[nodiscard]] std::string UnitOf(size_t column) const {
    if (!headings_[column].unit.empty() || column >= layout_.units.size()) return headings_[column].unit;
    return layout_.units[column];
  }

  [[noreturn]] void RefuseAmbiguous(size_t one, size_t other, std::string_view option) const {
    Refuse("{}: columns {} ({}) and {} ({}) are ambiguous: pick one with {}, by its name or number", place_, one + 1,
           ColumnName(layout_, one), other + 1, ColumnName(layout_, other), option);
  }

  [[nodiscard]] size_t Pick(const std::string& wanted, std::string_view option) const {
    size_t number = 0;
    if (std::ranges::all_of(wanted, IsDigit)) std::from_chars(wanted.data(), wanted.data() + wanted.size(), number);
    if (number >= 1 && number <= layout_.width) return number - 1;
    const std::string lower = Lower(Trim(wanted));
    auto found =
        Where([&](size_t column) { return column < layout_.names.size() && Lower(layout_.names[column]) == lower; });
    if (found.empty()) found = Where([&](size_t column) { return !lower.empty() && headings_[column].stem == lower; });
    if (found.size() > 1) RefuseAmbiguous(found[0], found[1], option);
    if (!found.empty()) return found[0];
    // Without a header, x2 is the second column after the time.
    const Heading heading = ParseHeading(wanted);
    const size_t by_place = std::max(heading.player, 1) - (selection_.time ? 0 : 1);
    if (layout_.names.empty() && heading.quantity == Quantity::kPosition && by_place < layout_.width) return by_place;
    Refuse("{}: {} {} names no column; {}", place_, option, Excerpt(wanted), Listing());
  }

  void SelectTime() {
    const std::vector<size_t> times = Holding(Quantity::kTime);
    if (!options_.time_column.empty()) {
      selection_.time = Pick(options_.time_column, "--time-column");
    } else if (times.size() > 1) {
      RefuseAmbiguous(times[0], times[1], "--time-column");
    } else if (times.size() == 1) {
      selection_.time = times[0];
    } else if (layout_.names.empty() && layout_.width > 1 && !options_.rate_hz) {
      selection_.time = 0;
    }
    if (!selection_.time && !options_.rate_hz) {
      Refuse("{}: no column is named t or time: give --time-column or --rate; {}", place_, Listing());
    }
    if (selection_.time && options_.rate_hz) {
      selection_.warnings.push_back(fmt::format("{}: the file has times, so --rate is not used", place_));
    }
  }

  void SelectTimeUnit(size_t column) {
    const std::string unit = options_.time_unit.empty() ? UnitOf(column) : BareUnit(options_.time_unit);
    if (unit.empty()) return;
    const std::optional<double> per_second = UnitsPerSecond(unit);
    if (!per_second) Refuse("{}: \"{}\" is no unit of time that is known: give --time-unit", place_, Excerpt(unit));
    selection_.time_units_per_s = *per_second;
  }

  [[nodiscard]] std::vector<size_t> ByPlayer(Quantity quantity) const {
    std::vector<size_t> columns = Holding(quantity);
    std::ranges::stable_sort(columns, {}, [&](size_t column) { return headings_[column].player; });
    for (size_t k = 1; k < columns.size(); ++k) {
      const int before = headings_[columns[k - 1]].player;
      const bool unnumbered = before == 0 && !headings_[columns[k - 1]].stem.ends_with('0');
      if (unnumbered || before == headings_[columns[k]].player) RefuseAmbiguous(columns[k - 1], columns[k], "--column");
    }
    return columns;
  }

  void FindMovement() {
    selection_.positions = ByPlayer(Quantity::kPosition);
    selection_.velocities = ByPlayer(Quantity::kVelocity);
    if (!selection_.positions.empty() || !selection_.velocities.empty()) return;
    const bool has_header = !layout_.names.empty();
    selection_.positions = Where(
        [&](size_t column) { return column != selection_.time && (!has_header || !headings_[column].stem.empty()); });
    if (selection_.positions.empty() || (has_header && selection_.positions.size() > 1)) {
      Refuse("{}: no column is named x, position, x1 or v: give --column; {}", place_, Listing());
    }
    if (has_header) {
      selection_.warnings.push_back(fmt::format("{}: taking {} as the position; --column says so without this warning",
                                                place_, ColumnName(layout_, selection_.positions[0])));
    }
  }

  /// A position brings its player's velocity along.
  void PickMovement() {
    std::vector<size_t> companions;
    for (const std::string& wanted : options_.columns) {
      const size_t column = Pick(wanted, "--column");
      if (column == selection_.time) Refuse("{}: --column {} is the time; {}", place_, Excerpt(wanted), Listing());
      const Heading& heading = headings_[column];
      (heading.quantity == Quantity::kVelocity ? selection_.velocities : selection_.positions).push_back(column);
      const auto of_player = [&](Quantity quantity) {
        return Where([&](size_t other) {
          return headings_[other].quantity == quantity && headings_[other].player == heading.player;
        });
      };
      const std::vector<size_t> velocities = of_player(Quantity::kVelocity);
      if (of_player(Quantity::kPosition) == std::vector{column} && velocities.size() == 1)
        companions.push_back(velocities[0]);
    }
    if (selection_.velocities.empty() && companions.size() == selection_.positions.size())
      selection_.velocities = companions;
  }

  const Layout& layout_;
  const TableOptions& options_;
  std::string place_;
  std::vector<Heading> headings_;
  Selection selection_;
};

}  // namespace

Selection SelectColumns(const Layout& layout, std::string_view name, const TableOptions& options) {
  return Selector(layout, name, options).Select();
}

std::string ColumnName(const Layout& layout, size_t column) {
  if (column < layout.names.size() && !layout.names[column].empty()) return Excerpt(layout.names[column]);
  return fmt::format("column {}", column + 1);
}

}  // namespace mirrorlab::formats
