#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <vector>

namespace mirrorlab::test {

/// Pixels as 0xRRGGBB, row by row from the top.
struct Image {
  int width = 0, height = 0;
  std::vector<uint32_t> pixels;
  [[nodiscard]] uint32_t At(int x, int y) const { return pixels.at(y * width + x); }
};

/// The pixel of anything with a red, a green and a blue, such as display::kHumanBlue.
constexpr uint32_t Rgb(const auto& colour) { return colour.red << 16 | colour.green << 8 | colour.blue; }

/// Reads a screenshot that the display saved.
Image ReadBmp(const std::filesystem::path& file);

/// In pixels from the top left corner, as display::Layout has them.
struct Point {
  double x = 0, y = 0;
};

/// The centre, to within a pixel, of the one disc or ring of exactly this colour. A smaller disc may lie over it.
std::optional<Point> FindDisc(const Image& image, uint32_t rgb);

}  // namespace mirrorlab::test
