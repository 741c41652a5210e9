#pragma once

#include "server/api/rate_limit.h"
#include "server/runtime/registry.h"

namespace mirrorlab::server {

/// All empty on a server without TLS.
struct Tls {
  std::string certificate_pem;  ///< The chain, the server's own first.
  std::string key_pem;
  std::string fingerprint;
};

struct Limits {
  RateLimit wrong_secrets{30, 1};  ///< By address.
  RateLimit calls{600, 50};        ///< By token.
  RateLimit sessions{120, 2};      ///< By lab.
};

/// The parts of a running server that calls work with.
struct Context {
  std::string name;  ///< The server's short public name.
  Registry& registry;
  Recorder& recorder;
  Readers& readers;
  const ServerClock& clock;
  Tls tls;
  std::string public_host;  ///< With `public_port`, the address in invitations.
  std::atomic<int> public_port = 0;
  int64_t code_lifetime_ns = 86'400 * kSecondNs;
  mutable Limits limits;
};

}  // namespace mirrorlab::server
