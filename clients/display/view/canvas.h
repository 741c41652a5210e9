#pragma once

#include <cstdint>
#include <memory>
#include <variant>
#include <vector>

#include "clients/display/view/scene.h"

namespace mirrorlab::display {

inline constexpr Colour kBackground{17, 20, 26};

/// The pixels in [left, right) by [top, bottom).
struct Box {
  int left = 0, top = 0, right = 0, bottom = 0;
  [[nodiscard]] bool empty() const { return left >= right || top >= bottom; }
  bool operator==(const Box&) const = default;
};

/// All points within radius_px of an upright rectangle. That may be flat, for a bar, or a point, for a disc.
struct Rounded {
  double left_px = 0, top_px = 0, right_px = 0, bottom_px = 0;
  double radius_px = 0;
  double outline_px = 0;  ///< The width of its outline, or 0 to fill it.
  bool operator==(const Rounded&) const = default;
};

/// How much of each pixel some text covers, from 0 to 255, row by row.
struct Mask {
  int width = 0, height = 0;
  std::vector<uint8_t> coverage;
};

struct Lettering {
  std::shared_ptr<const Mask> mask;
  int left = 0, top = 0;
  bool operator==(const Lettering&) const = default;
};

struct Figure {
  std::variant<Box, Rounded, Lettering> shape;
  Colour colour;
  bool operator==(const Figure&) const = default;
};

/// A picture in memory that repaints only what changed, which in play is a few discs. Painting here and not on the
/// graphics card gives every lab the same pixels.
class Canvas {
 public:
  /// Makes the picture show these figures, the later above the earlier. Returns the boxes that it repainted.
  std::vector<Box> Paint(int width, int height, std::vector<Figure> figures);

  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] int height() const { return height_; }
  /// Pixels are 0xFFRRGGBB, row by row without padding.
  [[nodiscard]] const uint32_t* At(int x, int y) const { return pixels_.data() + y * width_ + x; }

 private:
  void Fill(const Box& shape, Colour colour, const Box& clip);
  void Fill(const Rounded& shape, Colour colour, const Box& clip);
  void Fill(const Lettering& shape, Colour colour, const Box& clip);

  int width_ = 0, height_ = 0;
  std::vector<uint32_t> pixels_;
  std::vector<Figure> figures_;
};

}  // namespace mirrorlab::display
