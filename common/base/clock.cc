#include "common/base/clock.h"

#include <fmt/chrono.h>

#include "common/base/units.h"

namespace mirrorlab {

int64_t MonotonicNs() { return std::chrono::nanoseconds(std::chrono::steady_clock::now().time_since_epoch()).count(); }

int64_t UnixNs() { return std::chrono::nanoseconds(std::chrono::system_clock::now().time_since_epoch()).count(); }

std::string UtcText(int64_t unix_ns) {
  return fmt::format("{:%Y-%m-%dT%H:%M:%S}.{:03}Z", fmt::gmtime(static_cast<std::time_t>(unix_ns / kSecondNs)),
                     unix_ns % kSecondNs / kMillisecondNs);
}

}  // namespace mirrorlab
