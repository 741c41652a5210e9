#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "common/model/game.h"

namespace mirrorlab::model {

/// theta_p, theta_sigma and theta_v.
using Weights = std::array<double, 3>;

/// Settings by name. Each law brings its own.
struct Preset {
  std::string name;
  int64_t period_ns = 0;
  std::vector<Player> players;  ///< A dyad has two; the others have one.
  std::string description;      ///< One line, for a list to choose from.

  /// The settings of a game's virtual player number `index`, from 0. In a group, a dyad's two players alternate.
  [[nodiscard]] const Player& player(int index) const { return players[index % players.size()]; }
};

const std::vector<Preset>& Presets();

/// @throws std::invalid_argument listing the presets.
const Preset& FindPreset(std::string_view name);

/// An optimal player with the paper's oscillator and eta.
Player PaperPlayer(const Weights& weights);

/// Changes any law's player. @throws std::invalid_argument listing its parameters, if it has none of this name.
void SetParameter(Player& player, const std::string& name, double value);

/// These change an optimal player. Validate checks the values.
void SetWeights(Player& player, const Weights& weights);
void SetHkb(Player& player, const std::array<double, 4>& alpha_beta_gamma_omega);
void SetLinear(Player& player, const std::array<double, 2>& a_b);

Weights WeightsOf(const Player& player);

}  // namespace mirrorlab::model
