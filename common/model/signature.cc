#include "common/model/signature.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "common/base/errors.h"

namespace mirrorlab::model {

Signature::Signature(std::vector<double> t_s, std::vector<double> v_per_s)
    : t_s_(std::move(t_s)), v_per_s_(std::move(v_per_s)) {
  if (t_s_.size() != v_per_s_.size()) {
    Refuse("a signature has {} times but {} velocities", t_s_.size(), v_per_s_.size());
  }
  if (t_s_.size() < 2) Refuse("a signature needs at least 2 samples, but has {}", t_s_.size());
  const double first_s = t_s_.front();
  for (size_t i = 0; i < t_s_.size(); ++i) {
    t_s_[i] -= first_s;
    if (!std::isfinite(t_s_[i]) || !std::isfinite(v_per_s_[i])) {
      Refuse("sample {} of a signature is not a finite number", i + 1);
    }
    if (i > 0 && t_s_[i] <= t_s_[i - 1]) Refuse("a signature's times must increase, but do not at sample {}", i + 1);
  }
  if (duration_s() < 1e-6) Refuse("a signature lasts {} s, but must last a microsecond or more", duration_s());
  laps_per_s_ = 1 / duration_s();
  samples_per_s_ = static_cast<double>(t_s_.size() - 1) / duration_s();
}

double Signature::At(double t_s) const {
  // The sign jumps where the trace turns. A nanosecond of grace keeps rounding from deciding on which side t lies.
  const auto lap = static_cast<int64_t>(std::max(t_s - 1e-9, 0.0) * laps_per_s_);
  const bool backwards = lap % 2 == 1;
  const double into_lap_s = t_s - static_cast<double>(lap) * duration_s();
  const double at_s = std::clamp(backwards ? duration_s() - into_lap_s : into_lap_s, 0.0, duration_s());

  // Even sampling gives the interval at once.
  int64_t i = std::min<int64_t>(static_cast<int64_t>(at_s * samples_per_s_), std::ssize(t_s_) - 2);
  if (at_s < t_s_[i] || at_s > t_s_[i + 1]) {
    i = std::upper_bound(t_s_.begin() + 1, t_s_.end() - 1, at_s) - t_s_.begin() - 1;
  }
  const double v = v_per_s_[i] + (v_per_s_[i + 1] - v_per_s_[i]) * ((at_s - t_s_[i]) / (t_s_[i + 1] - t_s_[i]));
  return backwards ? -v : v;
}

}  // namespace mirrorlab::model
