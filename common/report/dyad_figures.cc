#include "common/report/dyad_figures.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <set>
#include <utility>

#include "common/report/plot/markup.h"

namespace mirrorlab::report {
namespace {

using Dyad = Dyads::Dyad;

constexpr size_t kFewestForABox = 5;
constexpr const char* kBoxCaption =
    " Boxes span the quartiles, with the median and, as notches, its 95% confidence interval. Whiskers reach the last "
    "value within 1.5 interquartile ranges, and + marks those beyond. Fewer than five values are drawn as dots.";

struct Look {
  const char* text;
  const char* colour;
  plot::Marker marker;
};

Look LookOf(Players players) {
  if (players == Players::kHuman) return {"Human pairs", plot::kBlue, plot::Marker::kCross};
  if (players == Players::kVirtual) return {"Virtual pairs", plot::kGreen, plot::Marker::kDot};
  if (players == Players::kUnknown) return {"Files", plot::kBlue, plot::Marker::kCross};
  return {"Human with virtual player", plot::kOrange, plot::Marker::kCircle};
}

std::string DyadName(const Dyad& dyad, size_t characters) {
  return dyad.name.empty() ? "no dyad" : plot::Shortened(dyad.name, characters);
}

// One panel of box plots. Virtual values make the box, and the others are marked beside it.
struct Comparison {
  std::string title;
  std::string label;
  std::vector<std::map<Players, std::vector<double>>> dyads;

