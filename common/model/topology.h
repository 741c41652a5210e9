#pragma once

#include <string_view>
#include <vector>

namespace mirrorlab::model {

/// For each of `count` seats, the seats that it sees. `name` is complete, ring, path, or star (around the first).
/// @throws std::invalid_argument listing the names.
std::vector<std::vector<int>> Topology(std::string_view name, int count);

/// Whether Topology takes this name.
bool IsTopologyName(std::string_view name);

/// The same from an adjacency matrix: 1 in row i and column j says that seat i sees seat j. The diagonal is ignored.
/// exchange::ReadTopology reads one from a file.
/// @throws std::invalid_argument unless it has `count` rows of `count` zeros and ones.
std::vector<std::vector<int>> TopologyFromMatrix(const std::vector<std::vector<double>>& rows, int count);

}  // namespace mirrorlab::model
