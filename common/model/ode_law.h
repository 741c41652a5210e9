#pragma once

#include <array>
#include <memory>
#include <string_view>
#include <utility>
#include <vector>

#include "common/model/law.h"
#include "common/model/parameters.h"

/// Players that are differential equations. Each is integrated on its own, a step at a time.
namespace mirrorlab::model {

/// What a player senses at one moment. y and w are the mean position and velocity of the seats that it sees, each
/// continued in a straight line from the step's start. A player that sees no one is its own partner.
struct Senses {
  double y = 0.0;
  double w_per_s = 0.0;
  double sigma_per_s = 0.0;  ///< A straight line between the step's ends; 0 without a signature.
};

/// x, v, and two variables for the law's own use.
using OdeState = std::array<double, 4>;

class Dynamics {
 public:
  virtual ~Dynamics() = default;
  [[nodiscard]] virtual OdeState Rates(const OdeState& state, const Senses& senses) const = 0;
  [[nodiscard]] virtual SeatState Start() const { return {}; }
  /// To and from what a boundary stores, for a law that is better integrated in other variables.
  [[nodiscard]] virtual OdeState Load(const SeatState& seat) const {
    return {seat.x, seat.v_per_s, seat.memory[0], seat.memory[1]};
  }
  [[nodiscard]] virtual SeatState Store(const OdeState& state) const {
    return {.x = state[0], .v_per_s = state[1], .memory = {state[2], state[3]}};
  }
  /// Applied after each piece of a step, for variables that have bounds.
  virtual void Confine(OdeState& /*state*/) const {}
};

/// x'' + (alpha x'^2 + beta x^2 - gamma) x' + omega^2 x = u, with alpha and beta as the optimal player has them.
struct Oscillator {
  explicit Oscillator(Parameters& parameters)
      : alpha(parameters.Take("alpha", 0)),
        beta(parameters.Take("beta", 0)),
        gamma(parameters.Take("gamma")),
        omega(parameters.Take("omega", 0, 1000)) {}

  /// x'' where u = 0.
  [[nodiscard]] double Free(double x, double v) const {
    return -(alpha * v * v + beta * x * x - gamma) * v - omega * omega * x;
  }

  double alpha, beta, gamma, omega;
};

/// `game` must outlive the mover.
std::unique_ptr<Mover> MakeOdeMover(const Game& game, int seat, std::unique_ptr<Dynamics> dynamics);

/// The law of a Dynamics whose constructor takes its Parameters.
template <typename Kind>
Law OdeLaw(std::string_view name, bool needs_signature, std::vector<Preset> presets) {
  static constexpr auto kRead = [](const Player& player) {
    Parameters parameters(player);
    auto dynamics = std::make_unique<Kind>(parameters);
    parameters.RefuseTheRest();
    return dynamics;
  };
  return {name, needs_signature, std::move(presets), [](const Player& player) { kRead(player); },
          [](const Game& game, const std::vector<int>& seats) {
            std::vector<std::unique_ptr<Mover>> movers;
            movers.reserve(seats.size());
            for (const int seat : seats) {
              movers.push_back(MakeOdeMover(game, seat, kRead(game.seats[seat].player.value_or(Player{}))));
            }
            return movers;
          }};
}

}  // namespace mirrorlab::model
