#pragma once

#include <string_view>
#include <vector>

namespace mirrorlab::model {

/// For each of `count` seats, the seats that it sees. `name` is complete, ring, path, or star (around the first).
/// @throws std::invalid_argument listing the names.
std::vector<std::vector<int>> Topology(std::string_view name, int count);

}  // namespace mirrorlab::model
