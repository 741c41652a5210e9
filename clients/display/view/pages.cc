#include "clients/display/view/pages.h"

#include <array>
#include <string_view>

#include "clients/display/view/unicode.h"

namespace mirrorlab::display {
namespace {

constexpr int kColumns = 72;
/// From here on characters are East Asian, and twice as wide.
constexpr uint32_t kFirstWidePoint = 0x2E80;
constexpr std::string_view kBlanks = " \t\n";

/// How many bytes of the text fill the lines.
size_t BytesThatFit(std::string_view text, int lines) {
  int columns = 0;
  for (size_t at = 0; at < text.size();) {
    const std::string_view character = FirstCharacter(text.substr(at));
    const int width = CodePoints(std::string(character)).front() >= kFirstWidePoint ? 2 : 1;
    columns += character == "\n" ? kColumns - columns % kColumns : width;
    if (columns > lines * kColumns) return at;
    at += character.size();
  }
  return text.size();
}

/// The best place to end a page, in the second half of what would fit.
size_t PageEnd(std::string_view fitting) {
  for (const std::string_view ending : std::array{"\n", ". ", "。", " "}) {
    const size_t at = fitting.rfind(ending);
    if (at != std::string_view::npos && at >= fitting.size() / 2) return at + ending.size();
  }
  return fitting.size();
}

}  // namespace

std::vector<std::string> Pages(const std::string& text, int lines) {
  std::vector<std::string> pages;
  for (size_t at = text.find_first_not_of(kBlanks); at < text.size(); at = text.find_first_not_of(kBlanks, at)) {
    const std::string_view rest = std::string_view(text).substr(at);
    const size_t fitting = BytesThatFit(rest, lines);
    const std::string_view page = rest.substr(0, fitting == rest.size() ? fitting : PageEnd(rest.substr(0, fitting)));
    pages.emplace_back(page.substr(0, page.find_last_not_of(kBlanks) + 1));
    at += page.size();
  }
  if (pages.empty()) pages.emplace_back();
  return pages;
}

}  // namespace mirrorlab::display
