#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace mirrorlab::server {

struct HttpRequest {
  std::string authorization;  ///< The header's value: "Bearer TOKEN".
  std::string peer;           ///< The client's IP address.
  std::string body;
};

struct HttpResponse {
  int status = 200;
  std::string content_type = "text/plain; charset=utf-8";
  std::string body;
  /// Besides, or in place of, those that every response has. Never a user's text.
  std::map<std::string, std::string> headers;
  std::filesystem::path file;         ///< If set, it is sent in place of `body`.
  std::shared_ptr<const void> owner;  ///< Keeps `file` in being until it is sent.
};

/// {"error": message}
HttpResponse HttpError(int status, const std::string& message);

/// Runs off the connections' thread, several at a time, and may block.
using HttpHandler = std::function<HttpResponse(const HttpRequest&)>;

/// Every route of the server's HTTP side. Fill it before the listener starts.
class Router {
 public:
  struct Route {
    std::string method;
    HttpHandler handler;
    bool slow = false;  ///< It may take minutes, and so waits in a queue of its own.
  };

  void Get(const std::string& path, HttpHandler handler) { routes_[path] = {"GET", std::move(handler)}; }
  /// Its body must be JSON.
  void Post(const std::string& path, HttpHandler handler, bool slow = false) {
    routes_[path] = {"POST", std::move(handler), slow};
  }

  /// By path.
  [[nodiscard]] const std::map<std::string, Route>& routes() const { return routes_; }

 private:
  std::map<std::string, Route> routes_;
};

}  // namespace mirrorlab::server
