#pragma once

#include "common/base/clock.h"
#include "common/store/writer.h"

namespace mirrorlab::server {

/// The clock that trials start by: the monotonic clock, set to the wall clock once after each boot of the machine.
/// So it runs on through a restart of the server and through any change to the wall clock.
class ServerClock {
 public:
  /// Call inside a transaction.
  static ServerClock Load(store::Writer& writer);

  [[nodiscard]] int64_t NowNs() const { return MonotonicNs() + offset_ns_; }
  [[nodiscard]] int64_t ToMonotonicNs(int64_t server_ns) const { return server_ns - offset_ns_; }

 private:
  int64_t offset_ns_ = 0;
};

}  // namespace mirrorlab::server
