#pragma once

#include <cstdint>
#include <deque>
#include <optional>

#include "common/base/units.h"

namespace mirrorlab::net {

struct ClockOffset {
  int64_t station_ns = 0;      ///< When it was estimated.
  int64_t offset_ns = 0;       ///< The server's clock minus the station's.
  int64_t uncertainty_ns = 0;  ///< The truth lies within this, however unequal the two directions are.
  int64_t round_trip_ns = 0;   ///< The quickest of the recent probes.
};

/// Estimates the server's clock from probes. A probe sent at t0, stamped s by the server and back at t1 proves
/// s - t1 <= offset <= s - t0. The estimate is the middle of what all recent probes allow, so it uses the quickest
/// trip out and the quickest trip back even where they belong to different probes.
class ClockSync {
 public:
  /// Older probes are forgotten, which bounds the error from a drift of 100 ppm to 0.6 ms.
  static constexpr int64_t kMemoryNs = 6 * kSecondNs;
  /// Two crystals of 100 ppm each. A probe's bounds widen at this rate as it ages.
  static constexpr double kLargestDrift = 200e-6;

  /// A probe that contradicts the earlier ones, as after a restart of the server, replaces them.
  void Add(int64_t sent_ns, int64_t server_ns, int64_t received_ns);

  /// As of the latest probe. Empty before the first.
  [[nodiscard]] std::optional<ClockOffset> Estimate() const;

 private:
  struct Probe {
    int64_t sent_ns, server_ns, received_ns;
  };
  std::deque<Probe> probes_;
};

}  // namespace mirrorlab::net
