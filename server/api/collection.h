#pragma once

#include "mirrorlab/v1/operations_service.pb.h"
#include "server/api/call.h"

/// What `mirrorlab collect` asks of a server; see handlers.h.
namespace mirrorlab::server {

v1::ListOffersResponse Handle(const Call& call, const v1::ListOffersRequest& request);
Download Handle(const Call& call, const v1::PackTrialsRequest& request);

}  // namespace mirrorlab::server
