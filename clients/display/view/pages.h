#pragma once

#include <string>
#include <vector>

namespace mirrorlab::display {

/// Cuts a text into pages of about `lines` lines of the usual size, after a paragraph or a sentence where it can. It
/// judges by the number of characters, so that every station has the same pages. There is always one page or more.
std::vector<std::string> Pages(const std::string& text, int lines);

}  // namespace mirrorlab::display
