#pragma once

#include <string>
#include <string_view>

namespace mirrorlab::capture {

/// The start of a device's text in plain ASCII, fit for a one-line message and for storing.
inline std::string Printable(std::string_view text) {
  constexpr size_t kLongest = 40;
  std::string shown(text.substr(0, kLongest));
  for (char& letter : shown) {
    if (letter < ' ' || letter > '~') letter = '?';
  }
  return text.size() > kLongest ? shown + "..." : shown;
}

}  // namespace mirrorlab::capture
