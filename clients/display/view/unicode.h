#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace mirrorlab::display {

/// Broken UTF-8 gives odd characters, but all within Unicode's range.
std::vector<uint32_t> CodePoints(const std::string& text);

/// Its bytes. The text must not be empty.
std::string_view FirstCharacter(std::string_view text);

/// An accent or a vowel sign, which belongs to the letter before it.
bool IsMark(uint32_t point);

/// The ISO 15924 name of the text's first Indic or Southeast Asian script, whose letters a font must be asked to
/// combine, or else "Zzzz" for none.
const char* ScriptToShape(const std::string& text);

/// By its first letter, as for Arabic or Hebrew.
bool ReadsRightToLeft(const std::string& paragraph);

/// One line of a paragraph, with its characters in their order from left to right and Arabic ones in their joined
/// forms.
std::string AsDrawn(const std::string& line, bool right_to_left);

}  // namespace mirrorlab::display
