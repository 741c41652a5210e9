#include "common/report/solo_figures.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <string>

#include "common/report/plot/markup.h"

namespace mirrorlab::report {
namespace {

constexpr size_t kMostMatrixLabels = 40;

// A participant's solos are numbered; a file goes by its name.
std::vector<std::string> SoloLabels(const ProfileSet& solos) {
  std::vector<std::string> labels;
  for (size_t i = 0; i < solos.size(); ++i) {
    const std::string& who = solos.participants[i];
    const auto number = 1 + std::count(solos.participants.begin(), solos.participants.begin() + i, who);
    labels.push_back(who.empty() ? plot::Shortened(std::filesystem::path(solos.names[i]).stem().string(), 16)
                                 : fmt::format("{} #{}", plot::Shortened(who, 13), number));
  }
  return labels;
}

Figure SoloMap(const ProfileSet& solos, const analysis::Distances& distances) {
  constexpr std::array kColours{plot::kBlue,   plot::kVermilion, plot::kGreen, plot::kPurple,
                                plot::kOrange, plot::kSky,       plot::kInk};
  constexpr std::array kMarkers{plot::Marker::kDot, plot::Marker::kSquare, plot::Marker::kTriangle,
                                plot::Marker::kCross, plot::Marker::kCircle};
  const analysis::MdsMap map = analysis::Mds(distances);
  Figure figure{
      "solo_mds", "Map of the solos",
      fmt::format("MDS of the EMDs between the velocity distributions of {} solos ({}).", solos.size(), Explained(map)),
      plot::Canvas(plot::kFullWidth, 360)};
  plot::Panel panel = MapPanel(figure.canvas, {0, 0, plot::kFullWidth, 360}, map);
  std::vector<std::string> people;
  std::vector<plot::LegendEntry> legend;
  std::vector<plot::Point> places;
  for (size_t i = 0; i < solos.size(); ++i) {
    const std::string& who = solos.participants[i];
    const size_t person = std::ranges::find(people, who) - people.begin();
    const char* colour = kColours[person % kColours.size()];
    const plot::Marker marker = kMarkers[person % kMarkers.size()];
    if (person == people.size()) {
      people.push_back(who);
      legend.push_back({who.empty() ? "no participant" : plot::Shortened(who, 24), {colour}, marker});
    }
    figure.canvas.Mark(places.emplace_back(panel.Place(map.points[i][0], map.points[i][1])), marker, colour);
  }
  if (people.size() > 1) {
    figure.canvas.LegendBelow(legend);
  } else {
    panel.Label(places, SoloLabels(solos), 9);
    figure.caption += " Names are left out where the points crowd.";
  }
  return figure;
}

Figure SoloMatrix(const ProfileSet& solos, const analysis::Distances& distances) {
  const size_t count = solos.size();
  const double side = std::min(440.0, std::max(160.0, 22.0 * count));
  plot::Axis columns{-0.5, count - 0.5, "", {}, true};
  double margin = 30;
  if (count <= kMostMatrixLabels) {
    for (const std::string& label : SoloLabels(solos)) {
      columns.ticks.push_back({static_cast<double>(columns.ticks.size()), label});
      margin = std::max(margin, 18 + plot::TextWidth(label, 10));
    }
  }
  double highest = 1e-3;
  for (const std::vector<double>& row : distances) highest = std::max(highest, std::ranges::max(row));

  // A viewer smooths an image's pixels, so each cell gets many.
  const size_t pixels = 1000 / count;
  plot::Raster raster;
  for (const std::vector<double>& row : distances) {
    std::vector<double> line;
    for (const double distance : row) line.insert(line.end(), pixels, distance / highest);
    raster.insert(raster.end(), pixels, line);
  }
  Figure figure{"solo_emd", "Distances between the solos", "The EMD between each two velocity distributions.",
                plot::Canvas(std::max(plot::kHalfWidth, margin + side + 76), 12 + side + 0.75 * margin + 6)};
  const plot::Box area{margin, 12, side, side};
  figure.canvas.Image(area, raster);
  plot::Panel(figure.canvas, area, columns, {columns.high, columns.low, "", columns.ticks})
      .ColourBar(0, highest, "Velocity EMD");
  return figure;
}

}  // namespace

std::vector<Figure> SoloFigures(const ProfileSet& solos, const analysis::Options& options) {
  if (solos.size() < 2) return {};
  const analysis::Distances distances = analysis::EmdMatrix(solos.velocities, options.emd_bins);
  return {SoloMap(solos, distances), SoloMatrix(solos, distances)};
}

}  // namespace mirrorlab::report
