#include "clients/capture/feeds/device_clock.h"

#include <algorithm>

#include "common/base/units.h"

namespace mirrorlab::capture {
namespace {

constexpr int64_t kDelayWindowNs = 4 * kSecondNs;
constexpr double kFastestRise = 2000e-6;  // Of the offset: well above any drift.
constexpr int64_t kSuspectDelayNs = 100 * kMillisecondNs;
/// A backlog is delivered well within this.
constexpr int64_t kLongestHoldNs = 150 * kMillisecondNs;
constexpr int64_t kOldestReadingNs = 60 * kSecondNs;
constexpr int64_t kLeastSpacingNs = 1000;

int64_t DelayOf(const Reading& reading) { return reading.arrival_ns - *reading.device_ns; }

}  // namespace

void DeviceClock::Add(const Reading& reading, std::vector<Stamped>& out) {
  if (!reading.device_ns) return Emit(reading, reading.arrival_ns, out);
  if (reading.device_now_ns) {
    const int64_t age_ns = *reading.device_now_ns - *reading.device_ns;
    if (age_ns >= 0 && age_ns < kOldestReadingNs) return Emit(reading, reading.arrival_ns - age_ns, out);
  }
  if (reading.device_ns < last_device_ns_) {
    Release(out);
    offset_ns_.reset();
    least_.clear();
  }
  last_device_ns_ = reading.device_ns;
  held_.push_back(reading);
  if (offset_ns_ && DelayOf(reading) - *offset_ns_ > kSuspectDelayNs) return Idle(reading.arrival_ns, out);
  // A burst has caught up, or there was none. A jump forwards also lands here, and must not move what is held.
  held_.pop_back();
  Release(out);
  Follow(reading);
  Emit(reading, *reading.device_ns + *offset_ns_, out);
}

void DeviceClock::Idle(int64_t now_ns, std::vector<Stamped>& out) {
  if (!held_.empty() && now_ns - held_.front().arrival_ns > kLongestHoldNs) Reanchor(out);
}

void DeviceClock::Follow(const Reading& reading) {
  while (!least_.empty() && least_.back().delay_ns >= DelayOf(reading)) least_.pop_back();
  least_.push_back({reading.arrival_ns, DelayOf(reading)});
  while (reading.arrival_ns - least_.front().arrival_ns > kDelayWindowNs) least_.pop_front();
  const auto rise_ns = static_cast<int64_t>(kFastestRise * static_cast<double>(reading.arrival_ns - last_arrival_ns_));
  offset_ns_ = offset_ns_ ? std::min(least_.front().delay_ns, *offset_ns_ + rise_ns) : DelayOf(reading);
  last_arrival_ns_ = reading.arrival_ns;
}

void DeviceClock::Reanchor(std::vector<Stamped>& out) {
  offset_ns_.reset();
  least_.clear();
  for (const Reading& reading : held_) Follow(reading);
  Release(out);
}

void DeviceClock::Release(std::vector<Stamped>& out) {
  for (const Reading& reading : held_) Emit(reading, *reading.device_ns + *offset_ns_, out);
  held_.clear();
}

void DeviceClock::Emit(const Reading& reading, int64_t station_ns, std::vector<Stamped>& out) {
  last_stamp_ns_ = last_stamp_ns_ ? std::max(station_ns, *last_stamp_ns_ + kLeastSpacingNs) : station_ns;
  out.push_back({*last_stamp_ns_, reading.raw, reading.device_ns});
}

}  // namespace mirrorlab::capture
