#pragma once

#include <cmath>
#include <memory>
#include <random>
#include <string>

#include "common/model/play.h"
#include "common/model/presets.h"
#include "common/model/synthetic.h"
#include "common/model/topology.h"

namespace mirrorlab::model {

class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}
  double Between(double low, double high) { return low + (high - low) * (static_cast<double>(engine_()) * 0x1p-32); }
  double Magnitude(double low, double high) { return low * std::pow(high / low, Between(0, 1)); }
  bool OneIn(unsigned count) { return engine_() % count == 0; }

  /// theta_p or theta_v is sometimes 0.
  Weights SomeWeights() {
    Weights weights{Between(0, 1), Between(0.02, 1), Between(0, 1)};
    if (OneIn(4)) weights[OneIn(2) ? 0 : 2] = 0.0;
    const double sum = weights[0] + weights[1] + weights[2];
    return {weights[0] / sum, weights[1] / sum, weights[2] / sum};
  }

  Player SomePlayer(double least_eta) {
    Player player = PaperPlayer(SomeWeights());
    player.parameters["eta"] = Magnitude(least_eta, 1e-2);
    SetHkb(player, {Between(0, 10), Between(0, 20), Between(-1, 2), Between(0.1, 6)});
    return player;
  }

  /// A straight line over one period.
  std::shared_ptr<const Signature> SomeSignature(double period_s) {
    return std::make_shared<Signature>(std::vector{0.0, period_s}, std::vector{Between(-2, 2), Between(-2, 2)});
  }

 private:
  std::mt19937 engine_;
};

/// Humans first, then virtual players with synthetic signatures.
inline Game SyntheticGame(const std::string& preset, int humans, int players, double duration_s,
                          const std::string& topology = "complete") {
  Game game{FindPreset(preset).period_ns, ToNanoseconds(duration_s), {}};
  const auto sees = Topology(topology, humans + players);
  for (int i = 0; i < humans; ++i) game.seats.push_back({{}, {}, sees[i]});
  for (int i = 0; i < players; ++i) {
    game.seats.push_back({FindPreset(preset).player(i),
                          std::make_shared<Signature>(SyntheticMovement(100 + i).ToSignature(3)), sees[humans + i]});
  }
  return game;
}

}  // namespace mirrorlab::model
