// A stand-in for Ultraleap's LeapC, with its own copy of the layouts. It streams the synthetic right hand at 120 Hz.
// Before that it plays the steps in MIRRORLAB_TEST_LEAPC, such as "hand 120 empty 60 unplug 500":
//
//   hand N, empty N   N frames with the hand, or with none
//   two N, other N    N frames with a resting left hand too, in changing order, or with that one alone
//   mislabel N        N frames in which the hand is taken for a left one
//   absent MS         no service: polls time out
//   refuse MS         no service: polls fail at once
//   restart MS        the service goes, and returns with new ids and another clock, to new connections only
//   unplug MS         the device goes and returns
//   stall MS          no frames for that long, and then to new connections only
//   short 0           from now on, messages have the 16 bytes of version 4.0

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <sstream>
#include <string>
#include <thread>

#include "tests/support/leap/synthetic_hand.h"

namespace {

constexpr uint32_t kTimeout = 0xE2010004, kNotConnected = 0xE2010005;
constexpr uint32_t kConnection = 1, kConnectionLost = 2, kDevice = 3, kPolicy = 5;
constexpr uint32_t kTracking = 0x100, kLog = 0x103, kDeviceLost = 0x104, kUnknown = 0x10B;
constexpr int kHandSize = 1084;

int64_t NowUs() { return std::chrono::steady_clock::now().time_since_epoch() / std::chrono::microseconds(1); }

template <typename Value>
void Put(void* record, int offset, Value value) {
  std::memcpy(static_cast<char*>(record) + offset, &value, sizeof(value));
}

struct Connection {
  bool open = false, connected = false, dead = false, knows_device = false, background = false;
  std::deque<uint32_t> events;
  std::array<char, 48> payload{};
  std::array<char, 2 * kHandSize> hands{};
};

class Service {
 public:
  [[nodiscard]] int64_t DeviceNowUs() const { return NowUs() + origin_us_; }

  uint32_t Poll(Connection& connection, uint32_t timeout_ms, void* message) {
    // What the last poll pointed to is gone.
    connection.payload.fill('\x7F');
    connection.hands.fill('\x7F');
    const int64_t deadline_us = NowUs() + int64_t{timeout_ms} * 1000;
    uint32_t type = 0;
    while ((type = NextEvent(connection)) == 0 && step_ != "refuse" && NowUs() < deadline_us) {
      const int64_t wake_us = std::min(deadline_us, due_us_ > NowUs() || streaming_ ? due_us_ : NowUs() + 2000);
      std::this_thread::sleep_for(std::chrono::microseconds(wake_us - NowUs()));
    }
    Put(message, 0, message_size_);
    Put(message, 4, type);
    Put(message, 8, type == 0 ? nullptr : connection.payload.data());
    if (message_size_ == 20) Put(message, 16, uint32_t{1});
    if (type == kDevice) Put(connection.payload.data(), 16, uint32_t{1});  // It is streaming.
    return type != 0 ? 0 : step_ == "refuse" ? kNotConnected : kTimeout;
  }

 private:
  [[nodiscard]] bool InOutage() const {
    return step_ == "absent" || step_ == "refuse" || step_ == "restart" || step_ == "unplug" || step_ == "stall";
  }

  void Advance(Connection& connection) {
    while (InOutage() ? NowUs() >= step_end_us_ : left_ <= 0) {
      if (!(script_ >> step_ >> left_)) {
        step_ = "hand";
        left_ = INT64_MAX;
      }
      if (InOutage()) step_end_us_ = NowUs() + left_ * 1000;
      if (InOutage() || step_ == "empty" || step_ == "other") hand_id_ += 2;
      if (step_ == "short") message_size_ = 16;
      if (step_ == "unplug" && connection.knows_device) connection.events.push_back(kDeviceLost);
      if (step_ == "unplug") connection.knows_device = false;
      if (step_ == "restart") {
        connection.events.push_back(kConnectionLost);
        origin_us_ = 1'000'000 - NowUs();
        frame_id_ = 0;
        hand_id_ = 1;
      }
      if (step_ == "restart" || step_ == "stall") connection.dead = true;
    }
  }

