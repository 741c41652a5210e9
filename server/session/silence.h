#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "common/store/records.h"

namespace mirrorlab::server {

/// Times how long each human of a running trial has sent no sample, and says who has dropped out by its rule.
class Silence {
 public:
  Silence(store::DropoutRule rule, int64_t after_ns) : rule_(rule), after_ns_(after_ns) {}

  /// Starts a seat's time: at the trial's start, or when a new server takes the trial over.
  void Expect(int seat, int64_t from_ns) { heard_ns_[seat] = latest_ns_ = from_ns; }

  void Heard(int seat, int64_t now_ns) {
    if (!heard_ns_.contains(seat)) return;
    // When all were silent the fault lay with the server or its network, and the first to return is no yardstick.
    if (!someone_done_ && now_ns - latest_ns_ > after_ns_ / 2 && rule_ == store::DropoutRule::kContinue) {
      Pardon(now_ns);
    }
    heard_ns_[seat] = latest_ns_ = std::max(latest_ns_, now_ns);
  }

  /// The seat's last sample has come.
  void Done(int seat) {
    Forget(seat);
    someone_done_ = true;
  }

  void Forget(int seat) { heard_ns_.erase(seat); }

  /// Starts everyone's time again.
  void Pardon(int64_t now_ns) {
    latest_ns_ = std::max(latest_ns_, now_ns);
    for (auto& entry : heard_ns_) entry.second = latest_ns_;
  }

  /// The seats that have dropped out by now.
  [[nodiscard]] std::vector<int> Dropouts(int64_t now_ns) const {
    std::vector<int> seats;
    for (const auto& [seat, heard_ns] : heard_ns_) {
      const int64_t until_ns = by_the_clock() ? now_ns : latest_ns_;
      if (rule_ != store::DropoutRule::kWait && until_ns - heard_ns >= after_ns_) seats.push_back(seat);
    }
    return seats;
  }

  /// When someone may drop out without another sample's coming.
  [[nodiscard]] std::optional<int64_t> due_ns() const {
    if (rule_ == store::DropoutRule::kWait || !by_the_clock() || heard_ns_.empty()) return std::nullopt;
    return std::ranges::min_element(heard_ns_, {}, [](const auto& entry) { return entry.second; })->second + after_ns_;
  }

 private:
  /// Otherwise silence counts only while another human is heard, so that there is someone to go on.
  [[nodiscard]] bool by_the_clock() const { return rule_ == store::DropoutRule::kEnd || someone_done_; }

  store::DropoutRule rule_;
  int64_t after_ns_;
  std::map<int, int64_t> heard_ns_;  ///< By seat, for those whose samples are still awaited.
  int64_t latest_ns_ = 0;            ///< The newest of them.
  bool someone_done_ = false;
};

}  // namespace mirrorlab::server
