// The Human Dynamic Clamp: a self-sustained oscillator with u = (a + b (x - mu y)^2)(v - mu w). Its parameters are in
// its own unit of length, of which `track_length` make the track.

#include <numbers>

#include "common/model/ode_law.h"

namespace mirrorlab::model {
namespace {

class Clamp final : public Dynamics {
 public:
  explicit Clamp(Parameters& parameters)
      : hand_(parameters),
        a_(parameters.Take("a")),
        b_(parameters.Take("b")),
        mu_(parameters.Take("mu")),
        track_length_(parameters.Take("track_length", 1e-3, 1e3)) {
    if (mu_ != 1 && mu_ != -1) Refuse("mu is {}, but must be 1 or -1", mu_);
  }

  /// Rest is an equilibrium, which it would never leave before a still partner.
  [[nodiscard]] SeatState Start() const override { return {.x = 0.1}; }

  [[nodiscard]] OdeState Rates(const OdeState& state, const Senses& senses) const override {
    const double x = track_length_ * state[0];
    const double v = track_length_ * state[1];
    const double apart = x - mu_ * track_length_ * senses.y;
    const double u = (a_ + b_ * apart * apart) * (v - mu_ * track_length_ * senses.w_per_s);
    return {state[1], (hand_.Free(x, v) + u) / track_length_};
  }

 private:
  Oscillator hand_;
  double a_, b_, mu_, track_length_;
};

/// The oscillator is that of crowd-coordination/web-vpi, whose alpha and beta change places here. The coupling is
/// ours: with a and b below 0 it damps x - mu y at every distance, so that mu alone says which phase is stable.
Player ClampPlayer(double mu) {
  return {"clamp",
          {{"alpha", 0.05},
           {"beta", 0.641},
           {"gamma", 12.457},
           {"omega", 2 * std::numbers::pi},
           {"a", -6},
           {"b", -0.2},
           {"mu", mu},
           {"track_length", 10}}};
}

}  // namespace

Law ClampLaw() {
  return OdeLaw<Clamp>(
      "clamp", /*needs_signature=*/false,
      {{"clamp", 40 * kMillisecondNs, {ClampPlayer(1)}, "The Human Dynamic Clamp: oscillates near 1 Hz, in phase"},
       {"clamp-antiphase", 40 * kMillisecondNs, {ClampPlayer(-1)}, "The Human Dynamic Clamp, in anti-phase"}});
}

}  // namespace mirrorlab::model
