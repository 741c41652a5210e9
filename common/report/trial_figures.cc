#include "common/report/trial_figures.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "common/report/coherence_figure.h"
#include "common/report/wording.h"

namespace mirrorlab::report {
namespace {

using trials::AnalyzedTrial;

constexpr double kExcerptS = 10;
constexpr size_t kMostColumns = 1200;  // Two for each pixel.

// The lowest and the highest sample of each column, so that no peak is lost, with breaks at the gaps.
std::vector<std::vector<plot::Point>> Trace(const plot::Panel& panel, const analysis::Series& x, size_t from,
                                            size_t to) {
  const size_t per_column = (to - from + kMostColumns - 1) / kMostColumns;
  std::vector<std::vector<plot::Point>> lines(1);
  for (size_t start = from; start < to; start += per_column) {
    size_t lowest = to, highest = to;
    for (size_t i = start; i < std::min(to, start + per_column); ++i) {
      if (!x.tracked[i]) continue;
      if (lowest == to || x.values[i] < x.values[lowest]) lowest = i;
      if (highest == to || x.values[i] > x.values[highest]) highest = i;
    }
    if (lowest == to) {
      lines.emplace_back();
      continue;
    }
    const auto add = [&](size_t i) { lines.back().push_back(panel.Place(x.TimeS(i), x.values[i])); };
    add(std::min(lowest, highest));
    if (lowest != highest) add(std::max(lowest, highest));
  }
  return lines;
}

plot::Axis PositionAxis(const std::vector<analysis::Series>& positions) {
  std::vector<double> extremes;
  for (const analysis::Series& x : positions) {
    const auto [lowest, highest] = std::ranges::minmax(x.values);
    extremes.insert(extremes.end(), {lowest, highest});
  }
  const auto [lowest, highest] = std::ranges::minmax(extremes);
  return plot::RoundedAxis(lowest, highest, "Position (tracks)", 6);
}

Figure PositionsFigure(const AnalyzedTrial& analyzed) {
  const std::vector<analysis::Series>& positions = analyzed.measurement.positions;
  const size_t count = positions[0].size();
  std::vector<std::pair<size_t, size_t>> spans{{0, count}};
  if (positions[0].DurationS() > 2.5 * kExcerptS) {
    const auto length = static_cast<size_t>(kExcerptS / analysis::kIntervalS);
    const size_t start = (count - length) / 2 / 100 * 100;
    spans.emplace_back(start, start + length + 1);
  }
  constexpr double kHeight = 190;
  Figure figure{"positions", "Positions over time", spans.size() > 1 ? "A: the whole trial. B: its middle 10 s." : "",
                plot::Canvas(plot::kFullWidth, kHeight * spans.size())};
  if (analyzed.measurement.Find("gap_share").value > 0.0) figure.caption += " Gaps of over 250 ms are left blank.";
  std::vector<plot::LegendEntry> legend;
  for (size_t row = 0; row < spans.size(); ++row) {
    const auto [from, to] = spans[row];
    plot::Panel panel(figure.canvas, plot::PlotArea({0, row * kHeight, plot::kFullWidth, kHeight}),
                      plot::LinearAxis(positions[0].TimeS(from), positions[0].TimeS(to - 1), "Time (s)", 10),
                      PositionAxis(positions));
    if (spans.size() > 1) panel.Title(static_cast<int>(row), "");
    for (size_t player = 0; player < positions.size(); ++player) {
      const plot::Style style{kPlayerColours[player], row + 1 < spans.size() ? 0.9 : 1.3, false, player ? 0.85 : 1};
      figure.canvas.Lines(Trace(panel, positions[player], from, to), style);
      if (row == 0) legend.push_back({PlayerName(analyzed, player), {kPlayerColours[player], 1.6}});
    }
  }
  figure.canvas.LegendBelow(legend);
  return figure;
}

// The players' velocities in the trial, then the signatures that are known.
struct Profiles {
  std::vector<analysis::Distribution> velocities;
  std::vector<size_t> players;
  size_t first_signature = 0;
};

Profiles ProfilesOf(const AnalyzedTrial& analyzed) {
  Profiles profiles{.velocities = analyzed.measurement.velocities, .first_signature = analyzed.seats.size()};
  for (size_t player = 0; player < analyzed.seats.size(); ++player) profiles.players.push_back(player);
  for (size_t player = 0; player < analyzed.seats.size(); ++player) {
    if (!analyzed.signatures[player].velocities) continue;
    profiles.velocities.push_back(*analyzed.signatures[player].velocities);
    profiles.players.push_back(player);
  }
  return profiles;
}

plot::Axis VelocityAxis(const Profiles& profiles) {
  double fastest = 0.2;
  for (const analysis::Distribution& v : profiles.velocities) {
    fastest = std::max({fastest, -1.15 * v.Quantile(0.002), 1.15 * v.Quantile(0.998)});
  }
  fastest = std::min(fastest, analysis::kVelocitySupport.high);
  return plot::LinearAxis(-fastest, fastest, "Velocity (tracks/s)", 7);
}

Figure VelocitiesFigure(const AnalyzedTrial& analyzed, const Profiles& profiles) {
  std::vector<analysis::Density> curves(profiles.velocities.size());
  std::ranges::transform(profiles.velocities, curves.begin(), analysis::VelocityDensity);
  const bool has_signatures = curves.size() > profiles.first_signature;
  Figure figure{"velocities", "Velocity distributions",
                has_signatures ? "A: the players' own signatures, from solo movement. B: this trial." : "",
                plot::Canvas(has_signatures ? plot::kFullWidth : plot::kHalfWidth, 250)};
  std::vector<plot::LegendEntry> legend;
  const auto draw = [&](int column, size_t from, size_t to, const char* title) {
    plot::Panel panel(figure.canvas, plot::PlotArea({column * plot::kHalfWidth, 0, plot::kHalfWidth, 250}),
                      VelocityAxis(profiles), DensityAxis(curves, "Probability density (s/track)"));
    if (has_signatures) panel.Title(column, title);
    for (size_t i = from; i < to; ++i) {
      const char* colour = kPlayerColours[profiles.players[i]];
      const plot::Style style{.stroke = colour, .width = 1.4, .fill = colour, .fill_opacity = 0.15};
      panel.Curve(curves[i].at, curves[i].density, style);
      if (from == 0) legend.push_back({PlayerName(analyzed, i), style});
    }
  };
  if (has_signatures) draw(0, profiles.first_signature, curves.size(), "Signatures");
  draw(has_signatures, 0, profiles.first_signature, analyzed.seats.size() > 1 ? "Joint trial" : "This solo");
  figure.canvas.LegendBelow(legend);
  return figure;
}

Figure MapFigure(const AnalyzedTrial& analyzed, const Profiles& profiles, const analysis::Options& options) {
  const analysis::MdsMap map = analysis::Mds(analysis::EmdMatrix(profiles.velocities, options.emd_bins));
  Figure figure{"mds", "Signatures and joint movement",
                fmt::format("MDS map of the EMDs between velocity distributions ({}). Arrows lead from a player's "
                            "signature σ to their movement μ in this trial.",
                            Explained(map)),
                plot::Canvas(plot::kHalfWidth, 250)};
  plot::Panel panel = MapPanel(figure.canvas, {0, 0, plot::kHalfWidth, 250}, map);
  std::vector<plot::Point> places;
  std::vector<std::string> labels;
  std::vector<plot::LegendEntry> legend;
  for (size_t i = 0; i < map.points.size(); ++i) {
    const size_t player = profiles.players[i];
    const bool signature = i >= profiles.first_signature;
    const plot::Point place = places.emplace_back(panel.Place(map.points[i][0], map.points[i][1]));
    labels.push_back(std::string(signature ? "σ" : "μ") + (player == 0 ? "₁" : "₂"));
    figure.canvas.Mark(place, signature ? plot::Marker::kTriangle : plot::Marker::kDot, kPlayerColours[player]);
    if (!signature) legend.push_back({PlayerName(analyzed, player), {kPlayerColours[player]}, plot::Marker::kDot});
    const plot::Point joint = places[player];
    const double length = std::hypot(joint.x - place.x, joint.y - place.y);
    const auto along = [&](double pixels) {
      return plot::Point{std::lerp(place.x, joint.x, pixels / length), std::lerp(place.y, joint.y, pixels / length)};
    };
    if (length > 18) figure.canvas.Arrow(along(7), along(length - 6), {plot::kGrey});
  }
  panel.Label(places, labels, 12);
  figure.canvas.LegendBelow(legend);
  return figure;
}

Figure PhaseFigure(const analysis::RelativePhase& phase) {
  const analysis::Density curve = analysis::PhaseDensity(analysis::PhaseDistribution(phase));
  Figure figure{"phase", "Relative phase",
                fmt::format("Positive where player 1 leads. The mean is {:.3f} rad and the locking {:.3f}. {:.0f}% of "
                            "the movement's power lies outside the phase band{}.",
                            phase.mean_rad, phase.locking, 100 * phase.power_outside_band,
                            phase.power_outside_band > 0.5 ? ", so consider a wider one (--phase-band)" : ""),
                plot::Canvas(plot::kHalfWidth, 250)};
  plot::Panel panel(figure.canvas, plot::PlotArea({0, 0, plot::kHalfWidth, 250}), PhaseAxis(),
                    DensityAxis({curve}, "Probability density (1/rad)"));
  const plot::Box& area = panel.area();
  const double zero = panel.Place(0, 0).x;
  figure.canvas.Line({{zero, area.top - 14}, {zero, area.bottom()}}, {plot::kGrey, 0.6});
  figure.canvas.Text({zero - 8, area.top - 6}, "player 2 leads", {.anchor = "end", .size = 10, .colour = "#666"});
  figure.canvas.Text({zero + 8, area.top - 6}, "player 1 leads", {.size = 10, .colour = "#666"});
  panel.Curve(curve.at, curve.density, {.stroke = plot::kInk, .width = 1.4, .fill = plot::kInk, .fill_opacity = 0.12});
  const plot::Style mean{plot::kPurple, 1.4, true};
  const plot::Point foot = panel.Place(phase.mean_rad, 0);
  figure.canvas.Line({foot, {foot.x, area.top}}, mean);
  figure.canvas.LegendBelow({{"Circular mean", mean}});
  return figure;
}

}  // namespace

std::vector<Figure> TrialFigures(const AnalyzedTrial& analyzed, const analysis::Options& options) {
  const analysis::Measurement& measurement = analyzed.measurement;
  std::vector<Figure> figures;
  if (measurement.positions.empty() || measurement.positions[0].size() < 2) return figures;
  figures.push_back(PositionsFigure(analyzed));
  if (std::ranges::any_of(measurement.velocities, &analysis::Distribution::empty)) return figures;

  const Profiles profiles = ProfilesOf(analyzed);
  figures.push_back(VelocitiesFigure(analyzed, profiles));
  if (profiles.velocities.size() > 2) figures.push_back(MapFigure(analyzed, profiles, options));
  if (measurement.phase) {
    figures.push_back(PhaseFigure(*measurement.phase));
    figures.push_back(CoherenceFigure(measurement.positions[0], measurement.positions[1], options.phase_band));
  }
  return figures;
}

}  // namespace mirrorlab::report
