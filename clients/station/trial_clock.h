#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <optional>

#include "common/base/units.h"

namespace mirrorlab::station {

/// Where trial time 0 lies on the station's monotonic clock. It follows the estimates freely until the trial starts,
/// and from then on only slews, so that trial time never steps.
class TrialClock {
 public:
  /// Five times the drift of a poor crystal.
  static constexpr double kFastestSlew = 500e-6;
  /// No drift explains an estimate this far off: the server's clock was reset, and ours is the better one.
  static constexpr int64_t kLargestErrorNs = 250 * kMillisecondNs;

  void Aim(int64_t estimate_ns, int64_t now_ns) {
    if (!zero_ns_ || now_ns < *zero_ns_) {
      zero_ns_ = estimate_ns;
    } else if (const int64_t error_ns = estimate_ns - *zero_ns_; std::abs(error_ns) <= kLargestErrorNs) {
      const auto most_ns = static_cast<int64_t>(kFastestSlew * static_cast<double>(now_ns - aimed_ns_));
      *zero_ns_ += std::clamp(error_ns, -most_ns, most_ns);
    }
    aimed_ns_ = now_ns;
  }

  [[nodiscard]] std::optional<int64_t> zero_ns() const { return zero_ns_; }

 private:
  std::optional<int64_t> zero_ns_;
  int64_t aimed_ns_ = 0;
};

}  // namespace mirrorlab::station
