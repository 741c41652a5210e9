#include "server/api/dispatch.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/base/clock.h"
#include "server/api/access.h"
#include "server/api/methods.h"

namespace mirrorlab::server {
namespace {

void RequireRoom(RateLimit& limit, const std::string& key, const char* what) {
  if (limit.Allow(key, MonotonicNs())) return;
  throw StatusError(grpc::RESOURCE_EXHAUSTED, fmt::format("too many {}; the limit is {}", what, limit.InWords()));
}

void ApplyRule(const Context& server, const Caller& caller, Rule rule) {
  if (caller.admin()) return;
  RequireRoom(server.limits.calls, caller.token_id, "calls with this token");
  if (rule == Rule::kAdmin) throw StatusError(grpc::PERMISSION_DENIED, "only the admin may do this");
  if (rule != Rule::kRead && caller.role == Role::kAnalyst) {
    throw StatusError(grpc::PERMISSION_DENIED, "this token is read-only");
  }
  if (rule == Rule::kCreateSession) RequireRoom(server.limits.sessions, caller.lab_id, "new sessions in this lab");
}

}  // namespace

const std::vector<const Method*>& ExperimenterMethods() {
  static const std::vector<const Method*> all = [] {
    std::vector<const Method*> methods;
    for (const RuledMethod& ruled : RuledMethods()) {
      if (std::ranges::count(methods, ruled.method) > 0) continue;
      const google::protobuf::ServiceDescriptor& service = *ruled.method->service();
      for (int i = 0; i < service.method_count(); ++i) methods.push_back(service.method(i));
    }
    return methods;
  }();
  return all;
}

std::unique_ptr<google::protobuf::Message> NewRequest(const Method& method) {
  return std::unique_ptr<google::protobuf::Message>(
      google::protobuf::MessageFactory::generated_factory()->GetPrototype(method.input_type())->New());
}

Reply Dispatch(const Context& server, const Method& method, const std::string& authorization, const std::string& peer,
               const google::protobuf::Message& request) {
  const Caller caller = Authenticate(server, authorization, peer);
  const auto ruled = std::ranges::find(RuledMethods(), &method, &RuledMethod::method);
  if (ruled == RuledMethods().end()) {
    throw StatusError(grpc::PERMISSION_DENIED, fmt::format("no rule lets anyone call {}", method.name()));
  }
  ApplyRule(server, caller, ruled->rule);
  const auto borrowed = server.readers.Borrow();
  store::Reader reader(borrowed->connection(), ViewerOf(caller));
  return ruled->handle({server, reader, caller}, request);
}

}  // namespace mirrorlab::server
