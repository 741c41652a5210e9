#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "common/model/sample.h"
#include "common/model/signature.h"

namespace mirrorlab::model {

/// Generated movement for demonstrations and tests: a sum of sines between 0.1 and 0.9 Hz that stays on the track.
/// It is no model of a person, so whatever is stored or written from it must be labelled synthetic.
class SyntheticMovement {
 public:
  static constexpr int64_t kIntervalNs = 10'000'000;

  /// A seed gives the same movement on every platform.
  explicit SyntheticMovement(uint64_t seed);

  [[nodiscard]] double Position(double t_s) const;
  [[nodiscard]] double Velocity(double t_s) const;

  /// Both are at multiples of the interval, from 0 through the first at or after the duration.
  [[nodiscard]] std::vector<Sample> Samples(double duration_s) const;
  [[nodiscard]] Signature ToSignature(double duration_s) const;

 private:
  struct Sine {
    double amplitude, rad_per_s, phase_rad;
  };
  std::array<Sine, 5> sines_{};
};

}  // namespace mirrorlab::model
