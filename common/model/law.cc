#include "common/model/law.h"

#include <array>
#include <map>
#include <string>
#include <utility>

#include "common/base/errors.h"
#include "common/model/optimal_law.h"

namespace mirrorlab::model {

const Law& FindLaw(std::string_view name) {
  static const std::array laws{OptimalLaw()};
  std::string names;
  for (const Law& law : laws) {
    if (law.name == name) return law;
    names.append(names.empty() ? "" : ", ").append(law.name);
  }
  Refuse("there is no law '{}'; the laws are: {}", name, names);
}

std::vector<std::unique_ptr<Mover>> MakeMovers(const Game& game) {
  std::map<std::string_view, std::vector<int>> seats_by_law;
  for (int i = 0; i < std::ssize(game.seats); ++i) {
    if (const auto& player = game.seats[i].player) seats_by_law[player->law].push_back(i);
  }
  std::vector<std::unique_ptr<Mover>> movers;
  for (const auto& [name, seats] : seats_by_law) {
    for (auto& mover : FindLaw(name).make_movers(game, seats)) movers.push_back(std::move(mover));
  }
  return movers;
}

}  // namespace mirrorlab::model
