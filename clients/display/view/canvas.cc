#include "clients/display/view/canvas.h"

#include <algorithm>
#include <cmath>

namespace mirrorlab::display {
namespace {

Box Bounds(const Box& shape) { return shape; }

Box Bounds(const Rounded& shape) {
  const double reach_px = shape.radius_px + 1.5;
  return {static_cast<int>(shape.left_px - reach_px), static_cast<int>(shape.top_px - reach_px),
          static_cast<int>(shape.right_px + reach_px), static_cast<int>(shape.bottom_px + reach_px)};
}

Box Bounds(const Lettering& shape) {
  return {shape.left, shape.top, shape.left + shape.mask->width, shape.top + shape.mask->height};
}

Box Overlap(const Box& a, const Box& b) {
  return {std::max(a.left, b.left), std::max(a.top, b.top), std::min(a.right, b.right), std::min(a.bottom, b.bottom)};
}

/// Adds a box, merged with those that it overlaps, so that no pixel is painted twice.
void AddDamage(Box box, std::vector<Box>& boxes) {
  if (box.empty()) return;
  for (auto other = boxes.begin(); other != boxes.end();) {
    if (Overlap(box, *other).empty()) {
      ++other;
      continue;
    }
    box = {std::min(box.left, other->left), std::min(box.top, other->top), std::max(box.right, other->right),
           std::max(box.bottom, other->bottom)};
    boxes.erase(other);
    other = boxes.begin();
  }
  boxes.push_back(box);
}

uint32_t Pack(uint32_t red, uint32_t green, uint32_t blue) { return 0xFF000000U | red << 16 | green << 8 | blue; }

/// Mixes light and not pixel values (taking the screen's gamma as 2), or a slow disc's edge would seem to ripple.
void Blend(uint32_t& pixel, Colour colour, double coverage) {
  if (coverage <= 0) return;
  if (coverage >= 1) {
    pixel = Pack(colour.red, colour.green, colour.blue);
    return;
  }
  const auto mix = [&](int shift, double above) {
    const double below = pixel >> shift & 0xFF;
    return static_cast<uint32_t>(std::lrint(std::sqrt(std::lerp(below * below, above * above, coverage))));
  };
  pixel = Pack(mix(16, colour.red), mix(8, colour.green), mix(0, colour.blue));
}

}  // namespace

std::vector<Box> Canvas::Paint(int width, int height, std::vector<Figure> figures) {
  const Box whole{0, 0, width, height};
  std::vector<Box> damage;
  if (width != width_ || height != height_) {
    width_ = width;
    height_ = height;
    pixels_.resize(static_cast<size_t>(width) * height);
    AddDamage(whole, damage);
  }
  // Comparing place by place also notices a change of order.
  for (size_t i = 0; i < std::max(figures.size(), figures_.size()); ++i) {
    if (i < figures.size() && i < figures_.size() && figures[i] == figures_[i]) continue;
    for (const std::vector<Figure>* list : {&figures_, &figures}) {
      if (i >= list->size()) continue;
      std::visit([&](const auto& shape) { AddDamage(Overlap(Bounds(shape), whole), damage); }, (*list)[i].shape);
    }
  }
  figures_ = std::move(figures);
  for (const Box& box : damage) {
    Fill(box, kBackground, box);
    for (const Figure& figure : figures_) {
      std::visit(
          [&](const auto& shape) {
            if (const Box clip = Overlap(Bounds(shape), box); !clip.empty()) Fill(shape, figure.colour, clip);
          },
          figure.shape);
    }
  }
  return damage;
}

void Canvas::Fill(const Box& /*shape*/, Colour colour, const Box& clip) {
  for (int y = clip.top; y < clip.bottom; ++y) {
    std::fill_n(&pixels_[y * width_ + clip.left], clip.right - clip.left, Pack(colour.red, colour.green, colour.blue));
  }
}

void Canvas::Fill(const Rounded& shape, Colour colour, const Box& clip) {
  for (int y = clip.top; y < clip.bottom; ++y) {
    const double dy = y + 0.5 - std::clamp(y + 0.5, shape.top_px, shape.bottom_px);
    for (int x = clip.left; x < clip.right; ++x) {
      const double dx = x + 0.5 - std::clamp(x + 0.5, shape.left_px, shape.right_px);
      // A pixel whose centre lies on the edge is half covered.
      const double depth_px = shape.radius_px - std::sqrt(dx * dx + dy * dy);
      const double inside_px = shape.outline_px > 0 ? std::min(depth_px, shape.outline_px - depth_px) : depth_px;
      Blend(pixels_[y * width_ + x], colour, inside_px + 0.5);
    }
  }
}

void Canvas::Fill(const Lettering& shape, Colour colour, const Box& clip) {
  for (int y = clip.top; y < clip.bottom; ++y) {
    for (int x = clip.left; x < clip.right; ++x) {
      const uint8_t coverage = shape.mask->coverage[(y - shape.top) * shape.mask->width + x - shape.left];
      if (coverage != 0) Blend(pixels_[y * width_ + x], colour, coverage / 255.0);
    }
  }
}

}  // namespace mirrorlab::display
