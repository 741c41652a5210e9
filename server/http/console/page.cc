#include <filesystem>
#include <string_view>

#include "server/http/console/routes.h"

namespace mirrorlab::server {
namespace {

using namespace std::string_view_literals;

const std::map<std::string, std::string_view>& PageFiles() {
  static const std::map<std::string, std::string_view> files{
#include "page_files.inc"
  };
  return files;
}

constexpr const char* kPagePolicy =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; frame-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

// A report has its styles and pictures inside it, which the page's own policy forbids. The page writes it into this
// empty document, where no script can run.
constexpr const char* kFramePolicy =
    "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'self'; sandbox allow-same-origin";

HttpHandler Fixed(const std::string& extension, std::string_view content, const char* policy) {
  static const std::map<std::string, std::string> types{{".html", "text/html"},
                                                        {".js", "text/javascript"},
                                                        {".css", "text/css"},
                                                        {".svg", "image/svg+xml"},
                                                        {".txt", "text/plain"}};
  return [content, policy, type = types.at(extension) + "; charset=utf-8"](const HttpRequest&) {
    return HttpResponse{
        .content_type = type, .body = std::string(content), .headers = {{"Content-Security-Policy", policy}}};
  };
}

}  // namespace

void AddPageRoutes(Router& router) {
  for (const auto& [name, content] : PageFiles()) {
    router.Get(name == "index.html" ? "/" : "/" + name,
               Fixed(std::filesystem::path(name).extension(), content, kPagePolicy));
  }
  router.Get("/frame", Fixed(".html", "<!doctype html><html lang=\"en\"></html>", kFramePolicy));
}

}  // namespace mirrorlab::server
