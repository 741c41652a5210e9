#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>  // Boost 1.74's Asio needs it first.

namespace mirrorlab::capture {

struct WebSocketAddress {
  std::string host, port, path;
  [[nodiscard]] std::string authority() const {
    return (host.find(':') == std::string::npos ? host : "[" + host + "]") + ":" + port;
  }
  [[nodiscard]] std::string url() const { return "ws://" + authority() + path; }
};

/// One connection, made during the first calls of Receive. It is not Boost.Beast's, because some builds of
/// Ultraleap's bridge leave out the blank line that ends the opening handshake, which Beast cannot accept.
class WebSocket {
 public:
  explicit WebSocket(const WebSocketAddress& address);
  ~WebSocket();

  /// The next message, valid until the next call, or null if none came before the time.
  /// @throws std::runtime_error once the connection has failed or ended.
  const std::string* Receive(int64_t until_monotonic_ns);

  /// Sends a short text without waiting. @pre A message has been received. @throws std::runtime_error
  void Send(std::string_view text);

 private:
  class Connection;
  std::unique_ptr<Connection> connection_;
};

}  // namespace mirrorlab::capture
