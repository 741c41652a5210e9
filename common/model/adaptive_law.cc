// The adaptive follower of Zhai et al., arXiv 1509.05881. With e = x - y and f the oscillator's free acceleration,
//
//     u  = (a + b e^2) e' - c exp(-delta e'^2) e
//     a' = -exp(-2a) (e e' + k e^2) - k
//     b' = e' exp(-2b) (-f - k e' - u) - k
//
// and a and b are kept within [-5, 5]. Near -5 these rates reach 1e5 a second, so we integrate p = exp(2a) and
// q = exp(2b), for which the same equations are mild: p' = -2 (e e' + k e^2 + k p), and so for q.

#include <algorithm>
#include <cmath>

#include "common/model/ode_law.h"

namespace mirrorlab::model {
namespace {

class Adaptive final : public Dynamics {
 public:
  explicit Adaptive(Parameters& parameters)
      : hand_(parameters),
        c_(parameters.Take("c", 0)),
        delta_(parameters.Take("delta", 0)),
        k_(parameters.Take("k", 0)) {}

  [[nodiscard]] SeatState Start() const override { return {.memory = {-kLargestGain, -kLargestGain}}; }

  [[nodiscard]] OdeState Load(const SeatState& seat) const override {
    return {seat.x, seat.v_per_s, std::exp(2 * seat.memory[0]), std::exp(2 * seat.memory[1])};
  }
  [[nodiscard]] SeatState Store(const OdeState& state) const override {
    return {.x = state[0], .v_per_s = state[1], .memory = {Gain(state[2]), Gain(state[3])}};
  }

  void Confine(OdeState& state) const override {
    for (const int i : {2, 3}) state[i] = std::clamp(state[i], least_, most_);
  }

  [[nodiscard]] OdeState Rates(const OdeState& state, const Senses& senses) const override {
    const auto [x, v, p, q] = state;
    const double e = x - senses.y;
    const double e_v = v - senses.w_per_s;
    const double free = hand_.Free(x, v);
    const double u = (Gain(p) + Gain(q) * e * e) * e_v - c_ * std::exp(-delta_ * e_v * e_v) * e;
    return {v, free + u, Bounded(p, -2 * (e * e_v + k_ * e * e + k_ * p)),
            Bounded(q, 2 * (e_v * (-free - k_ * e_v - u) - k_ * q))};
  }

 private:
  static constexpr double kLargestGain = 5;

  [[nodiscard]] double Gain(double value) const {
    return value <= least_ ? -kLargestGain : value >= most_ ? kLargestGain : std::log(value) / 2;
  }
  /// A variable rests at its bound for as long as it is pushed outwards.
  [[nodiscard]] double Bounded(double value, double rate) const {
    return (value <= least_ && rate < 0) || (value >= most_ && rate > 0) ? 0.0 : rate;
  }

  Oscillator hand_;
  double c_, delta_, k_;
  double least_ = std::exp(-2 * kLargestGain);
  double most_ = std::exp(2 * kLargestGain);
};

/// The authors' code calls the factor of x^2 alpha, so its 10 and 20 change places here.
Player AdaptivePlayer() {
  return {"adaptive",
          {{"alpha", 20}, {"beta", 10}, {"gamma", -1}, {"omega", 0.1}, {"c", 40}, {"delta", 0.25}, {"k", 30}}};
}

}  // namespace

Law AdaptiveLaw() {
  // The published period is 0.1 s. This one is the other presets', so that they can share a group.
  return OdeLaw<Adaptive>("adaptive", /*needs_signature=*/false,
                          {{"adaptive", 40 * kMillisecondNs, {AdaptivePlayer()}, "A follower that adapts its gains"}});
}

}  // namespace mirrorlab::model
