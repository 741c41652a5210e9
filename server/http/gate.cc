#include "server/http/gate.h"

#include <fmt/core.h>

#include <algorithm>

namespace mirrorlab::server {

std::optional<HttpResponse> Gate::Refusal(const RequestHead& head, double now_s) {
  if (!TakeRequest(head.peer, now_s)) {
    HttpResponse response = HttpError(
        429, fmt::format("too many requests: an address may make {} a second", options_.limits.requests_per_s));
    response.headers["Retry-After"] = "1";
    return response;
  }
  // A foreign page can point its own name at 127.0.0.1, and is then of the same origin as the console.
  if (on_loopback_ && !IsOurName(head.host)) {
    return HttpError(403, "this server answers to localhost only; behind a proxy, give it --http-name NAME");
  }
  // A proxy may add TLS in front of plain HTTP.
  if (head.origin && *head.origin != "https://" + head.host &&
      (!options_.certificate_pem.empty() || *head.origin != "http://" + head.host)) {
    return HttpError(403, "requests from another site's pages are refused");
  }
  const auto route = router_.routes().find(head.path);
  if (route == router_.routes().end()) return HttpError(404, "there is nothing at this address; the console is at /");
  if (head.method != route->second.method) {
    HttpResponse response = HttpError(405, "this address takes only " + route->second.method);
    response.headers["Allow"] = route->second.method;
    return response;
  }
  if (head.method == "POST" && head.content_type.substr(0, head.content_type.find(';')) != "application/json") {
    return HttpError(415, "the body must be JSON, with Content-Type: application/json");
  }
  return std::nullopt;
}

bool Gate::Enter(const std::string& peer) {
  if (open_in_all_ >= options_.limits.connections) return false;
  if (open_[peer] >= options_.limits.connections_per_address) return false;
  ++open_[peer];
  ++open_in_all_;
  return true;
}

void Gate::Leave(const std::string& peer) {
  if (--open_[peer] == 0) open_.erase(peer);
  --open_in_all_;
}

bool Gate::TakeRequest(const std::string& peer, double now_s) {
  const HttpLimits& limits = options_.limits;
  // A bucket that has had the time to fill is the same as none.
  if (const double filling_s = limits.burst / limits.requests_per_s; now_s - swept_at_s_ > filling_s) {
    std::erase_if(buckets_, [&](const auto& entry) { return now_s - entry.second.at_s > filling_s; });
    swept_at_s_ = now_s;
  }
  Bucket& bucket = buckets_.try_emplace(peer, Bucket{limits.burst, now_s}).first->second;
  bucket = {std::min(limits.burst, bucket.requests + (now_s - bucket.at_s) * limits.requests_per_s), now_s};
  if (bucket.requests < 1) return false;
  --bucket.requests;
  return true;
}

bool Gate::IsOurName(const std::string& host) const {
  const std::string name = host.starts_with('[') ? host.substr(1, host.find(']') - 1) : host.substr(0, host.find(':'));
  return name == "localhost" || name == "127.0.0.1" || name == "::1" || name == options_.host ||
         std::ranges::count(options_.public_names, name) > 0;
}

}  // namespace mirrorlab::server
