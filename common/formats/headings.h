#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace mirrorlab::formats {

enum class Quantity { kOther, kTime, kPosition, kVelocity };

/// What a column's name says: "X2 (mm)" is the position of player 2 in mm.
struct Heading {
  Quantity quantity = Quantity::kOther;
  int player = 0;    ///< 0 where the name has no number.
  std::string unit;  ///< In lower case; empty where the name has none.
  std::string stem;  ///< The name in lower case without its unit.
};

Heading ParseHeading(std::string_view name);

/// A unit in lower case without what surrounds it: "ms" from " [ms]" or "_in_ms".
std::string BareUnit(std::string_view text);

/// 1000 for "ms". Empty if the bare unit is no unit of time.
std::optional<double> UnitsPerSecond(std::string_view unit);

}  // namespace mirrorlab::formats
