#include "common/model/synthetic.h"

#include <cmath>
#include <numbers>
#include <random>
#include <utility>

#include "common/base/units.h"

namespace mirrorlab::model {

SyntheticMovement::SyntheticMovement(uint64_t seed) {
  constexpr double kReach = 0.45;
  constexpr double kTurn = 2 * std::numbers::pi;
  std::mt19937_64 engine(seed);
  // The standard fixes the engine's numbers, but not what its distributions make of them.
  const auto uniform = [&] { return static_cast<double>(engine() >> 11) * 0x1p-53; };
  double total = 0.0;
  double band_hz = 0.1;
  for (Sine& sine : sines_) {
    const double frequency_hz = band_hz + 0.16 * uniform();
    sine = {(0.2 + uniform()) / std::sqrt(frequency_hz), kTurn * frequency_hz, kTurn * uniform()};
    total += sine.amplitude;
    band_hz += 0.16;
  }
  for (Sine& sine : sines_) sine.amplitude *= kReach / total;
}

double SyntheticMovement::Position(double t_s) const {
  double x = 0.0;
  for (const Sine& sine : sines_) x += sine.amplitude * std::sin(sine.rad_per_s * t_s + sine.phase_rad);
  return x;
}

double SyntheticMovement::Velocity(double t_s) const {
  double v = 0.0;
  for (const Sine& sine : sines_)
    v += sine.amplitude * sine.rad_per_s * std::cos(sine.rad_per_s * t_s + sine.phase_rad);
  return v;
}

std::vector<Sample> SyntheticMovement::Samples(double duration_s) const {
  std::vector<Sample> samples;
  const int64_t end_ns = ToNanoseconds(duration_s) + kIntervalNs;
  for (int64_t t_ns = 0; t_ns < end_ns; t_ns += kIntervalNs) samples.push_back({t_ns, Position(ToSeconds(t_ns))});
  return samples;
}

Signature SyntheticMovement::ToSignature(double duration_s) const {
  std::vector<double> t_s;
  std::vector<double> v_per_s;
  for (const Sample& sample : Samples(duration_s)) {
    t_s.push_back(ToSeconds(sample.t_ns));
    v_per_s.push_back(Velocity(t_s.back()));
  }
  return {std::move(t_s), std::move(v_per_s)};
}

}  // namespace mirrorlab::model
