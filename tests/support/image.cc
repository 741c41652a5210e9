#include "tests/support/image.h"

#include <string>

#include "common/base/errors.h"
#include "tests/support/files.h"

namespace mirrorlab::test {

Image ReadBmp(const std::filesystem::path& file) {
  const std::string bytes = ReadFile(file);
  const auto number = [&](size_t offset, int size) {
    uint32_t value = 0;
    for (int i = 0; i < size; ++i) value |= uint32_t{static_cast<uint8_t>(bytes.at(offset + i))} << 8 * i;
    return value;
  };
  if (!bytes.starts_with("BM") || number(28, 2) != 24) Fail("{} is not a BMP file of 24 bits", file.string());
  Image image{static_cast<int>(number(18, 4)), static_cast<int>(number(22, 4))};
  const size_t start = number(10, 4);
  const size_t pitch = (image.width * 3 + 3) / 4 * 4;
  for (int y = image.height - 1; y >= 0; --y) {
    for (int x = 0; x < image.width; ++x) image.pixels.push_back(number(start + y * pitch + x * 3, 3));
  }
  return image;
}

std::optional<Point> FindDisc(const Image& image, uint32_t rgb) {
  // The middle of each row's run of the colour. Only the top and bottom rows are sure to be uncovered.
  std::vector<Point> middles;
  for (int y = 0; y < image.height; ++y) {
    double sum = 0;
    int count = 0;
    for (int x = 0; x < image.width; ++x) {
      if (image.At(x, y) != rgb) continue;
      sum += x + 0.5;
      ++count;
    }
    if (count > 0) middles.push_back({sum / count, y + 0.5});
  }
  if (middles.empty()) return std::nullopt;
  return Point{(middles.front().x + middles.back().x) / 2, (middles.front().y + middles.back().y) / 2};
}

}  // namespace mirrorlab::test
