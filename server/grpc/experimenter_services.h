#pragma once

#include <grpcpp/impl/codegen/service_type.h>

#include "server/api/context.h"
#include "server/grpc/call_queue.h"

namespace mirrorlab::server {

/// The services that need a token. The arguments must outlive them.
std::vector<std::unique_ptr<grpc::Service>> ExperimenterServices(const Context& server, CallQueue& queue);

}  // namespace mirrorlab::server
