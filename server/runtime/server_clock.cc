#include "server/runtime/server_clock.h"

#include "common/store/sessions.h"

namespace mirrorlab::server {

ServerClock ServerClock::Load(store::Writer& writer) {
  ServerClock clock;
  const std::string boot = BootId();
  if (!boot.empty() && store::ServerSetting(writer.reader(), "clock_boot") == boot) {
    clock.offset_ns_ = std::stoll(store::ServerSetting(writer.reader(), "clock_offset_ns").value());
    return clock;
  }
  clock.offset_ns_ = UnixNs() - MonotonicNs();
  store::SetServerSetting(writer, "clock_boot", boot);
  store::SetServerSetting(writer, "clock_offset_ns", std::to_string(clock.offset_ns_));
  return clock;
}

}  // namespace mirrorlab::server
