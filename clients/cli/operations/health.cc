#include <grpcpp/generic/generic_stub.h>

#include "clients/cli/operations/commands.h"
#include "clients/cli/remote/remote.h"
#include "common/base/errors.h"
#include "common/net/channel.h"

namespace mirrorlab::cli {
namespace {

/// Debian ships no code for grpc.health.v1, and its one call is simple: an empty request, and the field 1 in answer.
void CheckHealth(const Endpoint& server) {
  constexpr std::string_view kServing = "\x08\x01";
  net::QuietenGrpc();
  grpc::GenericStub stub(net::OpenChannel(server.address, server.trust));
  grpc::ClientContext context;
  context.set_deadline(std::chrono::system_clock::now() + std::chrono::seconds(8));
  if (!server.name.empty()) net::AddRoute(context, server.name + "-");
  grpc::CompletionQueue queue;
  const grpc::Slice empty;
  const auto call =
      stub.PrepareUnaryCall(&context, "/grpc.health.v1.Health/Check", grpc::ByteBuffer(&empty, 1), &queue);
  call->StartCall();
  grpc::ByteBuffer response;
  grpc::Status status;
  call->Finish(&response, &status, &queue);
  void* tag = nullptr;
  bool ok = false;
  queue.Next(&tag, &ok);
  if (!status.ok()) {
    Fail("cannot reach a server at {} ({})", server.address, net::WhyUnreachable(status.error_message(), server.trust));
  }
  grpc::Slice bytes;
  if (!response.DumpToSingleSlice(&bytes).ok() || std::string(bytes.begin(), bytes.end()) != kServing) {
    Fail("the server at {} is not serving: it is stopping, or cannot write to its disk", server.address);
  }
  fmt::print("serving\n");
}

}  // namespace

void AddHealthCommand(CLI::App& app) {
  const auto place = std::make_shared<Place>();
  CLI::App& command = *app.add_subcommand("health", "Exit 0 if a server answers and can store data; needs no token");
  command.footer("Example:\n  mirrorlab health --server 127.0.0.1:27551");
  AddServerOptions(command, *place);
  command.remove_option(command.get_option("--token-file"));
  command.callback([place] { CheckHealth(EndpointOf(*place)); });
}

}  // namespace mirrorlab::cli