  [[nodiscard]] double Highest() const {
    double highest = -1;
    for (const auto& groups : dyads) {
      for (const auto& [players, values] : groups) highest = std::max(highest, std::ranges::max(values));
    }
    return highest;
  }
};

Comparison CompareMetric(const Dyads& dyads, const std::string& metric, std::string title, std::string label) {
  Comparison comparison{std::move(title), std::move(label)};
  for (const Dyad& dyad : dyads.all()) {
    auto& groups = comparison.dyads.emplace_back();
    for (const auto& [players, group] : dyad.groups) {
      if (group.values.contains(metric)) groups[players] = group.values.at(metric);
    }
  }
  return comparison;
}

Comparison ComparePhases(const Dyads& dyads) {
  Comparison comparison{"", "EMD between relative phases"};
  for (const Dyad& dyad : dyads.all()) {
    auto& groups = comparison.dyads.emplace_back();
    if (!dyad.groups.contains(Players::kHuman) || !dyad.groups.contains(Players::kVirtual)) continue;
    for (const analysis::Distribution& human : dyad.groups.at(Players::kHuman).phases) {
      for (const analysis::Distribution& simulated : dyad.groups.at(Players::kVirtual).phases) {
        groups[Players::kVirtual].push_back(analysis::Emd(human, simulated, analysis::kPhaseSupport));
      }
    }
  }
  return comparison;
}

// Adds a legend entry for each kind of mark that it draws.
void DrawComparison(plot::Panel& panel, const Comparison& comparison, std::map<int, plot::LegendEntry>& legend) {
  const double slot = panel.area().width / static_cast<double>(comparison.dyads.size());
  const double width = std::min(30.0, slot / 3.2);
  for (size_t index = 0; index < comparison.dyads.size(); ++index) {
    double x = index - (comparison.dyads[index].size() - 1.0) / 2 * width / slot;
    for (const auto& [players, values] : comparison.dyads[index]) {
      const Look look = LookOf(players);
      const int key = 2 * static_cast<int>(players);
      if (players == Players::kVirtual && values.size() >= kFewestForABox) {
        const analysis::Distribution sorted(values);
        panel.BoxPlot(x, 0.9 * width, values, {sorted.Quantile(0.25), sorted.Quantile(0.5), sorted.Quantile(0.75)},
                      look.colour);
        legend[key] = {look.text, {.stroke = look.colour, .fill = look.colour, .fill_opacity = 0.22}};
      } else {
        panel.Swarm(x, std::max(8.0, 0.7 * width), values, look.marker, look.colour);
        legend[key + 1] = {look.text, {look.colour}, look.marker};
      }
      x += width / slot;
    }
  }
}

// A row of panels for one or two dyads, and else a column.
plot::Canvas ComparisonCanvas(const Dyads& dyads, const std::vector<Comparison>& comparisons, bool with_legend) {
  const size_t count = dyads.all().size();
  const size_t columns = count <= 2 ? comparisons.size() : 1;
  const double total_width = count <= 4 && comparisons.size() == 1 ? plot::kHalfWidth : plot::kFullWidth;
  const double width = total_width / static_cast<double>(columns);
  plot::Axis names{-0.5, count - 0.5, "Dyad"};
  double longest = 0.0;
  for (const Dyad& dyad : dyads.all()) {
    names.ticks.push_back({static_cast<double>(names.ticks.size()), DyadName(dyad, 14)});
    longest = std::max(longest, plot::TextWidth(names.ticks.back().text, 10));
  }
  names.slanted = longest + 4 > plot::PlotArea({0, 0, width, 0}).width / count;
  if (names.slanted) names.label = "";
  const double height = columns == comparisons.size() ? 240 : 190;
  const double pitch = height + (names.slanted ? std::max(0.0, 0.75 * longest - 22) : 0);

  const size_t rows = comparisons.size() / columns;
  plot::Canvas canvas(total_width, pitch * rows);
  std::map<int, plot::LegendEntry> entries;
  for (size_t i = 0; i < comparisons.size(); ++i) {
    const size_t row = i / columns;
    plot::Panel panel(canvas, plot::PlotArea({i % columns * width, row * pitch, width, height}), names,
                      plot::RoundedAxis(0, 1.05 * comparisons[i].Highest(), comparisons[i].label));
    panel.Title(comparisons.size() > 1 ? static_cast<int>(i) : -1, comparisons[i].title);
    DrawComparison(panel, comparisons[i], entries);
  }
  std::vector<plot::LegendEntry> legend;
  legend.reserve(entries.size());
  for (const auto& [key, entry] : entries) legend.push_back(entry);
  if (with_legend) canvas.LegendBelow(legend);
  return canvas;
}

// A cell for each dyad.
plot::Canvas DyadGrid(const std::vector<const Dyad*>& shown, size_t most_columns, double height,
                      const std::function<void(plot::Canvas&, const plot::Box&, const Dyad&)>& draw) {
  const size_t columns = std::min(shown.size() == 4 ? 2 : most_columns, shown.size());
  const size_t rows = (shown.size() + columns - 1) / columns;
  const double width = columns == 1 ? plot::kHalfWidth : plot::kFullWidth / columns;
  plot::Canvas canvas(width * columns, height * rows);
  for (size_t i = 0; i < shown.size(); ++i) {
    const size_t row = i / columns;
    draw(canvas, {i % columns * width, row * height, width, height}, *shown[i]);
  }
  return canvas;
}

std::string LimitCaption(const std::vector<const Dyad*>& shown) {
  for (const Dyad* dyad : shown) {
    for (const auto& [players, group] : dyad->groups) {
      if (group.trials <= Dyads::kMostDistributions) continue;
      return fmt::format(" Only a dyad's first {} trials of each kind are used.", Dyads::kMostDistributions);
    }
  }
  return "";
}

Figure PhasesByDyad(const std::vector<const Dyad*>& shown) {
  std::set<Players> kinds;
  const auto style = [](Players players) {
    return players == Players::kVirtual ? plot::Style{plot::kGreen, 0.7, false, 0.6}
                                        : plot::Style{LookOf(players).colour, 1.4, false, 0.9};
  };
  plot::Canvas grid = DyadGrid(shown, 3, shown.size() > 2 ? 180 : 240, [&](auto& canvas, auto& cell, const Dyad& dyad) {
    std::vector<analysis::Density> curves;
    for (const auto& [players, group] : dyad.groups) {
      curves.insert(curves.end(), group.phase_densities.begin(), group.phase_densities.end());
    }
    plot::Panel panel(canvas, plot::PlotArea(cell), PhaseAxis(), DensityAxis(curves, "Density (1/rad)"));
    panel.Title(-1, DyadName(dyad, 24));
    for (auto group = dyad.groups.rbegin(); group != dyad.groups.rend(); ++group) {
      for (const analysis::Density& curve : group->second.phase_densities) {
        panel.Curve(curve.at, curve.density, style(group->first));
        kinds.insert(group->first);
      }
    }
  });
  std::vector<plot::LegendEntry> legend;
  legend.reserve(kinds.size());
  for (const Players players : kinds) legend.push_back({LookOf(players).text, style(players)});
  grid.LegendBelow(legend);
  return {"dyad_phases", "Relative phase in each dyad",
          "A curve for each trial; positive where player 1 leads." + LimitCaption(shown), grid};
}

Figure MapsByDyad(const std::vector<const Dyad*>& shown, const analysis::Options& options) {
  std::map<plot::Marker, std::string> marks;
  plot::Canvas grid = DyadGrid(shown, 2, 230, [&](auto& canvas, auto& cell, const Dyad& dyad) {
    std::vector<analysis::Distribution> velocities(dyad.profiles.size());
    std::ranges::transform(dyad.profiles, velocities.begin(), &Dyads::Profile::velocities);
    const analysis::MdsMap map = analysis::Mds(analysis::EmdMatrix(velocities, options.emd_bins));
    plot::Panel panel = MapPanel(canvas, cell, map);
    panel.Title(-1, fmt::format("{} ({})", DyadName(dyad, 24), Explained(map)));
    for (size_t i = map.points.size(); i-- > 0;) {
      const Dyads::Profile& profile = dyad.profiles[i];
      const Look look = profile.signature ? Look{"Signatures", "", plot::Marker::kTriangle} : LookOf(profile.players);
      canvas.Mark(panel.Place(map.points[i][0], map.points[i][1]), look.marker, kPlayerColours[profile.player]);
      marks[look.marker] = look.text;
    }
  });
  std::vector<plot::LegendEntry> legend{{"Player 1", {.fill = kPlayerColours[0]}},
                                        {"Player 2", {.fill = kPlayerColours[1]}}};
  for (const auto& [marker, text] : marks) legend.push_back({text, {plot::kInk}, marker});
  grid.LegendBelow(legend);
  return {"dyad_mds", "Signatures and joint trials in each dyad",
          "MDS maps of the EMDs between velocity distributions." + LimitCaption(shown), grid};
}

}  // namespace

std::vector<Figure> DyadFigures(const Dyads& dyads, const analysis::Options& options) {
  std::vector<const Dyad*> with_profiles, with_phases;
  for (const Dyad& dyad : dyads.all()) {
    if (dyad.profiles.size() > 2) with_profiles.push_back(&dyad);
    const auto has_phases = [](const auto& group) { return !group.second.phases.empty(); };
    if (std::ranges::any_of(dyad.groups, has_phases)) with_phases.push_back(&dyad);
  }
  std::vector<Figure> figures;
  const auto compare = [&](const char* name, const char* title, const std::string& caption,
                           std::vector<Comparison> comparisons, bool with_legend) {
    std::erase_if(comparisons, [](const Comparison& comparison) { return comparison.Highest() < 0; });
    if (!comparisons.empty())
      figures.push_back({name, title, caption, ComparisonCanvas(dyads, comparisons, with_legend)});
  };
  compare("dyad_rms", "Temporal correspondence", std::string("The position error of each trial.") + kBoxCaption,
          {CompareMetric(dyads, "rms_position_error", "", "RMS position error (tracks)")}, true);
  compare("dyad_phase_emd", "Relative phase of virtual and human pairs",
          "The EMD between the phases of each human trial and each virtual one." + LimitCaption(with_phases),
          {ComparePhases(dyads)}, false);
  compare("dyad_emd", "Relations between kinematics",
          "How far each trial's velocity distributions are from each other and from the players' own signatures.",
          {CompareMetric(dyads, "velocity_emd", "Between the players", "Velocity EMD"),
           CompareMetric(dyads, "signature_emd_1", "Player 1 from own signature", "Velocity EMD"),
           CompareMetric(dyads, "signature_emd_2", "Player 2 from own signature", "Velocity EMD")},
          true);
  if (!with_profiles.empty()) figures.push_back(MapsByDyad(with_profiles, options));
  if (!with_phases.empty()) figures.push_back(PhasesByDyad(with_phases));
  return figures;
}

}  // namespace mirrorlab::report
