#pragma once

#include <map>
#include <optional>
#include <string>

#include "server/http/options.h"
#include "server/http/router.h"

namespace mirrorlab::server {

/// What is known of a request before its body is read.
struct RequestHead {
  std::string peer;
  std::string method;
  std::string path;
  std::string host;
  std::optional<std::string> origin;
  std::string content_type;
};

/// Turns away what should not reach a route. Who may do what is decided later, in server/api. One thread at a time.
class Gate {
 public:
  /// `router` must outlive it. `on_loopback` is for the address listened on.
  Gate(const Router& router, HttpOptions options, bool on_loopback)
      : router_(router), options_(std::move(options)), on_loopback_(on_loopback) {}

  /// Empty if the request may go on to its route. `now_s` is on any monotonic clock.
  std::optional<HttpResponse> Refusal(const RequestHead& head, double now_s);

  /// False if there is no room for the connection. If true, call Leave when it ends.
  bool Enter(const std::string& peer);
  void Leave(const std::string& peer);

 private:
  struct Bucket {
    double requests;
    double at_s;
  };

  bool TakeRequest(const std::string& peer, double now_s);
  [[nodiscard]] bool IsOurName(const std::string& host) const;

  const Router& router_;
  HttpOptions options_;
  bool on_loopback_;
  std::map<std::string, Bucket> buckets_;
  double swept_at_s_ = 0;
  std::map<std::string, int> open_;
  int open_in_all_ = 0;
};

}  // namespace mirrorlab::server
