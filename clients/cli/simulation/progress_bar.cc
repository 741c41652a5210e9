#include "clients/cli/simulation/progress_bar.h"

#include <fmt/core.h>

#include <algorithm>
#include <iostream>
#include <utility>

#include "common/base/clock.h"
#include "common/base/platform.h"
#include "common/base/units.h"

namespace mirrorlab::cli {

ProgressBar::ProgressBar(size_t total, std::string unit)
    : total_(total), unit_(std::move(unit)), terminal_(StandardErrorIsTerminal()), shown_ns_(MonotonicNs()) {}

ProgressBar::~ProgressBar() {
  if (terminal_) std::cerr << "\r\x1b[K";
}

void ProgressBar::Show(size_t done) {
  constexpr size_t kWidth = 30;
  const int64_t now_ns = MonotonicNs();
  done = std::min(done, total_);
  if (first_ns_ == 0) {
    first_ns_ = now_ns;
    first_done_ = done;
  }
  if (done == first_done_ || now_ns - shown_ns_ < (terminal_ ? kSecondNs / 10 : 10 * kSecondNs)) return;
  shown_ns_ = now_ns;
  const auto left_s = static_cast<int64_t>(ToSeconds(now_ns - first_ns_) * static_cast<double>(total_ - done) /
                                           static_cast<double>(done - first_done_));
  const std::string text = fmt::format("{} of {} {}, {}:{:02} left", done, total_, unit_, left_s / 60, left_s % 60);
  if (terminal_) {
    std::cerr << fmt::format("\r[{:{}}] {}\x1b[K", std::string(kWidth * done / total_, '#'), kWidth, text);
  } else {
    std::cerr << text << '\n';
  }
}

}  // namespace mirrorlab::cli
