#include "common/report/plot/canvas.h"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "common/report/plot/markup.h"

namespace mirrorlab::plot {
namespace {

constexpr double kLegendRow = 17;
constexpr double kLegendKey = 20;

std::string Attributes(const Style& style) {
  std::string text = fmt::format(R"(fill="{}" stroke="{}" stroke-width="{}")", style.fill, style.stroke, style.width);
  if (style.dashed) text += R"( stroke-dasharray="4 2.5")";
  if (style.opacity < 1) text += fmt::format(R"( stroke-opacity="{}")", style.opacity);
  if (style.fill_opacity < 1) text += fmt::format(R"( fill-opacity="{}")", style.fill_opacity);
  return text;
}

}  // namespace

double TextWidth(std::string_view text, double size) { return 0.53 * size * static_cast<double>(CharacterCount(text)); }

void Canvas::Line(const std::vector<Point>& points, const Style& style) { Lines({points}, style); }

void Canvas::Lines(const std::vector<std::vector<Point>>& lines, const Style& style) {
  std::string path;
  for (const std::vector<Point>& line : lines) {
    if (line.size() < 2) continue;
    for (size_t i = 0; i < line.size(); ++i)
      path += fmt::format("{}{:.1f},{:.1f}", i ? ' ' : 'M', line[i].x, line[i].y);
  }
  if (!path.empty()) body_ += fmt::format("<path d=\"{}\" {}/>\n", path, Attributes(style));
}

void Canvas::Polygon(std::vector<Point> points, const Style& style) {
  points.push_back(points.front());
  Line(points, style);
}

void Canvas::Rectangle(const Box& box, const Style& style) {
  body_ += fmt::format("<rect x=\"{:.1f}\" y=\"{:.1f}\" width=\"{:.1f}\" height=\"{:.1f}\" {}/>\n", box.left, box.top,
                       box.width, box.height, Attributes(style));
}

void Canvas::Mark(Point centre, Marker marker, const std::string& colour) {
  const auto [x, y] = centre;
  const Style outline{.stroke = colour, .width = 1.4};
  switch (marker) {
    case Marker::kDot:
    case Marker::kCircle:
      body_ += fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"3.3\" {}/>\n", x, y,
                           Attributes(marker == Marker::kDot ? Style{"#fff", 0.5, false, 1, colour} : outline));
      return;
    case Marker::kCross:
      return Lines({{{x - 3.3, y - 3.3}, {x + 3.3, y + 3.3}}, {{x - 3.3, y + 3.3}, {x + 3.3, y - 3.3}}}, {colour, 1.7});
    case Marker::kPlus:
      return Lines({{{x - 3, y}, {x + 3, y}}, {{x, y - 3}, {x, y + 3}}}, {colour});
    case Marker::kTriangle:
      return Polygon({{x, y - 4.4}, {x + 4, y + 2.8}, {x - 4, y + 2.8}}, outline);
    case Marker::kSquare:
      return Rectangle({x - 3, y - 3, 6, 6}, {.fill = colour});
  }
}

void Canvas::Arrow(Point from, Point to, const Style& style, double head) {
  const double back = std::atan2(from.y - to.y, from.x - to.x);
  const auto barb = [&](double turn) {
    return Point{to.x + head * std::cos(back + turn), to.y + head * std::sin(back + turn)};
  };
  Lines({{from, to}, {barb(std::numbers::pi / 7), to, barb(-std::numbers::pi / 7)}}, style);
}

void Canvas::Text(Point baseline, std::string_view text, const TextStyle& style) {
  if (text.empty()) return;
  body_ += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}" font-size="{}" fill="{}")", baseline.x,
                       baseline.y, style.anchor, style.size, style.colour);
  if (style.bold) body_ += R"( font-weight="bold")";
  if (style.angle_deg != 0) {
    body_ += fmt::format(" transform=\"rotate({} {:.1f} {:.1f})\"", style.angle_deg, baseline.x, baseline.y);
  }
  body_ += fmt::format(">{}</text>\n", Escaped(text));
}

void Canvas::Image(const Box& box, const Raster& raster, Palette palette) {
  body_ += fmt::format(
      "<image x=\"{:.1f}\" y=\"{:.1f}\" width=\"{:.1f}\" height=\"{:.1f}\" preserveAspectRatio=\"none\" "
      "xlink:href=\"{}\"/>\n",
      box.left, box.top, box.width, box.height, PngUri(raster, palette));
}

void Canvas::LegendBelow(const std::vector<LegendEntry>& entries) {
  constexpr double kLeft = 52;
  double x = width_;
  for (const LegendEntry& entry : entries) {
    const double width = kLegendKey + 5 + TextWidth(entry.text);
    if (x + width > width_) x = kLeft, height_ += kLegendRow;
    const double y = height_ - kLegendRow / 2 - 1;
    if (entry.marker) {
      Mark({x + kLegendKey - 6, y}, *entry.marker, entry.style.stroke);
    } else if (entry.style.fill != "none") {
      Rectangle({x, y - 4.5, kLegendKey, 9}, entry.style);
    } else {
      Line({{x, y}, {x + kLegendKey, y}}, entry.style);
    }
    Text({x + kLegendKey + 5, y + 3.8}, entry.text);
    x += width + 12;
  }
}

std::string Canvas::Svg(std::string_view title, std::string_view stamp) const {
  const double height = height_ + (stamp.empty() ? 0 : 14);
  Canvas corner(width_, height);
  corner.Text({width_ - 6, height - 4}, stamp, {.anchor = "end", .size = 10, .bold = true, .colour = "#666"});
  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" width=\"{0}\" "
      "height=\"{1}\" viewBox=\"0 0 {0} {1}\" role=\"img\" font-family=\"Helvetica, Arial, sans-serif\" "
      "stroke-linejoin=\"round\">\n<title>{2}</title>\n<rect width=\"{0}\" height=\"{1}\" "
      "fill=\"#fff\"/>\n{3}{4}</svg>\n",
      width_, height, Escaped(title), body_, corner.body_);
}

}  // namespace mirrorlab::plot
