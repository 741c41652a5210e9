#pragma once

#include <grpcpp/support/status.h>

#include <functional>
#include <optional>
#include <vector>

#include "common/store/writer.h"
#include "mirrorlab/v1/station_service.pb.h"

namespace mirrorlab::server {

using ConnectionId = uint64_t;

/// Work for the writer's thread. It owns all that it uses, and may be run again after a rollback.
using Write = std::function<void(store::Writer&)>;

/// What a session asks of the world after an event, in the order to be done.
struct Effects {
  std::vector<std::pair<ConnectionId, v1::PlayResponse>> messages;
  /// The session has forgotten these connections.
  std::vector<std::pair<ConnectionId, grpc::Status>> closes;
  /// To be committed as a whole. The session gives no other until it is told Committed.
  Write write;
  /// When to call Turn again, if nothing else happens first.
  std::optional<int64_t> wake_ns;
  /// How many boundaries the turn computed.
  int steps = 0;
};

/// A failure with the gRPC status that its caller should see.
class StatusError : public std::runtime_error {
 public:
  StatusError(grpc::StatusCode code, const std::string& message) : std::runtime_error(message), code_(code) {}
  [[nodiscard]] grpc::Status status() const { return {code_, what()}; }

 private:
  grpc::StatusCode code_;
};

}  // namespace mirrorlab::server
