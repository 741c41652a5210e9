#include "common/model/presets.h"

#include "common/base/errors.h"
#include "common/base/units.h"

namespace mirrorlab::model {
namespace {

Preset DyadPreset(int number, const Weights& first, const Weights& second) {
  return {fmt::format("dyad{}", number), 16 * kMillisecondNs, {PaperPlayer(first), PaperPlayer(second)}};
}

}  // namespace

const std::vector<Preset>& Presets() {
  static const std::vector<Preset> presets{
      {"improviser", 40 * kMillisecondNs, {PaperPlayer({0.2, 0.4, 0.4})}},
      // Zhai et al., arXiv 1509.05881.
      {"follower", 30 * kMillisecondNs, {PaperPlayer({0.9, 0.1, 0.0})}},
      {"leader", 30 * kMillisecondNs, {PaperPlayer({0.1, 0.9, 0.0})}},
      // The table of weights in the paper's supporting text.
      DyadPreset(1, {0.10, 0.30, 0.60}, {0.10, 0.55, 0.35}),
      DyadPreset(2, {0.10, 0.35, 0.55}, {0.12, 0.45, 0.43}),
      DyadPreset(3, {0.15, 0.30, 0.55}, {0.10, 0.35, 0.55}),
      DyadPreset(4, {0.31, 0.38, 0.31}, {0.31, 0.38, 0.31}),
      DyadPreset(5, {0.72, 0.22, 0.06}, {0.72, 0.22, 0.06}),
      DyadPreset(6, {0.10, 0.60, 0.30}, {0.10, 0.28, 0.62}),
      DyadPreset(7, {0.10, 0.30, 0.60}, {0.10, 0.35, 0.55}),
      DyadPreset(8, {0.10, 0.28, 0.62}, {0.10, 0.30, 0.60}),
  };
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

void SetWeights(Player& player, const Weights& weights) {
  player.parameters["theta_p"] = weights[0];
  player.parameters["theta_sigma"] = weights[1];
  player.parameters["theta_v"] = weights[2];
}

void SetHkb(Player& player, const std::array<double, 4>& alpha_beta_gamma_omega) {
  for (const char* name : {"a", "b"}) player.parameters.erase(name);
  size_t i = 0;
  for (const char* name : {"alpha", "beta", "gamma", "omega"}) player.parameters[name] = alpha_beta_gamma_omega[i++];
}

void SetLinear(Player& player, const std::array<double, 2>& a_b) {
  for (const char* name : {"alpha", "beta", "gamma", "omega"}) player.parameters.erase(name);
  player.parameters["a"] = a_b[0];
  player.parameters["b"] = a_b[1];
}

Weights WeightsOf(const Player& player) {
  return {player.parameters.at("theta_p"), player.parameters.at("theta_sigma"), player.parameters.at("theta_v")};
}

}  // namespace mirrorlab::model
