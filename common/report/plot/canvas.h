#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "common/report/plot/raster.h"

/// Drawing in SVG. Lengths are CSS pixels (96 to the inch), from the top left.
namespace mirrorlab::plot {

/// A journal's two columns and one column: 180 mm and 90 mm.
inline constexpr double kFullWidth = 680;
inline constexpr double kHalfWidth = 340;

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
inline constexpr const char* kBlue = "#0072b2";
inline constexpr const char* kVermilion = "#d55e00";
inline constexpr const char* kGreen = "#009e73";
inline constexpr const char* kOrange = "#e69f00";
inline constexpr const char* kPurple = "#cc79a7";
inline constexpr const char* kSky = "#56b4e9";
inline constexpr const char* kInk = "#1a1a1a";
inline constexpr const char* kGrey = "#8c8c8c";

struct Point {
  double x = 0.0;
  double y = 0.0;
};

struct Box {
  double left, top, width, height;
  [[nodiscard]] double right() const { return left + width; }
  [[nodiscard]] double bottom() const { return top + height; }
};

struct Style {
  std::string stroke = "none";
  double width = 1.0;
  bool dashed = false;
  double opacity = 1.0;
  std::string fill = "none";
  double fill_opacity = 1.0;
};

enum class Marker { kDot, kCircle, kCross, kPlus, kTriangle, kSquare };

struct TextStyle {
  const char* anchor = "start";  ///< Or middle, or end.
  double size = 11.0;
  bool bold = false;
  double angle_deg = 0.0;
  const char* colour = kInk;
};

/// A marker in the style's stroke colour, or else a line, or a patch if the style has a fill.
struct LegendEntry {
  std::string text;
  Style style;
  std::optional<Marker> marker;
};

/// An estimate, for layout.
double TextWidth(std::string_view text, double size = 11.0);

/// All text is escaped. The SVG has no ids, so several can share a page.
class Canvas {
 public:
  Canvas(double width, double height) : width_(width), height_(height) {}

  void Line(const std::vector<Point>& points, const Style& style);
  /// Several lines as one element.
  void Lines(const std::vector<std::vector<Point>>& lines, const Style& style);
  void Polygon(std::vector<Point> points, const Style& style);
  void Rectangle(const Box& box, const Style& style);
  void Mark(Point centre, Marker marker, const std::string& colour);
  void Arrow(Point from, Point to, const Style& style, double head = 5.0);
  void Text(Point baseline, std::string_view text, const TextStyle& style = {});
  void Image(const Box& box, const Raster& raster, Palette palette = Palette::kRising);

  /// Adds a legend, in as many rows as it takes, below what is drawn. The canvas grows.
  void LegendBelow(const std::vector<LegendEntry>& entries);

  /// `stamp`, unless empty, is written in the bottom right corner, on a strip of its own.
  [[nodiscard]] std::string Svg(std::string_view title, std::string_view stamp) const;

  [[nodiscard]] double width() const { return width_; }

 private:
  double width_;
  double height_;
  std::string body_;
};

}  // namespace mirrorlab::plot
