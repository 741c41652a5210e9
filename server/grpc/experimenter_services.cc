#include "server/grpc/experimenter_services.h"

#include "mirrorlab/v1/session_service.grpc.pb.h"
#include "mirrorlab/v1/signature_service.grpc.pb.h"
#include "mirrorlab/v1/trial_service.grpc.pb.h"
#include "server/api/access.h"
#include "server/api/handlers.h"
#include "server/grpc/download_stream.h"

namespace mirrorlab::server {
namespace {

template <typename Generated>
class TokenService : public Generated::CallbackService {
 public:
  TokenService(const Context& server, CallQueue& queue) : server_(server), queue_(queue) {}

 protected:
  template <typename Request, typename Response>
  grpc::ServerUnaryReactor* Answer(grpc::CallbackServerContext* context, const Request* request, Response* response) {
    grpc::ServerUnaryReactor* reactor = context->DefaultReactor();
    queue_.Run([=, this] { *response = Perform(*context, *request); },
               [reactor](const grpc::Status& status) { reactor->Finish(status); });
    return reactor;
  }

  template <typename Request>
  DownloadStream* Stream(grpc::CallbackServerContext* context, const Request* request) {
    return new DownloadStream(queue_, [=, this] { return Perform(*context, *request); });
  }

 private:
  template <typename Request>
  auto Perform(const grpc::CallbackServerContext& context, const Request& request) {
    const auto& metadata = context.client_metadata();
    const auto header = metadata.find("authorization");
    const auto reader = server_.readers.Borrow();
    RequireToken(*reader, header == metadata.end() ? "" : std::string(header->second.begin(), header->second.end()));
    return Handle({server_, *reader}, request);
  }

  const Context& server_;
  CallQueue& queue_;
};

#define MIRRORLAB_ANSWER(Method)                                                                             \
  grpc::ServerUnaryReactor* Method(grpc::CallbackServerContext* context, const v1::Method##Request* request, \
                                   v1::Method##Response* response) override {                                \
    return Answer(context, request, response);                                                               \
  }

struct SessionService final : TokenService<v1::SessionService> {
  using TokenService::TokenService;
  MIRRORLAB_ANSWER(CreateSession)
  MIRRORLAB_ANSWER(ListSessions)
  MIRRORLAB_ANSWER(AbortSession)
  MIRRORLAB_ANSWER(SteerSession)
};

struct SignatureService final : TokenService<v1::SignatureService> {
  using TokenService::TokenService;
  MIRRORLAB_ANSWER(ImportSignatures)
  MIRRORLAB_ANSWER(ListSignatures)
  MIRRORLAB_ANSWER(GetSignature)
};

struct TrialService final : TokenService<v1::TrialService> {
  using TokenService::TokenService;
  MIRRORLAB_ANSWER(ListTrials)
  grpc::ServerWriteReactor<v1::ExportTrialsResponse>* ExportTrials(grpc::CallbackServerContext* context,
                                                                   const v1::ExportTrialsRequest* request) override {
    return Stream(context, request);
  }
};

}  // namespace

std::vector<std::unique_ptr<grpc::Service>> ExperimenterServices(const Context& server, CallQueue& queue) {
  std::vector<std::unique_ptr<grpc::Service>> services;
  services.push_back(std::make_unique<SessionService>(server, queue));
  services.push_back(std::make_unique<SignatureService>(server, queue));
  services.push_back(std::make_unique<TrialService>(server, queue));
  return services;
}

}  // namespace mirrorlab::server
