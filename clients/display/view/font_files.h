#pragma once

#include <string>
#include <vector>

namespace mirrorlab::display {

/// The font files on this machine in order of preference: MIRRORLAB_FONT, then the usual ones of each system.
/// @throws std::runtime_error if there is none.
std::vector<std::string> FindFontFiles();

}  // namespace mirrorlab::display
