#pragma once

#include <algorithm>
#include <atomic>

#include "common/base/units.h"
#include "server/runtime/metrics.h"

namespace mirrorlab::server {

/// How many sessions have a client connected, and what that asks of their stations. Safe from any thread.
class Crowd {
 public:
  explicit Crowd(int most_unbatched) : most_unbatched_(most_unbatched) {}

  void Add(int sessions) {
    attended_ += sessions;
    metrics::Add(metrics::Level::kAttendedSessions, sessions);
  }

  /// 0 up to `most_unbatched` sessions, and then 40 ms * ceil(sessions / most_unbatched), up to a second. So no more
  /// messages come than from that many sessions at the usual step.
  [[nodiscard]] int64_t BatchIntervalNs() const {
    const int64_t steps = (attended_ + most_unbatched_ - 1) / most_unbatched_;
    return steps <= 1 ? 0 : std::min(steps * 40 * kMillisecondNs, kSecondNs);
  }

 private:
  int most_unbatched_;
  std::atomic<int> attended_ = 0;
};

}  // namespace mirrorlab::server
