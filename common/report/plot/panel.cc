#include "common/report/plot/panel.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace mirrorlab::plot {
namespace {

constexpr double kTickLength = 3.5;
constexpr double kTickSize = 10;

Style AxisStyle() { return {kInk, 0.8}; }

double RoundStep(double length, int ticks) {
  const double decade = std::pow(10.0, std::floor(std::log10(length / ticks)));
  for (const double factor : {1.0, 2.0, 5.0}) {
    if (length / (factor * decade) <= ticks + 1e-9) return factor * decade;
  }
  return 10 * decade;
}

Axis AxisWithStep(double low, double high, std::string label, double step) {
  Axis axis{low, high, std::move(label)};
  const int decimals = std::max(0, static_cast<int>(-std::floor(std::log10(step) + 1e-9)));
  for (auto k = std::llround(std::ceil(low / step - 1e-9)); k * step <= high + 1e-9 * step; ++k) {
    const std::string digits = k == 0 ? "0" : fmt::format("{:.{}f}", std::abs(k) * step, decimals);
    axis.ticks.push_back({k * step, (k < 0 ? "−" : "") + digits});
  }
  return axis;
}

bool Overlap(const Box& a, const Box& b) {
  return a.left < b.right() && b.left < a.right() && a.top < b.bottom() && b.top < a.bottom();
}

}  // namespace

Axis LinearAxis(double low, double high, std::string label, int ticks) {
  return AxisWithStep(low, high, std::move(label), RoundStep(high - low, ticks));
}

Axis RoundedAxis(double low, double high, std::string label, int ticks) {
  high = std::max(high, low + 1e-3 * std::max(1.0, std::abs(low)));
  const double step = RoundStep(high - low, ticks);
  return AxisWithStep(std::floor(low / step + 1e-9) * step, std::ceil(high / step - 1e-9) * step, std::move(label),
                      step);
}

Box PlotArea(const Box& cell) {
  return {cell.left + kLeftMargin, cell.top + kTopMargin, cell.width - kLeftMargin - kRightMargin,
          cell.height - kTopMargin - kBottomMargin};
}

Panel::Panel(Canvas& canvas, const Box& area, Axis x, Axis y)
    : canvas_(canvas), area_(area), x_(std::move(x)), y_(std::move(y)) {
  std::vector<std::vector<Point>> lines{
      {{area.left, area.top}, {area.left, area.bottom()}, {area.right(), area.bottom()}}};
  for (const Tick& tick : x_.ticks) {
    const double at = Place(tick.at, y_.low).x;
    lines.push_back({{at, area.bottom()}, {at, area.bottom() + kTickLength}});
    if (x_.slanted) {
      canvas_.Text({at + 3, area.bottom() + 11}, tick.text, {.anchor = "end", .size = kTickSize, .angle_deg = -45});
    } else {
      canvas_.Text({at, area.bottom() + 15}, tick.text, {.anchor = "middle", .size = kTickSize});
    }
  }
  for (const Tick& tick : y_.ticks) {
    const double at = Place(x_.low, tick.at).y;
    lines.push_back({{area.left, at}, {area.left - kTickLength, at}});
    canvas_.Text({area.left - 6, at + 3.5}, tick.text, {.anchor = "end", .size = kTickSize});
  }
  canvas_.Lines(lines, AxisStyle());
  canvas_.Text({area.left + area.width / 2, area.bottom() + 31}, x_.label, {.anchor = "middle"});
  canvas_.Text({area.left - 40, area.top + area.height / 2}, y_.label, {.anchor = "middle", .angle_deg = -90});
}

void Panel::Title(int index, const std::string& text) {
  if (index >= 0) {
    canvas_.Text({area_.left - 49, area_.top - 9}, std::string(1, static_cast<char>('A' + index)),
                 {.size = 13, .bold = true});
  }
  canvas_.Text({area_.left, area_.top - 9}, text);
}

Point Panel::Place(double x, double y) const {
  return {area_.left + (x - x_.low) / (x_.high - x_.low) * area_.width,
          area_.bottom() - (y - y_.low) / (y_.high - y_.low) * area_.height};
}

void Panel::Curve(std::span<const double> x, std::span<const double> y, const Style& style) {
  std::vector<Point> points;
  for (size_t i = 0; i < x.size(); ++i) {
    if (x[i] < x_.low - 1e-9 || x[i] > x_.high + 1e-9) continue;
    const Point point = Place(x[i], y[i]);
    const size_t count = points.size();
    const auto level = [&](size_t back) { return std::abs(points[count - back].y - point.y) < 0.05; };
    if (count >= 2 && level(1) && level(2)) points.pop_back();  // A flat stretch needs only its ends.
    points.push_back(point);
  }
  if (points.empty()) return;
  if (style.fill != "none") {
    std::vector<Point> outline = points;
    outline.push_back({points.back().x, Place(0, 0).y});
    outline.push_back({points.front().x, Place(0, 0).y});
    canvas_.Polygon(outline, {.fill = style.fill, .fill_opacity = style.fill_opacity});
  }
  canvas_.Line(points, {style.stroke, style.width, style.dashed, style.opacity});
}

