#pragma once

#include "server/runtime/registry.h"

namespace mirrorlab::server {

/// The parts of a running server that calls work with.
struct Context {
  std::string name;  ///< The server's short public name.
  Registry& registry;
  Recorder& recorder;
  Readers& readers;
  const ServerClock& clock;
};

}  // namespace mirrorlab::server
