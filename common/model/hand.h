#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "common/base/units.h"
#include "common/model/play.h"
#include "common/model/sample.h"

namespace mirrorlab::model {

/// A human's samples, until the boundaries that need them have passed.
class Hand {
 public:
  Hand() { samples_.reserve(kSmallQueue * 2); }

  /// `next_ns` is the time of the next boundary.
  void Add(const Sample& sample, int64_t next_ns) {
    if (sample.t_ns <= next_ns) Clear();
    samples_.push_back(sample);
  }

  void Clear() {
    samples_.clear();
    first_ = 0;
  }

  [[nodiscard]] bool Reaches(int64_t t_ns) const { return !samples_.empty() && samples_.back().t_ns >= t_ns; }

  /// r_k and r_v at `t_ns`, one period after `previous`. Drops the samples before the last one at or before that time.
  /// @pre Reaches(t_ns)
  SeatState Estimate(int64_t t_ns, const SeatState& previous, double period_s) {
    while (first_ + 1 < samples_.size() && samples_[first_ + 1].t_ns <= t_ns) ++first_;
    if (first_ >= kSmallQueue && 2 * first_ >= samples_.size()) {
      samples_.erase(samples_.begin(), samples_.begin() + static_cast<std::ptrdiff_t>(first_));
      first_ = 0;
    }
    const SeatState held{previous.x, 0.0, true};
    const Sample& before = samples_[first_];  // Or, if nothing came before this time, the first after it.
    if (before.lost || before.t_ns > t_ns + kLongestGapNs) return held;
    double x = before.x;
    if (before.t_ns < t_ns) {
      const Sample& after = samples_[first_ + 1];
      if (after.lost || after.t_ns - kLongestGapNs > before.t_ns) return held;
      x += (after.x - x) * (static_cast<double>(t_ns - before.t_ns) / static_cast<double>(after.t_ns - before.t_ns));
    }
    return {x, t_ns == 0 || previous.held ? 0.0 : (x - previous.x) / period_s, false};
  }

 private:
  static constexpr size_t kSmallQueue = 32;  ///< Fewer spent samples than this are not worth moving the rest for.
  std::vector<Sample> samples_;
  size_t first_ = 0;
};

}  // namespace mirrorlab::model
