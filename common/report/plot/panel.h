#pragma once

#include <span>
#include <string>
#include <vector>

#include "common/report/plot/canvas.h"

namespace mirrorlab::plot {

struct Tick {
  double at;
  std::string text;
};

struct Axis {
  double low = 0.0;  ///< At the left or the bottom. It may be the larger one.
  double high = 1.0;
  std::string label;
  std::vector<Tick> ticks;
  bool slanted = false;  ///< For long tick texts below a panel.
};

/// With up to about `ticks` round ticks. @pre low < high.
Axis LinearAxis(double low, double high, std::string label, int ticks = 6);

/// The same, widened to the next round values, and to some length if it has none.
Axis RoundedAxis(double low, double high, std::string label, int ticks = 5);

/// The room that a panel's ticks, labels and title take around its plot area.
inline constexpr double kLeftMargin = 54;
inline constexpr double kRightMargin = 14;
inline constexpr double kTopMargin = 24;
inline constexpr double kBottomMargin = 40;

/// The plot area inside a cell of a figure.
Box PlotArea(const Box& cell);

/// A pair of axes, drawn on construction. Nothing is clipped, so choose axes that hold the data.
class Panel {
 public:
  /// The canvas must outlive it.
  Panel(Canvas& canvas, const Box& area, Axis x, Axis y);

  /// Above the panel, after a bold letter for `index` unless that is negative.
  void Title(int index, const std::string& text);

  /// The place on the canvas of a point in the axes' units.
  [[nodiscard]] Point Place(double x, double y) const;

  /// The part of y(x) within the x axis, with any fill reaching down to y = 0.
  void Curve(std::span<const double> x, std::span<const double> y, const Style& style);

  /// A notched box plot (McGill, Tukey and Larsen 1978), `width` pixels wide. @pre The quartiles are the values'.
  struct Quartiles {
    double lower, median, upper;
  };
  void BoxPlot(double x, double width, std::span<const double> values, const Quartiles& quartiles, const char* colour);

  /// Markers above one x. Those that would overlap are moved aside by up to `width`, and left out beyond that.
  void Swarm(double x, double width, std::span<const double> values, Marker marker, const char* colour);

  /// Writes each text beside its place, where it covers nothing and is not in a crowd; else leaves it out.
  void Label(std::span<const Point> places, std::span<const std::string> texts, double size);

  /// A colour bar to the right.
  void ColourBar(double lowest, double highest, const std::string& label, Palette palette = Palette::kRising);

  [[nodiscard]] const Box& area() const { return area_; }

 private:
  Canvas& canvas_;
  Box area_;
  Axis x_;
  Axis y_;
};

}  // namespace mirrorlab::plot
