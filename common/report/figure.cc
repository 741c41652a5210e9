#include "common/report/figure.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace mirrorlab::report {

plot::Axis PhaseAxis() {
  constexpr double kPi = std::numbers::pi;
  return {
      -kPi, kPi, "Relative phase (rad)", {{-kPi, "−π"}, {-kPi / 2, "−π/2"}, {0, "0"}, {kPi / 2, "π/2"}, {kPi, "π"}}};
}

plot::Axis DensityAxis(const std::vector<analysis::Density>& curves, std::string label) {
  double highest = 0.0;
  for (const analysis::Density& curve : curves) highest = std::max(highest, std::ranges::max(curve.density));
  return plot::RoundedAxis(0, highest, std::move(label));
}

plot::Panel MapPanel(plot::Canvas& canvas, const plot::Box& cell, const analysis::MdsMap& map) {
  const plot::Box area = plot::PlotArea(cell);
  const std::array<double, 2> pixels{area.width, area.height};
  std::array<double, 2> low{}, high{};
  double per_pixel = 1e-5;
  for (const int axis : {0, 1}) {
    for (const auto& point : map.points) {
      low[axis] = std::min(low[axis], point[axis]);
      high[axis] = std::max(high[axis], point[axis]);
    }
    per_pixel = std::max(per_pixel, (high[axis] - low[axis]) / (0.8 * pixels[axis]));
  }
  const auto axis_for = [&](int axis) {
    const double middle = (low[axis] + high[axis]) / 2;
    const double reach = per_pixel * pixels[axis] / 2;
    return plot::LinearAxis(middle - reach, middle + reach, fmt::format("Dimension {} (EMD)", axis + 1),
                            std::max(6, static_cast<int>(pixels[axis] / 36)));
  };
  return {canvas, area, axis_for(0), axis_for(1)};
}

std::string Explained(const analysis::MdsMap& map) {
  if (!map.explained_share) return "all distances are 0";
  return fmt::format("{:.1f}% explained", 100 * *map.explained_share);
}

}  // namespace mirrorlab::report
