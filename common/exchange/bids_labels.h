#pragma once

#include <map>
#include <set>
#include <string>

namespace mirrorlab::exchange {

/// A BIDS label for each name: its ASCII letters and digits, with a hash of the name added where that alone would be
/// empty, long, or another's label in any letter case (as folders are on Windows and macOS).
std::map<std::string, std::string> BidsLabels(const std::set<std::string>& names);

}  // namespace mirrorlab::exchange
