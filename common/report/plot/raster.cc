#include "common/report/plot/raster.h"

#include <sodium.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <span>

#include "common/base/errors.h"

namespace mirrorlab::plot {
namespace {

constexpr int kLevels = 128;  // The palette has these, then the colour of NaN.

// Nine evenly spaced colours of viridis (Smith and van der Walt, CC0).
constexpr std::array<std::array<double, 3>, 9> kViridis{{{68, 1, 84},
                                                         {71, 45, 123},
                                                         {59, 82, 139},
                                                         {44, 114, 142},
                                                         {33, 145, 140},
                                                         {40, 174, 128},
                                                         {94, 201, 98},
                                                         {173, 220, 48},
                                                         {253, 231, 37}}};

constexpr std::array<std::array<double, 3>, 5> kBlueToVermilion{
    {{0, 70, 125}, {86, 165, 215}, {255, 255, 255}, {240, 150, 80}, {150, 50, 0}}};

int Channel(std::span<const std::array<double, 3>> colours, double value, int channel) {
  const double place = std::clamp(value, 0.0, 1.0) * (colours.size() - 1);
  const size_t below = std::min(static_cast<size_t>(place), colours.size() - 2);
  return static_cast<int>(std::lround(std::lerp(colours[below][channel], colours[below + 1][channel], place - below)));
}

const Bytef* Bytes(const std::string& text) { return reinterpret_cast<const Bytef*>(text.data()); }

std::string BigEndian(size_t value) {
  std::string bytes;
  for (const int shift : {24, 16, 8, 0}) bytes += static_cast<char>(value >> shift);
  return bytes;
}

std::string Chunk(const char* type, const std::string& data) {
  const std::string body = type + data;
  return BigEndian(data.size()) + body + BigEndian(crc32_z(0, Bytes(body), body.size()));
}

std::string Deflated(const std::string& data) {
  uLongf size = compressBound(data.size());
  std::string packed(size, '\0');
  if (compress(reinterpret_cast<Bytef*>(packed.data()), &size, Bytes(data), data.size()) != Z_OK) {
    Fail("there is not enough memory to compress a figure");
  }
  packed.resize(size);
  return packed;
}

std::string Png(const Raster& raster, Palette kind) {
  std::span<const std::array<double, 3>> colours = kViridis;
  if (kind == Palette::kDiverging) colours = kBlueToVermilion;
  std::string palette;
  for (int level = 0; level < kLevels; ++level) {
    for (const int channel : {0, 1, 2})
      palette += static_cast<char>(Channel(colours, level / (kLevels - 1.0), channel));
  }
  palette += kind == Palette::kDiverging ? "\xc4\xc4\xc4" : "\xff\xff\xff";
  std::string pixels;
  for (const std::vector<double>& row : raster) {
    pixels += '\0';  // No filter.
    for (const double value : row) {
      pixels += static_cast<char>(std::isnan(value) ? kLevels : std::lround(std::clamp(value, 0., 1.) * (kLevels - 1)));
    }
  }
  const std::string eight_bit_palette{8, 3, 0, 0, 0};
  return "\x89PNG\r\n\x1a\n" +
         Chunk("IHDR", BigEndian(raster[0].size()) + BigEndian(raster.size()) + eight_bit_palette) +
         Chunk("PLTE", palette) + Chunk("IDAT", Deflated(pixels)) + Chunk("IEND", "");
}

}  // namespace

std::string PngUri(const Raster& raster, Palette palette) {
  const std::string png = Png(raster, palette);
  std::string text(sodium_base64_encoded_len(png.size(), sodium_base64_VARIANT_ORIGINAL), '\0');
  sodium_bin2base64(text.data(), text.size(), Bytes(png), png.size(), sodium_base64_VARIANT_ORIGINAL);
  text.pop_back();
  return "data:image/png;base64," + text;
}

}  // namespace mirrorlab::plot
