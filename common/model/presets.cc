#include "common/model/presets.h"

#include "common/base/errors.h"
#include "common/model/law.h"

namespace mirrorlab::model {

const std::vector<Preset>& Presets() {
  static const std::vector<Preset> presets = [] {
    std::vector<Preset> all;
    for (const Law& law : Laws()) all.insert(all.end(), law.presets.begin(), law.presets.end());
    return all;
  }();
  return presets;
}

const Preset& FindPreset(std::string_view name) {
  std::string names;
  for (const Preset& preset : Presets()) {
    if (preset.name == name) return preset;
    names.append(names.empty() ? "" : ", ").append(preset.name);
  }
  Refuse("there is no preset '{}'; the presets are: {}", name, names);
}

Player PaperPlayer(const Weights& weights) {
  Player player;
  player.parameters["eta"] = 1e-4;
  SetWeights(player, weights);
  SetHkb(player, {1.0, 1.0, 1.0, 1.0});
  return player;
}

void SetParameter(Player& player, const std::string& name, double value) {
  std::string names;
  for (const auto& parameter : player.parameters) names.append(names.empty() ? "" : ", ").append(parameter.first);
  if (!player.parameters.contains(name)) {
    Refuse("the {} player has no parameter '{}'; it has {}", player.law, name, names.empty() ? "none" : names);
  }
  player.parameters[name] = value;
}

void SetWeights(Player& player, const Weights& weights) {
  if (player.law != "optimal") Refuse("the {} player has no weights", player.law);
  player.parameters["theta_p"] = weights[0];
  player.parameters["theta_sigma"] = weights[1];
  player.parameters["theta_v"] = weights[2];
}

void SetHkb(Player& player, const std::array<double, 4>& alpha_beta_gamma_omega) {
  if (player.law == "optimal") {  // Only there are these the other end effector's.
    for (const char* name : {"a", "b"}) player.parameters.erase(name);
  }
  size_t i = 0;
  for (const char* name : {"alpha", "beta", "gamma", "omega"}) player.parameters[name] = alpha_beta_gamma_omega[i++];
}

void SetLinear(Player& player, const std::array<double, 2>& a_b) {
  if (player.law != "optimal") Refuse("the {} player has no linear end effector", player.law);
  for (const char* name : {"alpha", "beta", "gamma", "omega"}) player.parameters.erase(name);
  player.parameters["a"] = a_b[0];
  player.parameters["b"] = a_b[1];
}

Weights WeightsOf(const Player& player) {
  if (player.law != "optimal") Refuse("the {} player has no weights", player.law);
  return {player.parameters.at("theta_p"), player.parameters.at("theta_sigma"), player.parameters.at("theta_v")};
}

}  // namespace mirrorlab::model
