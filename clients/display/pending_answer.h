#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include "common/base/units.h"

namespace mirrorlab::display {

/// A key on its way to being an answer. It is lit for a moment, in which another key can still take its place. So a
/// slip can be mended, and a key that is pressed twice does not answer the next question too.
class PendingAnswer {
 public:
  static constexpr int64_t kLitNs = 900 * kMillisecondNs;

  void Press(uint32_t digit, int64_t now_ns) {
    if (std::exchange(digit_, digit) != digit) due_ns_ = now_ns + kLitNs;
  }
  /// The answer, once its moment has passed.
  std::optional<uint32_t> TakeIfDue(int64_t now_ns) { return now_ns >= due_ns_ ? Take() : std::nullopt; }
  std::optional<uint32_t> Take() { return std::exchange(digit_, std::nullopt); }
  [[nodiscard]] std::optional<uint32_t> digit() const { return digit_; }

 private:
  std::optional<uint32_t> digit_;
  int64_t due_ns_ = 0;
};

}  // namespace mirrorlab::display
