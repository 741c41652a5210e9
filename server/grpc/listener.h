#pragma once

#include <memory>
#include <string>

#include "server/api/context.h"

namespace mirrorlab::server {

/// The gRPC side of a server: our services, with the standard health and reflection services.
class GrpcListener {
 public:
  /// `server` must outlive it. @throws std::runtime_error if it cannot have the address to itself.
  GrpcListener(const Context& server, const std::string& address);
  /// Cancels all calls and waits for them.
  ~GrpcListener();

  /// The port that it has, which the system chose if the address had 0.
  [[nodiscard]] int port() const { return port_; }
  void SetServing(bool serving);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
  int port_ = 0;
};

}  // namespace mirrorlab::server
