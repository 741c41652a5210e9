#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace mirrorlab::display {

/// Broken UTF-8 gives odd characters, but all within Unicode's range.
std::vector<uint32_t> CodePoints(const std::string& text);

/// By its first letter, as for Arabic or Hebrew.
bool ReadsRightToLeft(const std::string& paragraph);

/// One line of a paragraph, with its characters in their order from left to right and Arabic ones in their joined
/// forms.
std::string AsDrawn(const std::string& line, bool right_to_left);

}  // namespace mirrorlab::display
