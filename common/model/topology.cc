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
  if (name != "complete" && name != "ring" && name != "path" && name != "star") {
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

}  // namespace mirrorlab::model
