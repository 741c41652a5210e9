#include "server/grpc/listener.h"

#include <grpcpp/ext/proto_server_reflection_plugin.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include "common/base/errors.h"
#include "common/net/channel.h"
#include "server/grpc/experimenter_services.h"
#include "server/grpc/station_service.h"

namespace mirrorlab::server {
namespace {

std::shared_ptr<grpc::ServerCredentials> CredentialsOf(const Tls& tls) {
  if (tls.key_pem.empty()) return grpc::InsecureServerCredentials();
  grpc::SslServerCredentialsOptions options;
  options.pem_key_cert_pairs.push_back({tls.key_pem, tls.certificate_pem});
  return grpc::SslServerCredentials(options);
}

}  // namespace

struct GrpcListener::Parts {
  explicit Parts(const Context& context) : stations(context), services(ExperimenterServices(context, calls)) {}

  CallQueue calls{8};
  StationService stations;
  std::vector<std::unique_ptr<grpc::Service>> services;
  std::unique_ptr<grpc::Server> server;
};

GrpcListener::GrpcListener(const Context& server, const std::string& address)
    : parts_(std::make_unique<Parts>(server)) {
  grpc::EnableDefaultHealthCheckService(true);
  grpc::reflection::InitProtoReflectionServerBuilderPlugin();
  grpc::ServerBuilder builder;
  builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);
  builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, net::kKeepaliveMs);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, net::kKeepaliveMs / 2);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_BDP_PROBE, 0);
  builder.SetMaxReceiveMessageSize(net::kLargestRequestBytes);
  builder.AddListeningPort(address, CredentialsOf(server.tls), &port_);
  builder.RegisterService(&parts_->stations);
  for (const auto& service : parts_->services) builder.RegisterService(service.get());
  parts_->server = builder.BuildAndStart();
  if (!parts_->server || port_ == 0) {
    Fail("cannot listen on {}: the port is in use, or the address is not this machine's", address);
  }
}

GrpcListener::~GrpcListener() {
  // Stations' streams never end by themselves; the short grace is for experimenters' calls.
  parts_->server->Shutdown(std::chrono::system_clock::now() + std::chrono::milliseconds(200));
}

void GrpcListener::SetServing(bool serving) { parts_->server->GetHealthCheckService()->SetServingStatus(serving); }

}  // namespace mirrorlab::server
