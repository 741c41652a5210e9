#include "common/model/law.h"

#include <map>
#include <string>
#include <utility>

#include "common/base/errors.h"

namespace mirrorlab::model {

// One line for each law: the function that its file defines.
#define MIRRORLAB_LAWS(LAW) \
  LAW(OptimalLaw)           \
  LAW(ClampLaw)             \
  LAW(PdLaw)                \
  LAW(AdaptiveLaw)          \
  LAW(PlaybackLaw)

#define MIRRORLAB_DECLARE_LAW(function) Law function();
#define MIRRORLAB_CALL_LAW(function) function(),
MIRRORLAB_LAWS(MIRRORLAB_DECLARE_LAW)

const std::vector<Law>& Laws() {
  static const std::vector<Law> laws{MIRRORLAB_LAWS(MIRRORLAB_CALL_LAW)};
  return laws;
}

bool NeedsSignature(const Player& player) { return FindLaw(player.law).needs_signature; }

const Law& FindLaw(std::string_view name) {
  std::string names;
  for (const Law& law : Laws()) {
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
