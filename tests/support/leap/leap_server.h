#pragma once

#include <atomic>
#include <cstdint>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "tests/support/leap/synthetic_hand.h"

namespace mirrorlab::test {

struct LeapServerOptions {
  /// The service greets with its version and a device event, and sends frames only when asked. Ultraleap's bridge
  /// greets barely, sends a stale frame and then fresh ones unasked, and drops another path or any subprotocol.
  bool bridge = false;
  bool omit_blank_line = false;  ///< From the handshake, as a bridge built on libwebsockets 4.4.0 does.
  bool device_attached = true;   ///< Without a device there are no frames.
  bool listening = true;         ///< If not, connections are refused until Listen().
  /// Cuts each message into fragments with a ping between them, and those into small TCP segments.
  bool fragment = false;
  /// Sent once each, in order, and then nothing. If there are none, the synthetic hand moves for ever.
  std::vector<std::string> messages;
  int64_t period_ns = kLeapPeriodNs;
};

/// A frame with the synthetic right hand, as large as a real one.
std::string SyntheticLeapFrame(int64_t frame_id, int64_t device_us);

/// A stand-in for the Leap's WebSocket server on a loopback port of its own. It serves one client at a time.
class LeapServer {
 public:
  explicit LeapServer(LeapServerOptions options = {});
  ~LeapServer();

  /// The value for --source.
  [[nodiscard]] std::string source() const { return "leap-ws:ws://127.0.0.1:" + std::to_string(port_); }

  void Listen() const;
  /// Closes the present connection.
  void Drop() { drop_ = true; }
  /// Leaves the present connection open and sends no more on it.
  void Stall() { stall_ = true; }

  [[nodiscard]] int connections() const { return connections_; }
  [[nodiscard]] int pongs() const { return pongs_; }
  /// The texts that clients have sent.
  [[nodiscard]] std::vector<std::string> received() const;

 private:
  void Serve(int client);
  bool Greet(int client);
  /// Takes the client's complete frames off the input. True if one asked for frames.
  bool TakeRequests(std::string& input);
  void SendText(int client, const std::string& text) const;

  LeapServerOptions options_;
  int listener_ = -1;
  int port_ = 0;
  size_t sent_ = 0;
  std::atomic<bool> stop_ = false, drop_ = false, stall_ = false;
  std::atomic<int> connections_ = 0, pongs_ = 0;
  mutable std::mutex mutex_;
  std::vector<std::string> received_;
  std::thread thread_;
};

}  // namespace mirrorlab::test
