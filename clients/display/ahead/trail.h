#pragma once

#include <deque>

#include "common/model/sample.h"

namespace mirrorlab::display {

/// One human's recent samples.
class Trail {
 public:
  /// False, and ignored, unless it is newer than all so far.
  bool Add(const model::Sample& sample);
  /// Keeps the last sample at or before the time, and all after it.
  void Forget(int64_t before_ns);

  /// Where the hand was at the time, or at the newest sample if that is earlier; `t_ns` of the result says which.
  /// A lost hand stays where it was last seen.
  [[nodiscard]] model::Sample At(int64_t t_ns) const;

  /// A guess at a sample after the newest, from the hand's recent velocity.
  [[nodiscard]] model::Sample Extrapolate(int64_t t_ns) const;

  using Iterator = std::deque<model::Sample>::const_iterator;
  /// The last sample at or before the time, or else the first.
  [[nodiscard]] Iterator From(int64_t t_ns) const;
  [[nodiscard]] Iterator end() const { return samples_.end(); }
  [[nodiscard]] int64_t newest_ns() const { return samples_.empty() ? -1 : samples_.back().t_ns; }

 private:
  std::deque<model::Sample> samples_;
};

}  // namespace mirrorlab::display
