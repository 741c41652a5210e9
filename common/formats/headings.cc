#include "common/formats/headings.h"

#include <algorithm>
#include <array>
#include <utility>

#include "common/formats/text.h"

namespace mirrorlab::formats {
namespace {

Quantity QuantityNamed(std::string_view word) {
  if (word == "t" || word == "time") return Quantity::kTime;
  if (word == "x" || word == "pos" || word == "position") return Quantity::kPosition;
  if (word == "v" || word == "vel" || word == "velocity") return Quantity::kVelocity;
  return Quantity::kOther;
}

bool IsLengthUnit(std::string_view unit) {
  constexpr std::array<std::string_view, 9> kUnits = {"mm", "cm", "m", "in", "px", "pixels", "au", "track", "tracks"};
  return std::ranges::find(kUnits, unit) != kUnits.end();
}

bool IsSpeedUnit(std::string_view unit) {
  for (const std::string_view per_second : {"_per_s", " per s", "per_s", "/s", "/sec", "_s", "ps"}) {
    if (!unit.ends_with(per_second)) continue;
    unit.remove_suffix(per_second.size());
    return unit.empty() || unit == "1" || IsLengthUnit(unit);
  }
  return false;
}

bool IsUnitOf(Quantity quantity, std::string_view unit) {
  if (quantity == Quantity::kTime) return UnitsPerSecond(unit).has_value();
  return quantity == Quantity::kPosition ? IsLengthUnit(unit) : IsSpeedUnit(unit);
}

/// For a name that is not ours, such as "clock (ms)" or "stamp_us", which an option may still pick.
Heading OtherHeading(const std::string& name) {
  size_t start = name.find_first_of("([");
  const bool bracketed = start != std::string::npos;
  if (!bracketed) start = name.find_last_of("_ /");
  if (start == std::string::npos) return {.stem = name};
  const std::string unit = BareUnit(name.substr(start));
  if (!bracketed && !UnitsPerSecond(unit) && !IsLengthUnit(unit)) return {.stem = name};
  return {.unit = unit, .stem = std::string(Trim(name.substr(0, start)))};
}

}  // namespace

std::string BareUnit(std::string_view text) {
  constexpr std::string_view kAround = " _-./,()[]";
  const size_t first = text.find_first_not_of(kAround);
  if (first == std::string_view::npos) return {};
  const std::string unit = Lower(text.substr(first, text.find_last_not_of(kAround) + 1 - first));
  return unit.starts_with("in ") || unit.starts_with("in_") ? unit.substr(3) : unit;
}

std::optional<double> UnitsPerSecond(std::string_view unit) {
  constexpr auto kUnits = std::to_array<std::pair<std::string_view, double>>({{"s", 1},
                                                                              {"sec", 1},
                                                                              {"secs", 1},
                                                                              {"second", 1},
                                                                              {"seconds", 1},
                                                                              {"ms", 1e3},
                                                                              {"msec", 1e3},
                                                                              {"millis", 1e3},
                                                                              {"milliseconds", 1e3},
                                                                              {"us", 1e6},
                                                                              {"\u00B5s", 1e6},
                                                                              {"\u03BCs", 1e6},
                                                                              {"usec", 1e6},
                                                                              {"microseconds", 1e6},
                                                                              {"ns", 1e9},
                                                                              {"nanoseconds", 1e9},
                                                                              {"min", 1.0 / 60},
                                                                              {"minutes", 1.0 / 60}});
  for (const auto& [name, per_second] : kUnits) {
    if (name == unit) return per_second;
  }
  return std::nullopt;
}

Heading ParseHeading(std::string_view name) {
  const std::string lower = Lower(Trim(name));
  size_t at = std::ranges::find_if_not(lower, IsLetter) - lower.begin();
  Heading heading{.quantity = QuantityNamed(lower.substr(0, at))};
  if (heading.quantity == Quantity::kOther) return OtherHeading(lower);
  if (at + 1 < lower.size() && (lower[at] == '_' || lower[at] == ' ') && IsDigit(lower[at + 1])) ++at;
  for (; at < lower.size() && IsDigit(lower[at]) && heading.player < 1000; ++at) {
    heading.player = 10 * heading.player + (lower[at] - '0');
  }
  heading.stem = lower.substr(0, at);
  const std::string_view rest = Trim(std::string_view(lower).substr(at));
  heading.unit = BareUnit(rest);
  const bool bracketed = rest.starts_with('(') || rest.starts_with('[');
  if (!heading.unit.empty() && !bracketed && !IsUnitOf(heading.quantity, heading.unit)) return OtherHeading(lower);
  return heading;
}

}  // namespace mirrorlab::formats
