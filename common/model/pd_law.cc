// The PD player of Chronos: u = kp (y - x) + ks (sigma - v).

#include "common/model/ode_law.h"

namespace mirrorlab::model {
namespace {

class Pd final : public Dynamics {
 public:
  explicit Pd(Parameters& parameters)
      : hand_(parameters), kp_(parameters.Take("kp", 0)), ks_(parameters.Take("ks", 0)) {}

  [[nodiscard]] OdeState Rates(const OdeState& state, const Senses& senses) const override {
    const double x = state[0];
    const double v = state[1];
    return {v, hand_.Free(x, v) + kp_ * (senses.y - x) + ks_ * (senses.sigma_per_s - v)};
  }

 private:
  Oscillator hand_;
  double kp_;  ///< [1/s^2]
  double ks_;  ///< [1/s]
};

/// Chronos calls the factor of x^2 alpha, so its 3 and 7 change places here.
Player PdPlayer(double kp, double ks) {
  return {"pd", {{"alpha", 7}, {"beta", 3}, {"gamma", 0.2}, {"omega", 1.75}, {"kp", kp}, {"ks", ks}}};
}

}  // namespace

Law PdLaw() {
  return OdeLaw<Pd>(
      "pd", /*needs_signature=*/true,
      {{"pd-leader", 40 * kMillisecondNs, {PdPlayer(0.2, 10)}, "PD control with Chronos's gains; it hardly follows"},
       {"pd-follower", 40 * kMillisecondNs, {PdPlayer(200, 20)}, "PD control with gains that follow the partner"}});
}

}  // namespace mirrorlab::model
