#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

namespace mirrorlab::cli {

/// Shows progress on standard error: a bar in a terminal, and otherwise a line every ten seconds.
class ProgressBar {
 public:
  ProgressBar(size_t total, std::string unit);
  ProgressBar(const ProgressBar&) = delete;
  /// Clears the bar.
  ~ProgressBar();

  void Show(size_t done);

 private:
  size_t total_;
  std::string unit_;
  bool terminal_;
  int64_t shown_ns_;
  int64_t first_ns_ = 0;  ///< The time left is judged from the first call on, since resumed work is skipped at once.
  size_t first_done_ = 0;
};

}  // namespace mirrorlab::cli