void Panel::BoxPlot(double x, double width, std::span<const double> values, const Quartiles& quartiles,
                    const char* colour) {
  const auto [lower, median, upper] = quartiles;
  double lowest = lower, highest = upper;
  std::vector<double> outliers;
  for (const double value : values) {
    if (std::max(lower - value, value - upper) > 1.5 * (upper - lower)) {
      outliers.push_back(value);
    } else {
      lowest = std::min(lowest, value);
      highest = std::max(highest, value);
    }
  }
  const double notch = 1.57 * (upper - lower) / std::sqrt(values.size());
  const auto at = [&](double side, double value) {
    const Point centre = Place(x, std::clamp(value, y_.low, y_.high));
    return Point{centre.x + side * width / 2, centre.y};
  };
  canvas_.Lines({{at(0, lower), at(0, lowest)},
                 {at(-0.4, lowest), at(0.4, lowest)},
                 {at(0, upper), at(0, highest)},
                 {at(-0.4, highest), at(0.4, highest)}},
                {colour});
  canvas_.Polygon({at(-1, lower), at(-1, median - notch), at(-0.55, median), at(-1, median + notch), at(-1, upper),
                   at(1, upper), at(1, median + notch), at(0.55, median), at(1, median - notch), at(1, lower)},
                  {.stroke = colour, .fill = colour, .fill_opacity = 0.22});
  canvas_.Line({at(-0.55, median), at(0.55, median)}, {colour, 2.2});
  Swarm(x, 0, outliers, Marker::kPlus, kInk);
}

void Panel::Swarm(double x, double width, std::span<const double> values, Marker marker, const char* colour) {
  constexpr double kApart = 4;
  std::vector<Point> drawn;
  for (const double value : values) {
    for (int attempt = 0; attempt * kApart <= width; ++attempt) {
      const int aside = (attempt + 1) / 2 * (attempt % 2 == 0 ? -1 : 1);
      const Point place{Place(x, value).x + aside * kApart, Place(x, value).y};
      const auto near = [&](Point other) { return std::hypot(other.x - place.x, other.y - place.y) < 0.75 * kApart; };
      if (std::ranges::any_of(drawn, near)) continue;
      canvas_.Mark(drawn.emplace_back(place), marker, colour);
      break;
    }
  }
}

void Panel::Label(std::span<const Point> places, std::span<const std::string> texts, double size) {
  std::vector<Box> taken;
  for (const Point place : places) taken.push_back({place.x - 3.5, place.y - 3.5, 7, 7});
  for (size_t i = 0; i < places.size(); ++i) {
    const auto near = [&](Point other) { return std::hypot(other.x - places[i].x, other.y - places[i].y) < 12; };
    if (std::ranges::count_if(places, near) > 2) continue;  // A reader could not tell whose text it is.
    const double width = TextWidth(texts[i], size);
    const double right = 6, left = -6 - width, above = -5 - size, below = 5, level = -size / 2;
    for (const Point offset : {Point{-width / 2, above},
                               {-width / 2, below},
                               {right, level},
                               {left, level},
                               {right, above},
                               {left, above},
                               {right, below},
                               {left, below}}) {
      const Box box{places[i].x + offset.x, places[i].y + offset.y, width, size};
      if (box.left < area_.left || box.right() > area_.right() + kRightMargin || box.bottom() > area_.bottom())
        continue;
      if (std::ranges::any_of(taken, [&](const Box& other) { return Overlap(box, other); })) continue;
      canvas_.Text({box.left + width / 2, box.bottom() - 0.2 * size}, texts[i], {.anchor = "middle", .size = size});
      taken.push_back(box);
      break;
    }
  }
}

void Panel::ColourBar(double lowest, double highest, const std::string& label, Palette palette) {
  const Box bar{area_.right() + 12, area_.top, 10, area_.height};
  Raster ramp;
  for (int level = 255; level >= 0; --level) ramp.emplace_back(16, level / 255.0);
  canvas_.Image(bar, ramp, palette);
  canvas_.Rectangle(bar, AxisStyle());
  for (const Tick& tick : LinearAxis(lowest, highest, "").ticks) {
    const double y = bar.bottom() - (tick.at - lowest) / (highest - lowest) * bar.height;
    canvas_.Line({{bar.right(), y}, {bar.right() + kTickLength, y}}, AxisStyle());
    canvas_.Text({bar.right() + 6, y + 3.5}, tick.text, {.size = kTickSize});
  }
  canvas_.Text({bar.right() + 46, bar.top + bar.height / 2}, label, {.anchor = "middle", .angle_deg = -90});
}

}  // namespace mirrorlab::plot
