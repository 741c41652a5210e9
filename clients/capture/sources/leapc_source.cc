#include "clients/capture/sources/leapc_source.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>
#include <thread>

#include "clients/capture/sources/hand_follower.h"
#include "clients/capture/sources/leapc_library.h"
#include "common/base/clock.h"
#include "common/base/errors.h"

namespace mirrorlab::capture {
namespace {

/// A member of one of LeapC's structs. They are packed, so it is copied out and never pointed to.
template <typename Value, size_t kOffset>
Value Member(const std::byte* record) {
  Value value;
  std::memcpy(&value, record + kOffset, sizeof(Value));
  return value;
}

// The layouts are the same from 4.0 to 6.2.
constexpr auto kMessageType = Member<uint32_t, 4>;
constexpr auto kMessagePayload = Member<const std::byte*, 8>;
constexpr auto kDeviceStatus = Member<uint32_t, 16>;
constexpr auto kFrameTimeUs = Member<int64_t, 16>;
constexpr auto kFrameHandCount = Member<uint32_t, 32>;
constexpr auto kFrameHands = Member<const std::byte*, 36>;
constexpr auto kHandId = Member<uint32_t, 0>;
constexpr auto kHandIsRight = Member<uint32_t, 8>;
constexpr auto kIndexTipXMm = Member<float, 304 + 136 + 12>;  // index.distal.next_joint.x
constexpr size_t kHandBytes = 1084;

constexpr uint32_t kConnectionEvent = 1;
constexpr uint32_t kConnectionLostEvent = 2;
constexpr uint32_t kDeviceEvent = 3;
constexpr uint32_t kTrackingEvent = 0x100;
constexpr uint32_t kDeviceLostEvent = 0x104;
constexpr uint32_t kDeviceStatusEvent = 0x107;

constexpr uint64_t kBackgroundFramesPolicy = 1;
constexpr uint32_t kPausedStatus = 2;
constexpr uint32_t kFirstFailureStatus = 0xE8010000;

class LeapCSource final : public Source {
 public:
  explicit LeapCSource(const SourceOptions& options)
      : leap_(LoadLeapC(options.leap_library)), patience_ns_(options.patience_ns), follower_(options.hand) {
    Connect();
  }
  LeapCSource(const LeapCSource&) = delete;
  ~LeapCSource() override { Disconnect(); }

  void Read(int64_t timeout_ns, std::vector<Reading>& readings) override {
    const int64_t deadline_ns = MonotonicNs() + timeout_ns;
    const size_t before = readings.size();
    for (int events = 0; events < kMostEventsPerRead; ++events) {
      const int64_t left_ns = readings.size() > before ? 0 : deadline_ns - MonotonicNs();
      if (Poll(std::clamp<int64_t>(left_ns, 0, patience_ns_), readings)) continue;
      if (readings.size() > before) break;
      Watch();
      const int64_t now_ns = MonotonicNs();
      if (now_ns >= deadline_ns) break;
      // Without a service, a poll may fail at once.
      std::this_thread::sleep_until(MonotonicTimePoint(std::min(deadline_ns, now_ns + 5 * kMillisecondNs)));
    }
  }

  [[nodiscard]] std::string Describe() const override {
    std::array<int32_t, 3> version{};
    if (leap_.get_version == nullptr || leap_.get_version(connection_, 0, version.data()) != 0) {
      return "Leap through LeapC";
    }
    return fmt::format("Leap through LeapC {}.{}.{}", version[0], version[1], version[2]);
  }

  [[nodiscard]] std::string Trouble() const override { return trouble_.empty() ? follower_.Trouble() : trouble_; }
  [[nodiscard]] double default_range() const override { return kLeapRangeMm; }

 private:
  static constexpr int kMostEventsPerRead = 1000;

  /// Success here does not show that a service is there. The first event does.
  void Connect() {
    if (leap_.create_connection(nullptr, &connection_) != 0) connection_ = nullptr;
    if (connection_ != nullptr && leap_.open_connection(connection_) != 0) Disconnect();
    has_service_ = false;
    device_status_.reset();
    quiet_since_ns_ = MonotonicNs();
  }

