#include "clients/display/view/unicode.h"

#include <fribidi.h>

#include <algorithm>
#include <array>
#include <bit>

namespace mirrorlab::display {

std::vector<uint32_t> CodePoints(const std::string& text) {
  constexpr uint32_t kLastCodePoint = 0x10FFFF;
  std::vector<uint32_t> points;
  for (const char letter : text) {
    const auto byte = static_cast<uint8_t>(letter);
    const int leading_ones = std::countl_one(byte);
    if (leading_ones == 1 && !points.empty()) {
      points.back() = std::min(points.back() << 6 | (byte & 0x3F), kLastCodePoint);
    } else {
      points.push_back(byte & 0x7F >> leading_ones);
    }
  }
  return points;
}

std::string_view FirstCharacter(std::string_view text) {
  size_t end = 1;
  while (end < text.size() && (static_cast<uint8_t>(text[end]) & 0xC0) == 0x80) ++end;
  return text.substr(0, end);
}

bool IsMark(uint32_t point) { return fribidi_get_bidi_type(point) == FRIBIDI_TYPE_NSM; }

const char* ScriptToShape(const std::string& text) {
  // Their blocks follow each other in Unicode, with 128 places each.
  constexpr uint32_t kDevanagari = 0x900;
  constexpr std::array kScripts = {"Deva", "Beng", "Guru", "Gujr", "Orya", "Taml",
                                   "Telu", "Knda", "Mlym", "Sinh", "Thai", "Laoo"};
  for (const uint32_t point : CodePoints(text)) {
    if (const uint32_t block = (point - kDevanagari) / 128; block < kScripts.size()) return kScripts[block];
  }
  return "Zzzz";
}

bool ReadsRightToLeft(const std::string& paragraph) {
  for (const uint32_t point : CodePoints(paragraph)) {
    const FriBidiCharType type = fribidi_get_bidi_type(point);
    if (FRIBIDI_IS_LETTER(type)) return FRIBIDI_IS_RTL(type) != 0;
  }
  return false;
}

std::string AsDrawn(const std::string& line, bool right_to_left) {
  const std::vector<uint32_t> written = CodePoints(line);
  const auto backwards = [](uint32_t point) { return FRIBIDI_IS_RTL(fribidi_get_bidi_type(point)) != 0; };
  if (written.empty() || (!right_to_left && std::ranges::none_of(written, backwards))) return line;
  const auto count = static_cast<FriBidiStrIndex>(written.size());
  std::vector<uint32_t> drawn(count);
  FriBidiParType direction = right_to_left ? FRIBIDI_PAR_RTL : FRIBIDI_PAR_LTR;
  if (fribidi_log2vis(written.data(), count, &direction, drawn.data(), nullptr, nullptr, nullptr) == 0) return line;
  const FriBidiStrIndex kept = fribidi_remove_bidi_marks(drawn.data(), count, nullptr, nullptr, nullptr);
  std::string text(4 * drawn.size() + 1, '\0');
  text.resize(fribidi_unicode_to_charset(FRIBIDI_CHAR_SET_UTF8, drawn.data(), std::max(kept, 0), text.data()));
  return text;
}

}  // namespace mirrorlab::display
