#include "common/experiments/sweep_values.h"

#include <cmath>

namespace mirrorlab::experiments {

std::vector<model::Weights> WeightGrid(const toml::table& table) {
  CheckKeys(table, "step ", "a grid of weights");
  const toml::node* step = table.get("step");
  const double parts = step == nullptr ? 0.0 : 1 / NumberOf(*step, "step");
  if (!(parts > 2.5 && parts < 100.5 && std::abs(parts - std::round(parts)) < 1e-6)) {
    throw LineError(table.source(),
                    "a grid of weights needs a step from 0.01 to 1/3 that divides 1, as in { step = 0.1 }");
  }
  const double whole = std::round(parts);
  std::vector<model::Weights> grid;
  for (int p = 1; p < whole; ++p) {
    for (int sigma = 1; p + sigma < whole; ++sigma)
      grid.push_back({p / whole, sigma / whole, (whole - p - sigma) / whole});
  }
  return grid;
}

}  // namespace mirrorlab::experiments
