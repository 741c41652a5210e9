#include "server/grpc/experimenter_services.h"

#include <fmt/core.h>
#include <grpcpp/impl/codegen/proto_utils.h>
#include <grpcpp/impl/codegen/server_callback_handlers.h>

#include <deque>

#include "server/api/dispatch.h"
#include "server/grpc/download_stream.h"

namespace mirrorlab::server {
namespace {

/// Serves methods from their descriptors. It registers them as generated code does, and not as a generic service,
/// which reflection would not list.
class DispatchedService final : public grpc::Service {
 public:
  DispatchedService(const Context& server, CallQueue& queue) : server_(server), queue_(queue) {}

  void Add(const Method& method) {
    using grpc::ByteBuffer;
    namespace internal = grpc::internal;
    const int index = static_cast<int>(paths_.size());
    AddMethod(new internal::RpcServiceMethod(
        paths_.emplace_back(fmt::format("/{}/{}", method.service()->full_name(), method.name())).c_str(),
        method.server_streaming() ? internal::RpcMethod::SERVER_STREAMING : internal::RpcMethod::NORMAL_RPC, nullptr));
    if (method.server_streaming()) {
      return MarkMethodRawCallback(
          index, new internal::CallbackServerStreamingHandler<ByteBuffer, v1::ExportTrialsResponse>(
                     [this, &method](grpc::CallbackServerContext* context, const ByteBuffer* request) {
                       return new DownloadStream(queue_, [this, &method, context, request] {
                         return std::get<Download>(Perform(method, *context, *request));
                       });
                     }));
    }
    MarkMethodRawCallback(index, new internal::CallbackUnaryHandler<ByteBuffer, ByteBuffer>(
                                     [this, &method](auto* context, const ByteBuffer* request, ByteBuffer* response) {
                                       return Answer(method, context, request, response);
                                     }));
  }

 private:
  grpc::ServerUnaryReactor* Answer(const Method& method, grpc::CallbackServerContext* context,
                                   const grpc::ByteBuffer* request, grpc::ByteBuffer* response) {
    grpc::ServerUnaryReactor* reactor = context->DefaultReactor();
    queue_.Run(
        [this, &method, context, request, response] {
          const grpc::Slice bytes(std::get<0>(Perform(method, *context, *request))->SerializeAsString());
          *response = grpc::ByteBuffer(&bytes, 1);
        },
        [reactor](const grpc::Status& status) { reactor->Finish(status); });
    return reactor;
  }

  Reply Perform(const Method& method, const grpc::CallbackServerContext& context, grpc::ByteBuffer bytes) {
    const auto request = NewRequest(method);
    if (!grpc::SerializationTraits<google::protobuf::Message>::Deserialize(&bytes, request.get()).ok()) {
      throw std::invalid_argument("the request is not a " + method.input_type()->name());
    }
    const auto& metadata = context.client_metadata();
    const auto header = metadata.find("authorization");
    return Dispatch(server_, method,
                    header == metadata.end() ? "" : std::string(header->second.begin(), header->second.end()),
                    context.peer(), *request);
  }

  const Context& server_;
  CallQueue& queue_;
  std::deque<std::string> paths_;  ///< gRPC keeps pointers to them.
};

}  // namespace

std::vector<std::unique_ptr<grpc::Service>> ExperimenterServices(const Context& server, CallQueue& queue) {
  std::vector<std::unique_ptr<grpc::Service>> services;
  DispatchedService* service = nullptr;
  for (const Method* method : ExperimenterMethods()) {
    if (method->index() == 0) services.emplace_back(service = new DispatchedService(server, queue));
    service->Add(*method);
  }
  return services;
}

}  // namespace mirrorlab::server
