#include "server/api/rate_limit.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/base/identifiers.h"
#include "common/base/units.h"

namespace mirrorlab::server {
namespace {

constexpr size_t kBuckets = 1 << 14;

}  // namespace

RateLimit::RateLimit(int burst, double per_s)
    : burst_(burst), interval_ns_(static_cast<int64_t>(kSecondNs / per_s)), salt_(NewId()), full_at_ns_(kBuckets) {}

bool RateLimit::Allow(const std::string& key, int64_t now_ns) {
  const size_t slot = std::hash<std::string>()(IdOf(salt_ + key)) % kBuckets;
  const std::lock_guard lock(mutex_);
  const int64_t full_at_ns = std::max(full_at_ns_[slot], now_ns) + interval_ns_;
  if (full_at_ns - now_ns > burst_ * interval_ns_) return false;
  full_at_ns_[slot] = full_at_ns;
  return true;
}

std::string RateLimit::InWords() const {
  return fmt::format("{} at once, then {:g} a second", burst_, 1 / ToSeconds(interval_ns_));
}

}  // namespace mirrorlab::server
