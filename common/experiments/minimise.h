#pragma once

#include <array>
#include <functional>

namespace mirrorlab::experiments {

using Point = std::array<double, 4>;

struct Search {
  Point start{};
  Point lower{};
  Point upper{};  ///< An axis whose bounds are equal stays fixed.
  int most_evaluations = 1;
  double good_enough = 0.0;  ///< It stops once the cost < this.
};

/// Runs NLopt's BOBYQA, which needs no derivatives, and returns the best point. Rethrows what `cost` throws.
Point Minimise(const std::function<double(const Point&)>& cost, const Search& search);

}  // namespace mirrorlab::experiments
