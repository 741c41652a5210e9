#include "clients/display/view/typesetter.h"

#include <SDL_ttf.h>

#include <algorithm>
#include <sstream>
#include <utility>

#include "clients/display/view/font_files.h"
#include "clients/display/view/unicode.h"
#include "common/base/errors.h"

namespace mirrorlab::display {
namespace {

constexpr int kSmallestTextPx = 8;
constexpr size_t kMasksKept = 64;  // More than one frame has: a label for each of 32 seats, and four texts.

bool ContinuesCharacter(char byte) { return (static_cast<uint8_t>(byte) & 0xC0) == 0x80; }

}  // namespace

class Typesetter::Font {
 public:
  explicit Font(const std::string& file) {
    if (TTF_Init() != 0) Fail("cannot start SDL_ttf: {}", TTF_GetError());
    font_ = TTF_OpenFont(file.c_str(), kSmallestTextPx);
    if (font_ == nullptr) {
      TTF_Quit();
      Fail("cannot read the font {}: set MIRRORLAB_FONT to a .ttf or .otf file", file);
    }
    TTF_SetFontHinting(font_, TTF_HINTING_LIGHT);
  }
  Font(const Font&) = delete;
  ~Font() {
    TTF_CloseFont(font_);
    TTF_Quit();
  }

  [[nodiscard]] int64_t CountMissing(const std::vector<uint32_t>& points) const {
    return std::ranges::count_if(
        points, [&](uint32_t point) { return point > ' ' && TTF_GlyphIsProvided32(font_, point) == 0; });
  }

  Mask Set(const Request& request) {
    for (int size_px = std::max(request.size_px, kSmallestTextPx);; size_px -= std::max(1, size_px / 12)) {
      TTF_SetFontSize(font_, size_px);
      const int spare_px = request.height_px - TTF_FontHeight(font_);
      const size_t room = 1 + std::max(spare_px, 0) / line_pitch_px();
      std::vector<std::string> lines = Wrap(request.text, request.width_px, room);
      if (spare_px >= 0 && lines.size() <= room) return Render(Balance(request, std::move(lines)));
      if (size_px > kSmallestTextPx) continue;
      if (lines.size() > room) {
        lines.resize(room);
        lines.back() += "\u2026";
      }
      return Render(lines);
    }
  }

 private:
  [[nodiscard]] int line_pitch_px() const { return std::max(1, TTF_FontHeight(font_) * 6 / 5); }

  [[nodiscard]] int WidthPx(const std::string& line) const {
    int width_px = 0;
    TTF_SizeUTF8(font_, line.c_str(), &width_px, nullptr);
    return width_px;
  }

  /// Breaks at spaces, and within a word that is wider than a line. Gives up once it has more than `room` lines.
  /// The lines are ready to be drawn from left to right.
  [[nodiscard]] std::vector<std::string> Wrap(const std::string& text, int width_px, size_t room) const {
    std::vector<std::string> lines;
    std::istringstream paragraphs(text);
    for (std::string paragraph; lines.size() <= room && std::getline(paragraphs, paragraph);) {
      const size_t first = lines.size();
      lines.emplace_back();
      std::istringstream words(paragraph);
      for (std::string word; lines.size() <= room && words >> word;) {
        if (std::string longer = lines.back().empty() ? word : lines.back() + ' ' + word; WidthPx(longer) <= width_px) {
          lines.back() = std::move(longer);
          continue;
        }
        if (!lines.back().empty()) lines.emplace_back();
        for (size_t start = 0, end = 0; start < word.size() && lines.size() <= room; start = end) {
          for (++end; end < word.size() && ContinuesCharacter(word[end]);) ++end;
          const std::string character = word.substr(start, end - start);
          if (!lines.back().empty() && WidthPx(lines.back() + character) > width_px) lines.emplace_back();
          lines.back() += character;
        }
      }
      const bool right_to_left = ReadsRightToLeft(paragraph);
      for (size_t i = first; i < lines.size(); ++i) lines[i] = AsDrawn(lines[i], right_to_left);
    }
    return lines;
  }

  /// Narrows the text while that costs no line, so that no word is left alone on the last.
  [[nodiscard]] std::vector<std::string> Balance(const Request& request, std::vector<std::string> lines) const {
    if (std::ssize(lines) <= std::ranges::count(request.text, '\n') + 1) return lines;
    for (int percent = 92; percent >= 60; percent -= 8) {
      std::vector<std::string> narrower = Wrap(request.text, request.width_px * percent / 100, lines.size());
      if (narrower.size() > lines.size()) break;
      lines = std::move(narrower);
    }
    return lines;
  }

  [[nodiscard]] Mask Render(const std::vector<std::string>& lines) const {
    Mask mask{.height = (static_cast<int>(lines.size()) - 1) * line_pitch_px() + TTF_FontHeight(font_)};
    for (const std::string& line : lines) mask.width = std::max(mask.width, WidthPx(line));
    mask.coverage.resize(static_cast<size_t>(mask.width) * mask.height);
    for (int i = 0; i < std::ssize(lines); ++i) {
      // A shaded surface has a byte for each pixel, which is its coverage.
      const std::unique_ptr<SDL_Surface, decltype(&SDL_FreeSurface)> surface(
          TTF_RenderUTF8_Shaded(font_, lines[i].c_str(), {255, 255, 255, 255}, {0, 0, 0, 255}), SDL_FreeSurface);
      if (!surface) continue;  // The line is blank.
      const int width = std::min(surface->w, mask.width);
      const int top = i * line_pitch_px();
      for (int y = 0; y < std::min(surface->h, mask.height - top); ++y) {
        std::copy_n(static_cast<const uint8_t*>(surface->pixels) + y * surface->pitch, width,
                    mask.coverage.begin() + (top + y) * mask.width + (mask.width - width) / 2);
      }
    }
    return mask;
  }

  TTF_Font* font_ = nullptr;
};

Typesetter::Typesetter() {
  for (const std::string& file : FindFontFiles()) {
    try {
      fonts_.push_back(std::make_unique<Font>(file));
    } catch (const std::runtime_error&) {
      if (fonts_.empty()) throw;  // Only a fallback may be broken.
    }
  }
}

Typesetter::~Typesetter() = default;

Typesetter::Font& Typesetter::FontFor(const std::string& text) {
  const std::vector<uint32_t> points = CodePoints(text);
  return **std::ranges::min_element(fonts_, {}, [&](const auto& font) { return font->CountMissing(points); });
}

std::shared_ptr<const Mask> Typesetter::Set(const Request& request) {
  if (const auto known = recent_.find(request); known != recent_.end()) return known->second;
  std::shared_ptr<const Mask> mask;
  if (const auto known = older_.find(request); known != older_.end()) {
    mask = known->second;
  } else {
    mask = std::make_shared<Mask>(request.text.empty() ? Mask() : FontFor(request.text).Set(request));
  }
  if (recent_.size() >= kMasksKept) older_ = std::exchange(recent_, {});
  return recent_[request] = mask;
}

}  // namespace mirrorlab::display
