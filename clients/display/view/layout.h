#pragma once

#include <algorithm>

namespace mirrorlab::display {

/// Where the track lies in a picture, on every screen alike. Pixel (i, j) covers [i, i + 1) by [j, j + 1).
struct Layout {
  int width_px = 0;
  int height_px = 0;

  /// Sizes are given for a picture of 1100 by 620 and multiplied by this.
  [[nodiscard]] double scale() const { return std::min(width_px / 1100.0, height_px / 620.0); }
  [[nodiscard]] double track_length_px() const { return 0.84 * width_px; }
  [[nodiscard]] double track_y_px() const { return static_cast<int>(0.62 * height_px); }

  [[nodiscard]] double ToPixels(double x) const { return 0.5 * width_px + x * track_length_px(); }
  [[nodiscard]] double ToTrack(double x_px) const { return (x_px - 0.5 * width_px) / track_length_px(); }
};

}  // namespace mirrorlab::display
