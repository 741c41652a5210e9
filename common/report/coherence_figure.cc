#include "common/report/coherence_figure.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "common/analysis/coherence.h"
#include "common/analysis/wavelet.h"

namespace mirrorlab::report {
namespace {

constexpr size_t kMapColumns = 552;
constexpr size_t kSamplesPerColumn = 16;  // Averaged, so that a long trial's fast scales do not alias.
constexpr double kShortestPeriodS = 0.25;
constexpr double kArrowCoherence = 0.5;
constexpr double kHalfRowOctaves = 1.0 / 24;

// Octaves, with the slow periods at the bottom.
plot::Axis PeriodAxis(const std::vector<analysis::CoherenceRow>& rows) {
  plot::Axis axis{std::log2(rows.back().period_s) + kHalfRowOctaves, std::log2(rows.front().period_s) - kHalfRowOctaves,
                  "Period (s)"};
  for (int octave = static_cast<int>(std::ceil(axis.high)); octave <= axis.low; ++octave) {
    axis.ticks.push_back({static_cast<double>(octave), fmt::format("{:g}", std::exp2(octave))});
  }
  return axis;
}

struct CoherenceMap {
  std::vector<size_t> samples;
  std::vector<bool> tracked;
  std::vector<analysis::CoherenceRow> rows;
};

CoherenceMap MapOf(const analysis::Series& first, const analysis::Series& second, double shortest_period_s) {
  CoherenceMap map;
  const size_t count = kMapColumns * kSamplesPerColumn;
  for (size_t i = 0; i < count; ++i) {
    const size_t sample = map.samples.emplace_back((2 * i + 1) * first.size() / (2 * count));
    map.tracked.push_back(first.tracked[sample] && second.tracked[sample]);
  }
  map.rows = analysis::Coherence(first, second, map.samples, shortest_period_s);
  return map;
}

plot::Raster RasterOf(const CoherenceMap& map) {
  plot::Raster raster;
  for (const analysis::CoherenceRow& row : map.rows) {
    std::vector<double>& pixels = raster.emplace_back();
    for (size_t start = 0; start < map.samples.size(); start += kSamplesPerColumn) {
      double sum = 0.0, count = 0.0;
      for (size_t i = start; i < start + kSamplesPerColumn; ++i) {
        if (map.tracked[i]) sum += row.squared[i], ++count;
      }
      pixels.push_back(count > 0 ? sum / count : NAN);
    }
  }
  return raster;
}

void DrawArrows(plot::Canvas& canvas, const plot::Panel& panel, const CoherenceMap& map, const analysis::Series& x) {
  const size_t row_step = std::max<size_t>(1, map.rows.size() / 12);
  const size_t sample_step = map.samples.size() / 23;
  for (size_t row = row_step / 2; row + row_step / 2 < map.rows.size(); row += row_step) {
    const analysis::CoherenceRow& scale = map.rows[row];
    for (size_t i = sample_step / 2; i < map.samples.size(); i += sample_step) {
      const double inset_s = std::min(map.samples[i], x.size() - 1 - map.samples[i]) * analysis::kIntervalS;
      if (!map.tracked[i] || scale.squared[i] < kArrowCoherence || inset_s < analysis::EdgeTimeS(scale.period_s))
        continue;
      const plot::Point centre = panel.Place(x.TimeS(map.samples[i]), std::log2(scale.period_s));
      const double dx = 5 * std::cos(scale.phase_rad[i]), dy = -5 * std::sin(scale.phase_rad[i]);
      canvas.Arrow({centre.x - dx, centre.y - dy}, {centre.x + dx, centre.y + dy}, {plot::kInk, 0.7}, 3.2);
    }
  }
}

void DrawCone(plot::Canvas& canvas, const plot::Panel& panel, const plot::Axis& periods, const analysis::Series& x) {
  constexpr int kPieces = 100;
  const double slowest = std::min(periods.low, std::log2(x.DurationS() / 2 / analysis::EdgeTimeS(1)));
  for (const auto& [end_s, inwards] : {std::pair{x.TimeS(0), 1}, {x.TimeS(x.size() - 1), -1}}) {
    std::vector<plot::Point> edge;
    for (int piece = 0; piece <= kPieces; ++piece) {
      const double octave = std::lerp(periods.high, slowest, piece / double{kPieces});
      edge.push_back(panel.Place(end_s + inwards * analysis::EdgeTimeS(std::exp2(octave)), octave));
    }
    std::vector<plot::Point> outside = edge;
    outside.insert(
        outside.end(),
        {{edge.back().x, panel.area().bottom()}, panel.Place(end_s, periods.low), panel.Place(end_s, periods.high)});
    canvas.Polygon(outside, {.fill = "#fff", .fill_opacity = 0.62});
    canvas.Line(edge, {plot::kInk, 0.8});
  }
}

}  // namespace

Figure CoherenceFigure(const analysis::Series& first, const analysis::Series& second, const analysis::PhaseBand& band) {
  const CoherenceMap map = MapOf(first, second, std::min(kShortestPeriodS, 0.5 / band.high_hz));
  Figure figure{"coherence", "Wavelet coherence",
                "The pale area is the cone of influence, where the trial's ends distort the estimate. Arrows show the "
                "relative phase where the squared coherence exceeds 0.5: right is in phase, left anti-phase, and up "
                "means that player 1 leads. Dashed lines bound the phase band, and white strips are gaps.",
                plot::Canvas(plot::kFullWidth, 290)};
  const plot::Axis periods = PeriodAxis(map.rows);
  const plot::Box area{plot::kLeftMargin, 12, kMapColumns, 238};
  figure.canvas.Image(area, RasterOf(map));
  plot::Panel panel(figure.canvas, area,
                    plot::LinearAxis(first.TimeS(0), first.TimeS(first.size() - 1), "Time (s)", 10), periods);
  DrawCone(figure.canvas, panel, periods, first);
  DrawArrows(figure.canvas, panel, map, first);
  for (const double limit_hz : {band.low_hz, band.high_hz}) {
    if (limit_hz == 0 || -std::log2(limit_hz) > periods.low || -std::log2(limit_hz) < periods.high) continue;
    const double y = panel.Place(0, -std::log2(limit_hz)).y;
    figure.canvas.Line({{area.left, y}, {area.right(), y}}, {"#fff", 1.2});
    figure.canvas.Line({{area.left, y}, {area.right(), y}}, {plot::kInk, 1.2, true});
  }
  figure.canvas.Rectangle(area, {plot::kInk, 0.8});
  panel.ColourBar(0, 1, "Squared coherence");
  return figure;
}

}  // namespace mirrorlab::report
