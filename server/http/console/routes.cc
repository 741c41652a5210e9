#include "server/http/console/routes.h"

#include <fmt/core.h>

namespace mirrorlab::server {

Router HttpRoutes(const Context& server) {
  Router router;
  AddPageRoutes(router);
  AddCallRoutes(router, server);
  AddMetricsRoute(router, server);

  // Last, so that it lists them all. The test of access goes through this list.
  std::string list;
  for (const auto& [path, route] : router.routes()) list += fmt::format("{} {}\n", route.method, path);
  router.Get("/routes", [list](const HttpRequest&) { return HttpResponse{.body = list + "GET /routes\n"}; });
  return router;
}

}  // namespace mirrorlab::server
