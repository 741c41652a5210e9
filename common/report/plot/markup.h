#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace mirrorlab::plot {

/// Text for an HTML or XML element or a quoted attribute. Control characters and bytes that are not UTF-8, which XML
/// forbids, become U+FFFD.
std::string Escaped(std::string_view text);

/// At most so many characters, with an ellipsis for the middle if it was longer.
std::string Shortened(std::string_view text, size_t characters);

size_t CharacterCount(std::string_view text);

}  // namespace mirrorlab::plot
