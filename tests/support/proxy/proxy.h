#pragma once

#include <cstdint>
#include <memory>
#include <utility>  // Boost 1.74's Asio needs it first.

namespace mirrorlab::test {

/// A faulty network between loopback ports: a TCP proxy with a thread of its own. Every call is safe from any thread
/// and has taken effect when it returns. While the target is down, a new connection is reset.
class Proxy {
 public:
  explicit Proxy(int target_port);
  ~Proxy();

  [[nodiscard]] int port() const;

  /// In each direction, data takes one_way_ns, give or take up to jitter_ns (uniformly). It keeps its order.
  void SetDelay(int64_t one_way_ns, int64_t jitter_ns = 0, unsigned seed = 0);

  /// Resets all connections and refuses new ones.
  void Cut();

  /// Swallows everything, closing included, on present and new connections. They stay dead after Mend.
  void BlackHole();

  /// Lets new connections through again.
  void Mend();

 private:
  class Relay;
  std::unique_ptr<Relay> relay_;
};

}  // namespace mirrorlab::test
