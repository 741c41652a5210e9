#pragma once

#include <memory>
#include <string>

#include "server/http/options.h"
#include "server/http/router.h"

namespace mirrorlab::server {

/// Serves a router's routes. One thread carries all connections, and handlers run on others. Destroying it closes the
/// connections and waits for the handlers that have begun.
class HttpListener {
 public:
  /// @throws std::exception naming why it cannot listen.
  HttpListener(Router router, const HttpOptions& options);
  ~HttpListener();

  [[nodiscard]] int port() const;
  /// Where a browser on this machine finds it.
  [[nodiscard]] std::string url() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace mirrorlab::server
