#pragma once

#include <atomic>
#include <cmath>
#include <thread>

#include "clients/capture/sources/source.h"
#include "common/base/clock.h"
#include "common/base/units.h"

namespace mirrorlab::display {

/// The mouse as a sensor: it samples, at 100 Hz, the position that the window's thread keeps up to date.
class PointerSource final : public capture::Source {
 public:
  /// `pointer_x` is NaN until it is known, and must outlive the source.
  explicit PointerSource(const std::atomic<double>& pointer_x) : pointer_x_(pointer_x) {}

  void Read(int64_t, std::vector<capture::Reading>& readings) override {
    constexpr int64_t kIntervalNs = 10 * kMillisecondNs;
    std::this_thread::sleep_until(MonotonicTimePoint((MonotonicNs() / kIntervalNs + 1) * kIntervalNs));
    const double x = pointer_x_;
    readings.push_back({.raw = std::isnan(x) ? std::nullopt : std::optional(x), .arrival_ns = MonotonicNs()});
  }

  [[nodiscard]] std::string Describe() const override { return "mouse"; }
  [[nodiscard]] std::string Trouble() const override { return ""; }
  [[nodiscard]] double default_range() const override { return 1.0; }

 private:
  const std::atomic<double>& pointer_x_;
};

}  // namespace mirrorlab::display