  uint32_t NextEvent(Connection& connection) {
    streaming_ = false;
    Advance(connection);
    if (!connection.events.empty()) {
      const uint32_t type = connection.events.front();
      connection.events.pop_front();
      return type;
    }
    if (!connection.open || connection.dead || step_ == "absent" || step_ == "refuse" || step_ == "restart") return 0;
    if (!connection.connected) {
      connection.connected = true;
      return kConnection;
    }
    if (step_ == "unplug") return 0;
    if (!connection.knows_device) {
      connection.knows_device = true;
      return kDevice;
    }
    streaming_ = connection.background && step_ != "stall";
    if (!streaming_ || NowUs() < due_us_) return 0;
    WriteFrame(connection);
    return kTracking;
  }

  void WriteFrame(Connection& connection) {
    constexpr int64_t kAgeUs = 4000, kLongestQueueUs = 250'000;
    if (NowUs() - due_us_ > kLongestQueueUs) due_us_ = NowUs();
    const int64_t time_us = due_us_ + origin_us_ - kAgeUs;
    frame_id_ += frame_id_ % 10 == 0 ? 3 : 1;
    due_us_ += mirrorlab::test::kLeapPeriodNs / 1000 + (frame_id_ % 2 == 0 ? 300 : -300);
    --left_;
    if (frame_id_ % 10 == 5) connection.events = {kLog, kUnknown};

    const bool playing = step_ != "empty" && step_ != "other";
    const bool resting = step_ == "two" || step_ == "other";
    const int place = playing && resting ? static_cast<int>(frame_id_ % 2) : 0;
    char* hands = connection.hands.data();
    if (playing) {
      WriteHand(hands + place * kHandSize, hand_id_, step_ != "mislabel", mirrorlab::test::SyntheticTipMm(time_us));
    }
    if (resting) WriteHand(hands + (playing ? 1 - place : 0) * kHandSize, 1000, false, mirrorlab::test::kRestingTipMm);
    char* frame = connection.payload.data();
    Put(frame, 8, frame_id_ + 500);
    Put(frame, 16, time_us);
    Put(frame, 24, frame_id_);
    Put(frame, 32, uint32_t{playing} + uint32_t{resting});
    Put(frame, 36, playing || resting ? hands : nullptr);
    Put(frame, 44, 120.0F);
  }

  /// Every other number is far from any fingertip, so that a wrong offset shows.
  static void WriteHand(char* hand, uint32_t id, bool right, double tip_mm) {
    for (int offset = 0; offset < kHandSize; offset += 4) Put(hand, offset, static_cast<float>(1000 + offset));
    Put(hand, 0, id);
    Put(hand, 8, uint32_t{right});
    Put(hand, 452, static_cast<float>(tip_mm));
  }

  static const char* Script() {
    const char* script = std::getenv("MIRRORLAB_TEST_LEAPC");
    return script == nullptr ? "" : script;
  }

  std::istringstream script_{Script()};
  std::string step_;
  int64_t left_ = 0, step_end_us_ = 0, due_us_ = 0, frame_id_ = 0;
  int64_t origin_us_ = 22'000'000'000;
  uint32_t hand_id_ = 1, message_size_ = 20;
  bool streaming_ = false;
};

Service& TheService() {
  static Service service;
  return service;
}

}  // namespace

extern "C" {

uint32_t LeapCreateConnection(const void* /*config*/, void** connection) {
  TheService();
  *connection = new Connection;
  return 0;
}

uint32_t LeapOpenConnection(void* connection) {
  static_cast<Connection*>(connection)->open = true;
  return 0;
}

uint32_t LeapPollConnection(void* connection, uint32_t timeout_ms, void* message) {
  return TheService().Poll(*static_cast<Connection*>(connection), timeout_ms, message);
}

uint32_t LeapSetPolicyFlags(void* handle, uint64_t set, uint64_t clear) {
  auto& connection = *static_cast<Connection*>(handle);
  if (!connection.connected) return kNotConnected;
  connection.background = (connection.background || (set & 1) != 0) && (clear & 1) == 0;
  connection.events.push_back(kPolicy);
  return 0;
}

int64_t LeapGetNow() { return TheService().DeviceNowUs(); }

void LeapDestroyConnection(void* connection) { delete static_cast<Connection*>(connection); }

#ifndef MIRRORLAB_ORION3
void LeapCloseConnection(void* connection) { static_cast<Connection*>(connection)->open = false; }

uint32_t LeapGetVersion(void* /*connection*/, uint32_t /*part*/, int32_t* version) {
  std::ranges::copy(std::array{5, 13, 2}, version);
  return 0;
}
#endif
}
