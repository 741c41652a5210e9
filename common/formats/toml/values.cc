#include "common/formats/toml/values.h"

#include <algorithm>
#include <charconv>

#include "common/formats/text.h"

namespace mirrorlab::formats {
namespace {

constexpr size_t kLargestTomlBytes = size_t{1} << 20;
/// The parser recurses once for each part of a dotted key, and has no limit of its own.
constexpr std::ptrdiff_t kMostDotsInALine = 2000;

enum class NoBreakSpaces { kKeep, kReplace };

/// The text with \n for every line end, and rid of Markdown's fences, which come with pasting.
std::string TomlText(const std::string& decoded, const std::string& name, NoBreakSpaces spaces) {
  std::string text;
  size_t line = 1;
  std::ptrdiff_t dots = 0;
  for (size_t i = 0; i < decoded.size(); ++i) {
    if ((text.empty() || text.back() == '\n') && decoded.compare(i, 3, "```") == 0) text += '#';
    if (decoded.compare(i, 2, "\r\n") == 0) continue;
    const bool no_break = spaces == NoBreakSpaces::kReplace && decoded.compare(i, 2, "\xC2\xA0") == 0;
    text += no_break ? ' ' : decoded[i] == '\r' ? '\n' : decoded[i];
    if (no_break) ++i;
    if (text.back() == '\n') {
      ++line;
      dots = 0;
    } else if (text.back() == '.' && ++dots > kMostDotsInALine) {
      Refuse("{}, line {}: the line is too long; break its list over several lines", name, line);
    }
  }
  return text;
}

/// Messages quote the file, so they may hold its line ends.
[[noreturn]] void RefuseLine(const std::string& name, size_t line, std::string cause) {
  std::ranges::replace_if(
      cause, [](unsigned char c) { return c < ' '; }, ' ');
  Refuse("{}, line {}: {}", name, line, cause);
}

/// No-break spaces belong in some languages' text, but pasting also leaves them where TOML forbids them.
toml::table ParseToml(const std::string& decoded, const std::string& name) {
  try {
    return toml::parse(TomlText(decoded, name, NoBreakSpaces::kKeep));
  } catch (const toml::parse_error&) {
    return toml::parse(TomlText(decoded, name, NoBreakSpaces::kReplace));
  }
}

}  // namespace

std::vector<const toml::node*> Alternatives(const toml::node& node, std::string_view key, bool tuples) {
  const toml::array* list = node.as_array();
  if (list != nullptr && list->empty()) throw LineError(node.source(), fmt::format("{} is an empty list", key));
  if (list == nullptr || (tuples && !list->front().is_array())) return {&node};
  std::vector<const toml::node*> items;
  for (const toml::node& item : *list) items.push_back(&item);
  return items;
}

double NumberOf(const toml::node& node, std::string_view key) {
  if (const auto* real = node.as_floating_point()) return real->get();
  if (const auto* whole = node.as_integer()) return static_cast<double>(whole->get());
  if (const auto* quoted = node.as_string()) {
    const std::string_view text = Trim(quoted->get());
    double value = 0.0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error == std::errc() && end == text.data() + text.size()) return value;
  }
  throw LineError(node.source(), fmt::format("{} must be a number, such as 0.25", key));
}

std::string TextOf(const toml::node& node, std::string_view key) {
  const auto* text = node.as_string();
  if (text == nullptr || text->get().empty()) {
    throw LineError(node.source(), fmt::format("{} must be some text in quotes", key));
  }
  if (text->get().find_first_of(std::string_view("\0\b\t\n\f\r", 6)) != std::string::npos) {
    throw LineError(node.source(),
                    fmt::format("{} has a control character; write a path with /, or in 'single quotes'", key));
  }
  return text->get();
}

void CheckKeys(const toml::table& table, std::string_view known, std::string_view place) {
  const std::string spaced = " " + std::string(known);
  for (const auto& [key, value] : table) {
    const std::string name(key.str());
    if (name.find(' ') == std::string::npos && spaced.find(" " + name + " ") != std::string::npos) continue;
    throw LineError(key.source(), fmt::format("{} is not a key of {}; its keys are: {}", Excerpt(name), place,
                                              known.substr(0, known.size() - 1)));
  }
}

bool InCodePage(const std::string& bytes) { return bytes.find('\0') == std::string::npos && ToUtf8(bytes) != bytes; }

void ReadToml(std::string bytes, const std::string& name, std::string_view kind,
              const std::function<void(const toml::table&)>& read) {
  if (bytes.size() > kLargestTomlBytes) Refuse("{} is over the limit of 1 MiB for {}", name, kind);
  const bool code_page = InCodePage(bytes);
  try {
    read(ParseToml(DecodeText(std::move(bytes), name), name));
  } catch (const toml::parse_error& error) {
    RefuseLine(name, error.source().begin.line,
               fmt::format("this is not TOML{}: {}", code_page ? " in UTF-8" : "", error.description()));
  } catch (const LineError& error) {
    RefuseLine(name, error.line, error.what());
  }
}

}  // namespace mirrorlab::formats
