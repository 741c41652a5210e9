#include "common/net/clock_sync.h"

#include <algorithm>
#include <limits>

namespace mirrorlab::net {

void ClockSync::Add(int64_t sent_ns, int64_t server_ns, int64_t received_ns) {
  probes_.push_back({sent_ns, server_ns, received_ns});
  while (received_ns - probes_.front().received_ns > kMemoryNs) probes_.pop_front();
  if (Estimate()->uncertainty_ns < 0) probes_.erase(probes_.begin(), probes_.end() - 1);
}

std::optional<ClockOffset> ClockSync::Estimate() const {
  if (probes_.empty()) return std::nullopt;
  const int64_t now_ns = probes_.back().received_ns;
  int64_t lowest_ns = std::numeric_limits<int64_t>::min();
  int64_t highest_ns = std::numeric_limits<int64_t>::max();
  int64_t round_trip_ns = highest_ns;
  for (const Probe& probe : probes_) {
    const auto drift_ns = static_cast<int64_t>(kLargestDrift * static_cast<double>(now_ns - probe.sent_ns));
    lowest_ns = std::max(lowest_ns, probe.server_ns - probe.received_ns - drift_ns);
    highest_ns = std::min(highest_ns, probe.server_ns - probe.sent_ns + drift_ns);
    round_trip_ns = std::min(round_trip_ns, probe.received_ns - probe.sent_ns);
  }
  const int64_t uncertainty_ns = (highest_ns - lowest_ns) / 2;
  return ClockOffset{now_ns, lowest_ns + uncertainty_ns, uncertainty_ns, round_trip_ns};
}

}  // namespace mirrorlab::net
