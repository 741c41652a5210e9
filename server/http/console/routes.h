#pragma once

#include "server/api/context.h"
#include "server/http/router.h"

namespace mirrorlab::server {

/// All that the server offers over HTTP. `server` must outlive the router.
Router HttpRoutes(const Context& server);

/// The console's files, which hold no data and need no token.
void AddPageRoutes(Router& router);

/// POST /api/SERVICE/METHOD for each experimenter's call, with protobuf's JSON. A download is answered with its file,
/// or with a zip file of its folder.
void AddCallRoutes(Router& router, const Context& server);

/// GET /metrics, for Prometheus. Any valid token will do, since the series name no lab.
void AddMetricsRoute(Router& router, const Context& server);

}  // namespace mirrorlab::server
