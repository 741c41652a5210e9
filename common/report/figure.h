#pragma once

#include <array>
#include <string>
#include <vector>

#include "common/analysis/mds.h"
#include "common/report/plot/panel.h"

/// What the figures of one trial and of many have in common.
namespace mirrorlab::report {

struct Figure {
  std::string name;  ///< Fixed by us, so safe as a file name.
  std::string title;
  std::string caption;
  plot::Canvas canvas;
  std::string stamp;  ///< Says in the figure itself that movement was generated.

  [[nodiscard]] std::string Svg() const { return canvas.Svg(title, stamp); }
};

inline constexpr std::array<const char*, 2> kPlayerColours{plot::kBlue, plot::kVermilion};

plot::Axis PhaseAxis();

/// From 0 to above the highest of the densities.
plot::Axis DensityAxis(const std::vector<analysis::Density>& curves, std::string label);

/// A panel that holds an MDS map with the same scale on both axes, so that distances can be read from it.
plot::Panel MapPanel(plot::Canvas& canvas, const plot::Box& cell, const analysis::MdsMap& map);

/// "98% explained", or why nothing is.
std::string Explained(const analysis::MdsMap& map);

}  // namespace mirrorlab::report
