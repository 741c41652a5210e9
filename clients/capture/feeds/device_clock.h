#pragma once

#include <deque>

#include "clients/capture/feeds/feed.h"
#include "clients/capture/sources/source.h"

namespace mirrorlab::capture {

/// Puts readings on the station's clock. Delivery can only add delay, so the offset between the two clocks is the
/// least recent value of arrival minus device time; stamps then keep the device's own spacing through bursts, and
/// follow its drift. A device clock that resets is anchored anew. Stamps strictly increase.
class DeviceClock {
 public:
  /// Appends the readings that can be stamped now. One that seems very late is held until it is clear whether
  /// delivery stalled or the device's clock did.
  void Add(const Reading& reading, std::vector<Stamped>& out);
  /// Call while nothing arrives, so that no reading is held for long.
  void Idle(int64_t now_ns, std::vector<Stamped>& out);

 private:
  struct Delay {
    int64_t arrival_ns, delay_ns;
  };

  void Follow(const Reading& reading);
  void Release(std::vector<Stamped>& out);
  void Reanchor(std::vector<Stamped>& out);
  void Emit(const Reading& reading, int64_t station_ns, std::vector<Stamped>& out);

  std::optional<int64_t> offset_ns_;
  std::deque<Delay> least_;  ///< Increasing delays within the window; the front is the least.
  std::vector<Reading> held_;
  std::optional<int64_t> last_device_ns_;
  int64_t last_arrival_ns_ = 0;
  std::optional<int64_t> last_stamp_ns_;
};

}  // namespace mirrorlab::capture
