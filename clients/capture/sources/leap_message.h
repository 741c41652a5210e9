#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "clients/capture/sources/hand_follower.h"

namespace mirrorlab::capture {

struct LeapGreeting {
  int64_t protocol = 0;
  std::string service_version;  ///< Empty from Ultraleap's bridge.
};

struct LeapDeviceEvent {
  bool attached = false;
};

struct LeapFrame {
  int64_t device_ns = 0;
  std::vector<SeenHand> hands;
};

/// Valid, but of no use to us.
struct LeapOther {};

/// Not JSON, as when the bridge prints `nan`, or not the protocol's.
struct LeapUnreadable {};

using LeapMessage = std::variant<LeapUnreadable, LeapOther, LeapGreeting, LeapDeviceEvent, LeapFrame>;

/// Reads the messages of the Leap's WebSocket protocol, version 6.
class LeapMessageParser {
 public:
  LeapMessageParser();
  ~LeapMessageParser();
  LeapMessage Parse(const std::string& text);

 private:
  struct Json;
  std::unique_ptr<Json> json_;
};

}  // namespace mirrorlab::capture