  void Disconnect() {
    if (connection_ == nullptr) return;
    leap_.close_connection(connection_);
    leap_.destroy_connection(std::exchange(connection_, nullptr));
  }

  /// False if no event came.
  bool Poll(int64_t timeout_ns, std::vector<Reading>& readings) {
    std::array<std::byte, 64> message{};  // It has 16 or 20 bytes so far.
    const auto timeout_ms = static_cast<uint32_t>((timeout_ns + kMillisecondNs - 1) / kMillisecondNs);
    if (connection_ == nullptr || leap_.poll_connection(connection_, timeout_ms, message.data()) != 0) return false;
    const std::byte* payload = kMessagePayload(message.data());
    switch (kMessageType(message.data())) {
      case 0:
        return false;
      case kConnectionEvent:
        has_service_ = true;
        follower_.ForgetIds();
        // This is refused before the event and forgotten with the connection.
        leap_.set_policy_flags(connection_, kBackgroundFramesPolicy, 0);
        break;
      case kConnectionLostEvent:
        has_service_ = false;
        [[fallthrough]];
      case kDeviceLostEvent:
        device_status_.reset();
        trouble_ = Diagnose();
        break;
      case kDeviceEvent:
      case kDeviceStatusEvent:
        device_status_ = kDeviceStatus(payload);
        break;
      case kTrackingEvent:
        readings.push_back(ReadFrame(payload));
        break;
      default:
        break;
    }
    return true;
  }

  Reading ReadFrame(const std::byte* frame) {
    const int64_t device_now_ns = leap_.get_now_us() * 1000;
    quiet_since_ns_ = MonotonicNs();
    trouble_.clear();
    hands_.clear();
    for (uint32_t i = 0; i < kFrameHandCount(frame); ++i) {
      const std::byte* hand = kFrameHands(frame) + i * kHandBytes;
      hands_.push_back({kHandId(hand), kHandIsRight(hand) != 0 ? Hand::kRight : Hand::kLeft, kIndexTipXMm(hand)});
    }
    return {.raw = follower_.Follow(hands_, quiet_since_ns_),
            .device_ns = kFrameTimeUs(frame) * 1000,
            .arrival_ns = quiet_since_ns_,
            .device_now_ns = device_now_ns};
  }

  /// Frames come even when there is no hand, so silence is a fault. LeapC is not known to recover by itself.
  void Watch() {
    const int64_t quiet_ns = MonotonicNs() - quiet_since_ns_;
    if (quiet_ns >= patience_ns_) trouble_ = Diagnose();
    if (quiet_ns < 3 * patience_ns_) return;
    Disconnect();
    Connect();
  }

  [[nodiscard]] std::string Diagnose() const {
    if (!has_service_) {
      return fmt::format(
          "no Leap tracking service answers {}: start the service, and check that the library was installed with it",
          leap_.file);
    }
    if (!device_status_) return "the Leap service is running but has no device: plug the Leap in, or try another cable";
    if (*device_status_ >= kFirstFailureStatus) {
      return fmt::format("the Leap has failed with status {:#x}: plug it into another USB port", *device_status_);
    }
    if ((*device_status_ & kPausedStatus) != 0) return "the Leap is paused: resume tracking in its control panel";
    return "the Leap is connected but sends no frames: unplug it and plug it in again, or restart its service";
  }

  LeapCLibrary leap_;
  int64_t patience_ns_;
  HandFollower follower_;
  LeapCLibrary::Connection connection_ = nullptr;
  bool has_service_ = false;
  std::optional<uint32_t> device_status_;
  int64_t quiet_since_ns_ = 0;
  std::string trouble_;
  std::vector<SeenHand> hands_;
};

}  // namespace

std::unique_ptr<Source> OpenLeapC(const SourceOptions& options) { return std::make_unique<LeapCSource>(options); }

}  // namespace mirrorlab::capture
