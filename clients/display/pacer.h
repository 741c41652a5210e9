#pragma once

#include <algorithm>
#include <cstdint>

#include "common/base/units.h"

namespace mirrorlab::display {

/// When to draw the next frame, and when it will be seen. Drawing as late as is safe keeps the discs fresh, and leaves
/// the time before it for the pointer's events.
class Pacer {
 public:
  [[nodiscard]] int64_t draw_at_ns() const { return draw_at_ns_; }

  [[nodiscard]] int64_t ExpectedPresentation(int64_t now_ns) const { return std::max(now_ns + cost_ns_, vblank_ns_); }

  /// A frame was begun, drawn and presented at these times.
  void Presented(int64_t begun_ns, int64_t drawn_ns, int64_t presented_ns, int64_t refresh_ns, bool vsync) {
    // One frame that the system held up says little about the next.
    cost_ns_ += (std::min((vsync ? drawn_ns : presented_ns) - begun_ns, refresh_ns / 2) - cost_ns_) / 16;
    vblank_ns_ = vsync ? presented_ns + refresh_ns : 0;
    draw_at_ns_ = vsync ? vblank_ns_ - std::min(2 * cost_ns_ + 4 * kMillisecondNs, 3 * refresh_ns / 4)
                        : std::max(draw_at_ns_ + refresh_ns, presented_ns + refresh_ns / 4);
  }

 private:
  int64_t draw_at_ns_ = 0;
  int64_t vblank_ns_ = 0;
  int64_t cost_ns_ = 0;
};

}  // namespace mirrorlab::display
