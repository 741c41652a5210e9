#pragma once

#include <chrono>
#include <cstddef>
#include <string>
#include <vector>

namespace mirrorlab::server {

struct HttpLimits {
  size_t header_bytes = size_t{8} << 10;
  size_t body_bytes = size_t{2} << 20;
  double requests_per_s = 100;  ///< From one address, after a burst.
  double burst = 400;
  int connections = 512;
  int connections_per_address = 64;
  int waiting_calls = 256;  ///< In each of the two queues.
  /// For a handshake, for a whole request from the end of the one before, and for taking 64 KiB of a response.
  std::chrono::milliseconds patience{20'000};
};

struct HttpOptions {
  std::string host = "127.0.0.1";  ///< A name or an address, without brackets.
  int port = 0;
  std::string certificate_pem;  ///< With its chain. Empty for plain HTTP.
  std::string key_pem;
  /// On loopback, the names besides loopback's own that a request may be addressed to: a reverse proxy's.
  std::vector<std::string> public_names;
  HttpLimits limits;
};

}  // namespace mirrorlab::server
