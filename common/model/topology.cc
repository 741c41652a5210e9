#include "common/model/topology.h"

#include <cstdlib>

#include "common/base/errors.h"
#include "common/model/game.h"

namespace mirrorlab::model {

std::vector<std::vector<int>> Topology(std::string_view name, int count) {
  const auto sees = [&](int seat, int other) {
    const int apart = std::abs(seat - other);
    if (name == "ring") return apart == 1 || apart == count - 1;
    if (name == "path") return apart == 1;
    if (name == "star") return seat == 0 || other == 0;
    return true;
  };
  if (!IsTopologyName(name)) {
    Refuse("there is no topology '{}'; the topologies are: complete, ring, path, star", name);
  }
  std::vector<std::vector<int>> seen(count);
  for (int seat = 0; seat < count; ++seat) {
    for (const int other : AllBut(seat, count)) {
      if (sees(seat, other)) seen[seat].push_back(other);
    }
  }
  return seen;
}

bool IsTopologyName(std::string_view name) {
  return name == "complete" || name == "ring" || name == "path" || name == "star";
}

std::vector<std::vector<int>> TopologyFromMatrix(const std::vector<std::vector<double>>& rows, int count) {
  if (std::ssize(rows) != count) {
    Refuse("the adjacency matrix has {} row(s), but needs one for each of the {} seats", rows.size(), count);
  }
  std::vector<std::vector<int>> seen(count);
  for (int seat = 0; seat < count; ++seat) {
    if (std::ssize(rows[seat]) != count) {
      Refuse("row {} of the adjacency matrix has {} value(s), but needs {}", seat + 1, rows[seat].size(), count);
    }
    for (const int other : AllBut(seat, count)) {
      const double value = rows[seat][other];
      if (value != 0 && value != 1) {
        Refuse("the adjacency matrix has {} in row {}, column {}; links have no weights, so it must be 0 or 1", value,
               seat + 1, other + 1);
      }
      if (value == 1) seen[seat].push_back(other);
    }
  }
  return seen;
}

}  // namespace mirrorlab::model
