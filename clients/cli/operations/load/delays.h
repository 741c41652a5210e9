#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <cstdint>
#include <optional>

namespace mirrorlab::load {

/// Any number of delays in a fixed space, each rounded up by at most 1%. Safe from any thread.
class Delays {
 public:
  void Add(int64_t delay_ns) {
    const double bin = std::ceil(std::log(std::max(1.0, static_cast<double>(delay_ns) / 1e3)) / std::log(kRatio));
    counts_[std::min(static_cast<size_t>(bin), counts_.size() - 1)].fetch_add(1, std::memory_order_relaxed);
  }

  /// The least delay that this share of them does not exceed. Empty if there are none.
  [[nodiscard]] std::optional<double> QuantileMs(double share) const {
    int64_t total = 0;
    for (const auto& count : counts_) total += count;
    int64_t left = std::max<int64_t>(1, std::llround(std::ceil(share * static_cast<double>(total))));
    for (size_t bin = 0; bin < counts_.size(); ++bin) {
      if ((left -= counts_[bin]) <= 0) return std::pow(kRatio, bin) / 1e3;
    }
    return std::nullopt;
  }

 private:
  static constexpr double kRatio = 1.01;
  std::array<std::atomic<int64_t>, 2300> counts_{};  ///< From 1 us to over two hours.
};

}  // namespace mirrorlab::load
