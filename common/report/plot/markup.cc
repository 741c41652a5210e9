#include "common/report/plot/markup.h"

#include <boost/locale/utf.hpp>
#include <vector>

namespace mirrorlab::plot {
namespace {

std::vector<std::string_view> Characters(std::string_view text) {
  std::vector<std::string_view> characters;
  for (auto next = text.begin(); next != text.end();) {
    const auto start = next;
    const auto code = boost::locale::utf::utf_traits<char>::decode(next, text.end());
    const bool allowed = (code >= 0x20 || code == '\n' || code == '\t') && code <= 0x10FFFF && (code | 1) != 0xFFFF;
    if (!allowed) next = start + 1;
    characters.push_back(allowed ? std::string_view(start, next) : "\uFFFD");
  }
  return characters;
}

std::string_view Entity(std::string_view character) {
  if (character == "&") return "&amp;";
  if (character == "<") return "&lt;";
  if (character == ">") return "&gt;";
  if (character == "\"") return "&quot;";
  return character == "'" ? "&#39;" : character;
}

}  // namespace

std::string Escaped(std::string_view text) {
  std::string escaped;
  for (const std::string_view character : Characters(text)) escaped += Entity(character);
  return escaped;
}

std::string Shortened(std::string_view text, size_t characters) {
  const std::vector<std::string_view> all = Characters(text);
  if (all.size() <= characters) return std::string(text);
  std::string shortened;
  for (size_t i = 0; i < characters; ++i) {
    shortened += i < characters / 2 ? all[i] : i == characters / 2 ? "…" : all[all.size() - characters + i];
  }
  return shortened;
}

size_t CharacterCount(std::string_view text) { return Characters(text).size(); }

}  // namespace mirrorlab::plot
