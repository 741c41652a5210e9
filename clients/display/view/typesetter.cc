#include "clients/display/view/typesetter.h"

#include <SDL_ttf.h>
#include <spdlog/spdlog.h>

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

/// A word without spaces, in the pieces that a line may begin with: no mark or closing punctuation is among those.
std::vector<std::string> PiecesOf(std::string_view word) {
  constexpr std::string_view kClosing = "、。，．：；！？）」』ー";
  std::vector<std::string> pieces;
  while (!word.empty()) {
    const std::string character(FirstCharacter(word));
    const bool clings = IsMark(CodePoints(character).front()) || kClosing.find(character) != std::string_view::npos;
    constexpr size_t kLongestPieceBytes = 16;
    if (pieces.empty() || !clings || pieces.back().size() > kLongestPieceBytes) pieces.emplace_back();
    pieces.back() += character;
    word.remove_prefix(character.size());
  }
  return pieces;
}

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
#if SDL_TTF_VERSION_ATLEAST(2, 20, 0)
    TTF_SetFontScriptName(font_, ScriptToShape(request.text));
#endif
    for (int size_px = std::max(request.size_px, kSmallestTextPx);; size_px -= std::max(1, size_px / 12)) {
      TTF_SetFontSize(font_, size_px);
      const int spare_px = request.height_px - TTF_FontHeight(font_);
      const size_t room = 1 + std::max(spare_px, 0) / line_pitch_px();
      std::vector<std::string> lines = Wrap(request.text, request.width_px, room);
      if (spare_px >= 0 && lines.size() <= room)
        return Render(request, request.centred ? Balance(request, std::move(lines)) : lines);
      if (size_px > kSmallestTextPx) continue;
      if (lines.size() > room) {
        lines.resize(room);
        lines.back() += "\u2026";
      }
      return Render(request, lines);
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
        // Chinese, Japanese and Thai have few spaces, so what looks like a long word carries on in the same line.
        if (!lines.back().empty() && WidthPx(word) > width_px) {
          lines.back() += ' ';
        } else if (!lines.back().empty()) {
          lines.emplace_back();
        }
        for (const std::string& piece : PiecesOf(word)) {
          if (lines.size() > room) break;
          if (!lines.back().empty() && WidthPx(lines.back() + piece) > width_px) lines.emplace_back();
          lines.back() += piece;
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

  [[nodiscard]] Mask Render(const Request& request, const std::vector<std::string>& lines) const {
    const int halves_of_spare = request.centred ? 1 : ReadsRightToLeft(request.text) ? 2 : 0;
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
                    mask.coverage.begin() + (top + y) * mask.width + (mask.width - width) * halves_of_spare / 2);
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
  Font& best = **std::ranges::min_element(fonts_, {}, [&](const auto& font) { return font->CountMissing(points); });
  if (best.CountMissing(points) > 0 && !std::exchange(warned_, true)) {
    spdlog::warn(
        "no font here has all the letters of a text, so it shows boxes. Install fonts-noto-cjk or fonts-freefont-ttf, "
        "or set MIRRORLAB_FONT to a font that has them.");
  }
  return best;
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
