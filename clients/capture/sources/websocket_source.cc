#include "clients/capture/sources/websocket_source.h"

#include <algorithm>
#include <charconv>
#include <string_view>
#include <thread>

#include "clients/capture/sources/hand_follower.h"
#include "clients/capture/sources/leap_message.h"
#include "clients/capture/sources/printable.h"
#include "common/base/clock.h"
#include "common/base/errors.h"

namespace mirrorlab::capture {
namespace {

class WebSocketSource final : public Source {
 public:
  WebSocketSource(WebSocketAddress address, const SourceOptions& options)
      : address_(std::move(address)), patience_ns_(options.patience_ns), follower_(options.hand) {}

  void Read(int64_t timeout_ns, std::vector<Reading>& readings) override {
    const int64_t deadline_ns = MonotonicNs() + timeout_ns;
    const size_t before = readings.size();
    do {
      if (!link_) {
        std::this_thread::sleep_until(MonotonicTimePoint(std::min(deadline_ns, retry_ns_)));
        if (MonotonicNs() < retry_ns_) return;
      }
      try {
        if (!link_) link_ = std::make_unique<Link>(address_);
        Listen(std::min(deadline_ns, MonotonicNs() + patience_ns_), readings);
        if (readings.size() == before) Watch();
      } catch (const std::runtime_error& error) {
        trouble_ = NoService(error.what());
        link_.reset();
        retry_ns_ = MonotonicNs() + patience_ns_ / 2;
      }
    } while (readings.size() == before && MonotonicNs() < deadline_ns);
  }

  [[nodiscard]] std::string Describe() const override { return description_; }
  [[nodiscard]] std::string Trouble() const override { return trouble_.empty() ? follower_.Trouble() : trouble_; }
  [[nodiscard]] double default_range() const override { return kLeapRangeMm; }

 private:
  static constexpr int kMostMessagesPerRead = 1000;

  /// What is known of the present connection.
  struct Link {
    explicit Link(const WebSocketAddress& address) : socket(address) {}
    WebSocket socket;
    int64_t quiet_since_ns = MonotonicNs();
    bool greeted = false;
    bool bridge = false;
    bool has_device = false;
    bool garbled = false;
    bool next_is_stale = false;
  };

  /// Waits for one message, and takes any that came with it.
  void Listen(int64_t until_ns, std::vector<Reading>& readings) {
    for (int count = 0; count < kMostMessagesPerRead; ++count) {
      const std::string* text = link_->socket.Receive(count == 0 ? until_ns : 0);
      if (text == nullptr) return;
      const int64_t arrival_ns = MonotonicNs();
      const LeapMessage message = parser_.Parse(*text);
      link_->garbled = std::holds_alternative<LeapUnreadable>(message);
      if (const auto* greeting = std::get_if<LeapGreeting>(&message)) Answer(*greeting);
      if (const auto* event = std::get_if<LeapDeviceEvent>(&message)) link_->has_device = event->attached;
      const auto* frame = std::get_if<LeapFrame>(&message);
      if (frame == nullptr || std::exchange(link_->next_is_stale, false)) continue;
      link_->quiet_since_ns = arrival_ns;
      trouble_.clear();
      readings.push_back(
          {.raw = follower_.Follow(frame->hands, arrival_ns), .device_ns = frame->device_ns, .arrival_ns = arrival_ns});
    }
  }

  void Answer(const LeapGreeting& greeting) {
    if (greeting.protocol < 6) Fail("it speaks version {} of the protocol, and fingers need 6", greeting.protocol);
    link_->greeted = true;
    link_->bridge = greeting.service_version.empty();
    link_->next_is_stale = link_->bridge;  // It begins with the last frame that it had, however old.
    description_ = link_->bridge ? "Leap through the WebSocket bridge"
                                 : "Leap through the WebSocket of service " + greeting.service_version;
    follower_.ForgetIds();
    // The bridge compares these letter by letter, and overruns a buffer on more than 31 bytes.
    link_->socket.Send(R"({"background":true})");
    link_->socket.Send(R"({"focused":true})");
  }

  /// Frames come even when there is no hand, so silence is a fault. Device events are not reliable enough to do more
  /// than explain it.
  void Watch() {
    const int64_t quiet_ns = MonotonicNs() - link_->quiet_since_ns;
    if (quiet_ns >= patience_ns_) trouble_ = Diagnose();
    if (quiet_ns >= 3 * patience_ns_) link_.reset();
  }

  [[nodiscard]] std::string NoService(std::string_view reason) const {
    return fmt::format(
        "no Leap service at {} ({}): start it and tick \"Allow Web Apps\" in its control panel, or with version 5.2 "
        "or later use --source leap",
        address_.url(), reason);
  }

  [[nodiscard]] std::string Diagnose() const {
    if (!link_->greeted) return NoService("no greeting came");
    const char* cause = "sends no frames: tick \"Allow Background Apps\" in its control panel, and resume tracking";
    if (link_->garbled) {
      cause = "sends frames that cannot be read: keep other hands out of view, or use --source leap";
    } else if (link_->bridge) {
      cause = "sends no frames: check that the Leap is plugged in and that its tracking service is running";
    } else if (!link_->has_device) {
      cause = "has no device: plug the Leap in, or try another cable";
    }
    return fmt::format("the Leap {} at {} {}", link_->bridge ? "bridge" : "service", address_.url(), cause);
  }

  WebSocketAddress address_;
  int64_t patience_ns_;
  HandFollower follower_;
  LeapMessageParser parser_;
  std::unique_ptr<Link> link_;
  int64_t retry_ns_ = MonotonicNs();
  std::string description_ = "Leap through WebSocket";
  std::string trouble_;
};

}  // namespace

WebSocketAddress ParseLeapUrl(const std::string& url) {
  const auto require = [&](bool holds, const char* rule) {
    if (!holds) Refuse("the Leap's address '{}' {}: write it as ws://127.0.0.1:6437/v6.json", Printable(url), rule);
  };
  require(std::ranges::all_of(url, [](char letter) { return letter > ' ' && letter <= '~'; }),
          "has a space or a special character");
  std::string rest = url.substr(url.starts_with("ws://") ? 5 : 0);
  require(rest.find("://") == std::string::npos, "is not a plain WebSocket's");
  WebSocketAddress address{.port = "6437", .path = "/v6.json"};
  if (const size_t slash = rest.find('/'); slash != std::string::npos) {
    if (slash + 1 < rest.size()) address.path = rest.substr(slash);  // A bare slash would ask for version 1.
    rest.resize(slash);
  }
  if (const size_t colon = rest.rfind(':'); colon != std::string::npos && !rest.ends_with(']')) {
    address.port = rest.substr(colon + 1);
    rest.resize(colon);
  }
  const bool bracketed = rest.starts_with('[') && rest.ends_with(']');
  address.host = bracketed ? rest.substr(1, rest.size() - 2) : rest;
  require(!address.host.empty() && address.host.find_first_of(bracketed ? "[]@" : "[]@:") == std::string::npos,
          "has no valid host");
  uint16_t port = 0;
  const char* end = address.port.data() + address.port.size();
  require(std::from_chars(address.port.data(), end, port).ptr == end && port > 0, "has no port from 1 to 65535");
  return address;
}

std::unique_ptr<Source> OpenLeapWebSocket(const std::string& url, const SourceOptions& options) {
  return std::make_unique<WebSocketSource>(ParseLeapUrl(url), options);
}

}  // namespace mirrorlab::capture
