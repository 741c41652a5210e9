#include "common/report/group_figures.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "common/report/wording.h"

namespace mirrorlab::report {
namespace {

using analysis::Group;

constexpr size_t kTimeColumns = 1100;
constexpr size_t kMostCellsWithNumbers = 8;
constexpr double kShownS = 30;

plot::Style ChanceStyle() { return {.fill = plot::kGrey, .fill_opacity = 0.3}; }

// With the first seat at `low`, and at most 12 ticks.
plot::Axis SeatAxis(const std::vector<int>& seats, bool downwards, const char* label = "Seat") {
  const double end = static_cast<double>(seats.size()) - 0.5;
  plot::Axis axis{downwards ? end : -0.5, downwards ? -0.5 : end, label};
  for (size_t k = 0; k < seats.size(); k += (seats.size() + 11) / 12) {
    axis.ticks.push_back({static_cast<double>(k), std::to_string(seats[k])});
  }
  return axis;
}

// A viewer smooths an image's pixels, so each cell gets several.
plot::Raster Enlarged(const plot::Raster& cells, size_t across, size_t down) {
  plot::Raster raster;
  for (const std::vector<double>& row : cells) {
    std::vector<double> line;
    for (const double value : row) line.insert(line.end(), across, value);
    raster.insert(raster.end(), down, line);
  }
  return raster;
}

Figure MovementFigure(const analysis::Members& members) {
  const analysis::Series& grid = members.positions[0];
  const size_t length = std::min(grid.size(), static_cast<size_t>(kShownS / analysis::kIntervalS) + 1);
  const size_t from = (grid.size() - length) / 2 / 100 * 100;
  std::vector<double> distances;
  plot::Raster cells;
  for (const analysis::Series& x : members.positions) {
    const std::vector<double> centred = analysis::Centred(x);
    std::vector<double>& row = cells.emplace_back();
    for (size_t column = 0; column < kTimeColumns; ++column) {
      const size_t i = from + (2 * column + 1) * length / (2 * kTimeColumns);
      row.push_back(x.tracked[i] ? centred[i] : NAN);
      if (x.tracked[i]) distances.push_back(std::abs(centred[i]));
    }
  }
  distances.push_back(0.0);
  const double reach = plot::RoundedAxis(0, analysis::Distribution(distances).Quantile(0.99), "", 4).high;
  for (std::vector<double>& row : cells) {
    for (double& value : row) value = 0.5 + value / (2 * reach);
  }
  const double height = std::clamp(18.0 * static_cast<double>(cells.size()), 130.0, 300.0);
  Figure figure{"group_positions", "The seats' movement",
                fmt::format("Each seat's position about its own mean{}. Upright stripes are seats that move as one, "
                            "slanted ones a wave that passes from seat to seat. Grey is a gap.",
                            length < grid.size() ? ", over the middle 30 s" : ""),
                plot::Canvas(plot::kFullWidth, height + 52)};
  const plot::Box area{plot::kLeftMargin, 12, 550, height};
  figure.canvas.Image(area, Enlarged(cells, 1, std::max<size_t>(1, 300 / cells.size())), plot::Palette::kDiverging);
  plot::Panel(figure.canvas, area, plot::LinearAxis(grid.TimeS(from), grid.TimeS(from + length - 1), "Time (s)", 10),
              SeatAxis(members.seats, true))
      .ColourBar(-reach, reach, "Position (tracks)", plot::Palette::kDiverging);
  return figure;
}

Figure RhoFigure(const Group& group, const analysis::ClusterPhase& cluster) {
  const analysis::Series& grid = group.members.positions[0];
  Figure figure{"group_synchrony", "Synchrony over time",
                "Cluster-phase synchrony ρ: 1 where every seat keeps its usual phase to the group. It is blank while a "
                "seat has no position.",
                plot::Canvas(plot::kFullWidth, 200)};
  if (group.phases_cancel) figure.caption += " Here the phases cancel, so it is not reliable.";
  plot::Panel panel(figure.canvas, plot::PlotArea({0, 0, plot::kFullWidth, 200}),
                    plot::LinearAxis(grid.TimeS(0), grid.TimeS(grid.size() - 1), "Time (s)", 10),
                    plot::LinearAxis(0, 1, "Synchrony ρ"));
  const plot::Box& area = panel.area();
  const plot::Style curve{plot::kBlue, 1.1}, mean{plot::kVermilion, 1.4, true};
  std::vector<plot::LegendEntry> legend{{"ρ", curve}, {fmt::format("Mean, {:.3f}", cluster.mean_rho), mean}};
  if (group.chance) {
    const double top = panel.Place(0, group.chance->group.Quantile(0.95)).y;
    const double bottom = panel.Place(0, group.chance->group.Quantile(0.05)).y;
    figure.canvas.Rectangle({area.left, top, area.width, std::max(1.0, bottom - top)}, ChanceStyle());
    legend.push_back({"Means of surrogate groups, 5th to 95th percentile", ChanceStyle()});
  }
  const size_t per_column = (grid.size() + kTimeColumns - 1) / kTimeColumns;
  std::vector<std::vector<plot::Point>> lines(1);
  for (size_t start = 0; start < grid.size(); start += per_column) {
    double sum = 0.0, count = 0.0;
    for (size_t i = start; i < std::min(grid.size(), start + per_column); ++i) {
      sum += cluster.rho[i].value_or(0.0);
      count += cluster.rho[i].has_value();
    }
    if (count > 0) {
      lines.back().push_back(panel.Place(grid.TimeS(start), sum / count));
    } else if (!lines.back().empty()) {
      lines.emplace_back();
    }
  }
  figure.canvas.Lines(lines, curve);
  const double level = panel.Place(0, cluster.mean_rho).y;
  figure.canvas.Line({{area.left, level}, {area.right(), level}}, mean);
  figure.canvas.LegendBelow(legend);
  return figure;
}

struct MatrixLook {
  const char* title;
  double low, high;
  plot::Palette palette;
};

// Frames say nothing where all see all, and would hide the cells of a large group.
bool FramesLinks(const trials::AnalyzedTrial& analyzed) {
  const std::vector<model::Seat>& seats = analyzed.trial.game.seats;
  return analyzed.stored && analyzed.group.members.seats.size() <= analysis::kMostSeatsWithLags / 2 &&
         std::ranges::any_of(seats, [&](const model::Seat& seat) { return seat.sees.size() + 1 < seats.size(); });
}

void DrawMatrix(plot::Canvas& canvas, int index, const trials::AnalyzedTrial& analyzed,
                const analysis::PairMatrix& matrix, const MatrixLook& look) {
  const std::vector<int>& seats = analyzed.group.members.seats;
  const size_t size = seats.size();
  plot::Raster cells;
  for (const auto& row : matrix) {
    std::vector<double>& line = cells.emplace_back();
    for (const auto& value : row) line.push_back((value.value_or(NAN) - look.low) / (look.high - look.low));
  }
  const plot::Box area{index * plot::kHalfWidth + plot::kLeftMargin, plot::kTopMargin, 220, 220};
  const size_t pixels = std::max<size_t>(1, 660 / size);
  canvas.Image(area, Enlarged(cells, pixels, pixels), look.palette);
  plot::Panel panel(canvas, area, SeatAxis(seats, false, "Other seat"), SeatAxis(seats, true));
  panel.Title(index, look.title);
  panel.ColourBar(look.low, look.high, "", look.palette);

  const double side = area.width / static_cast<double>(size);
  const bool framed = FramesLinks(analyzed);
  for (size_t a = 0; a < size && size <= analysis::kMostSeatsWithLags / 2; ++a) {
    for (size_t b = 0; b < size; ++b) {
      const plot::Point centre = panel.Place(static_cast<double>(b), static_cast<double>(a));
      const double shade = cells[a][b];
      const bool dark = look.palette == plot::Palette::kDiverging ? std::abs(shade - 0.5) > 0.36 : shade < 0.6;
      const char* colour = dark ? "#fff" : plot::kInk;
      if (framed && std::ranges::count(analyzed.trial.game.seats[seats[a] - 1].sees, seats[b] - 1) > 0) {
        const double inset = side / 2 - 1.2;
        canvas.Rectangle({centre.x - inset, centre.y - inset, 2 * inset, 2 * inset}, {colour, 0.7});
      }
      if (const std::optional<double> value = matrix[a][b]; value && size <= kMostCellsWithNumbers) {
        canvas.Text({centre.x, centre.y + 3}, fmt::format("{}{:.2f}", *value < 0 ? "−" : "", std::abs(*value)),
                    {.anchor = "middle", .size = std::min(11.0, side / 3.3), .colour = colour});
      }
    }
  }
}

Figure PairsFigure(const trials::AnalyzedTrial& analyzed) {
  const Group& group = analyzed.group;
  double longest_s = 0.0;
  bool any_lag = false;
  for (const auto& row : group.lag_s) {
    for (const auto& lag_s : row) longest_s = std::max(longest_s, lag_s.value_or(0.0)), any_lag |= lag_s.has_value();
  }
  Figure figure{"group_pairs", "Each two seats", "", plot::Canvas(any_lag ? plot::kFullWidth : plot::kHalfWidth, 284)};
  DrawMatrix(figure.canvas, 0, analyzed, group.synchrony, {"Synchrony", 0, 1, plot::Palette::kRising});
  if (any_lag) {
    const double reach_s = plot::RoundedAxis(0, std::max(0.05, longest_s), "", 3).high;
    DrawMatrix(figure.canvas, 1, analyzed, group.lag_s, {"Lag (s)", -reach_s, reach_s, plot::Palette::kDiverging});
    figure.caption = "A lag is positive where the row's seat leads, and grey where there is no peak within 1.5 s. ";
  }
  if (FramesLinks(analyzed)) figure.caption += "A cell is framed where the row's seat sees the other.";
  return figure;
}

void DrawHistogram(plot::Canvas& canvas, int index, const analysis::Distribution& surrogates,
                   const std::vector<double>& observed, const char* label) {
  constexpr int kBins = 50;
  std::array<double, kBins> counts{};
  for (const double value : surrogates.sorted()) ++counts[std::min(kBins - 1, static_cast<int>(value * kBins))];
  const plot::Axis heights = plot::RoundedAxis(0, std::max(5.0, std::ranges::max(counts)), "Surrogates");
  plot::Panel panel(canvas, plot::PlotArea({index * plot::kHalfWidth, 0, plot::kHalfWidth, 220}),
                    plot::LinearAxis(0, 1, label), heights);
  if (canvas.width() > plot::kHalfWidth) panel.Title(index, "");
  for (int bin = 0; bin < kBins; ++bin) {
    if (counts[bin] == 0) continue;
    const plot::Point top = panel.Place(static_cast<double>(bin) / kBins, counts[bin]);
    canvas.Rectangle({top.x, top.y, panel.area().width / kBins - 0.6, panel.area().bottom() - top.y},
                     {.fill = plot::kGrey, .fill_opacity = 0.6});
  }
  std::vector<std::vector<plot::Point>> marks;
  marks.reserve(observed.size());
  const bool many = observed.size() > 1;
  for (const double value : observed) {
    marks.push_back({panel.Place(value, many ? 0.88 * heights.high : 0), panel.Place(value, heights.high)});
  }
  canvas.Lines(marks, {plot::kVermilion, many ? 0.8 : 1.8});
}

}  // namespace

Figure ChanceFigure(const Group& group) {
  const analysis::Chance& chance = group.chance.value();
  const bool several = group.members.seats.size() > 2;
  std::vector<double> pairs;
  for (size_t a = 0; a < group.synchrony.size(); ++a) {
    for (size_t b = 0; b < a; ++b) {
      if (const std::optional<double> value = group.synchrony[a][b]) pairs.push_back(*value);
    }
  }
  Figure figure{"chance", "Against chance",
                fmt::format("Surrogates take each seat from a different one of {} trials like this one. {}",
                            chance.trials, several ? "A: the whole group. B: each two seats." : ""),
                plot::Canvas(several ? plot::kFullWidth : plot::kHalfWidth, 220)};
  if (several) DrawHistogram(figure.canvas, 0, chance.group, {group.cluster.value().mean_rho}, "Mean synchrony ρ");
  DrawHistogram(figure.canvas, several, chance.pairwise, analysis::Distribution(pairs).Thinned(500).sorted(),
                "Pairwise synchrony");
  figure.canvas.LegendBelow(
      {{"This trial", {plot::kVermilion, 1.8}}, {"Surrogates", {.fill = plot::kGrey, .fill_opacity = 0.6}}});
  return figure;
}

std::vector<Figure> GroupFigures(const trials::AnalyzedTrial& analyzed) {
  const Group& group = analyzed.group;
  if (group.members.seats.empty()) return {};
  std::vector<Figure> figures{MovementFigure(group.members)};
  if (group.cluster) figures.push_back(RhoFigure(group, *group.cluster));
  figures.push_back(PairsFigure(analyzed));
  if (group.chance) figures.push_back(ChanceFigure(group));
  return figures;
}

Figure GroupsFigure(const std::vector<GroupSummary>& groups) {
  Figure figure{"groups", "The groups' synchrony", "Mean cluster-phase synchrony of each trial in the table below.",
                plot::Canvas(plot::kFullWidth, 240)};
  const auto count = static_cast<double>(groups.size());
  plot::Axis numbers = plot::LinearAxis(0.5, count + 0.5, "Trial, by its row in the table", 15);
  std::erase_if(numbers.ticks, [](const plot::Tick& tick) { return std::abs(tick.at - std::round(tick.at)) > 1e-6; });
  for (plot::Tick& tick : numbers.ticks) tick.text = fmt::format("{:.0f}", tick.at);
  plot::Panel panel(figure.canvas, plot::PlotArea({0, 0, plot::kFullWidth, 240}), numbers,
                    plot::LinearAxis(0, 1, "Mean synchrony ρ"));
  const double width = std::min(24.0, 0.7 * panel.area().width / count);
  std::vector<plot::LegendEntry> legend{{"Trial", {plot::kBlue}, plot::Marker::kDot}};
  for (size_t k = 0; k < groups.size(); ++k) {
    const auto number = static_cast<double>(k + 1);
    if (const auto& chance = groups[k].chance) {
      const plot::Point top = panel.Place(number, (*chance)[1]);
      const double height = std::max(1.0, panel.Place(number, (*chance)[0]).y - top.y);
      figure.canvas.Rectangle({top.x - width / 2, top.y, width, height}, ChanceStyle());
      legend.resize(2, {"Surrogate groups, 5th to 95th percentile", ChanceStyle()});
    }
    figure.canvas.Mark(panel.Place(number, groups[k].synchrony), plot::Marker::kDot, plot::kBlue);
  }
  figure.canvas.LegendBelow(legend);
  return figure;
}

}  // namespace mirrorlab::report
