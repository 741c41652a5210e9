#pragma once

#include <grpcpp/support/status.h>

#include <atomic>
#include <functional>

#include "server/runtime/workers.h"

namespace mirrorlab::server {

/// Takes work that may block off gRPC's threads. When too much is waiting, more is refused at once.
class CallQueue {
 public:
  explicit CallQueue(int threads) : workers_(threads) {}

  /// Runs `work`, then tells `done` how it went: OK, or the status for what it threw.
  void Run(std::function<void()> work, std::function<void(const grpc::Status&)> done);

 private:
  static constexpr int kMostWaiting = 10'000;
  std::atomic<int> waiting_ = 0;
  Workers workers_;
};

}  // namespace mirrorlab::server
