// The floor for a server's cost: it answers each message of `mirrorlab load` with one of the usual size, and computes,
// checks and stores nothing.
//
//   echo_server BATCH_INTERVAL_MS

#include <fmt/core.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include <atomic>
#include <thread>

#include "common/base/clock.h"
#include "common/base/platform.h"
#include "common/base/units.h"
#include "common/net/channel.h"
#include "common/net/stream.h"
#include "common/wire/game.h"
#include "mirrorlab/v1/session_service.grpc.pb.h"
#include "mirrorlab/v1/station_service.grpc.pb.h"

namespace mirrorlab {
namespace {

/// The same for all sessions.
struct Timing {
  std::atomic<int64_t> batch_interval_ns = 0;
  std::atomic<int64_t> countdown_ns = 0;
  std::atomic<int64_t> duration_ns = 0;
  std::atomic<int64_t> period_ns = 1;
};

class EchoStream final : public net::ServerStream<v1::PlayRequest, v1::PlayResponse> {
 public:
  explicit EchoStream(const Timing& timing) : timing_(timing) {}

 private:
  void OnMessage(v1::PlayRequest& message) override {
    v1::PlayResponse response;
    if (message.has_hello()) {
      response.mutable_welcome();
      response.set_batch_interval_ns(timing_.batch_interval_ns);
    } else if (message.has_status()) {
      response.mutable_probe()->set_server_ns(MonotonicNs());
      response.mutable_view()->set_start_server_ns(MonotonicNs() + timing_.countdown_ns);
    } else if (!message.records().empty()) {
      const int64_t t_ns = std::min<int64_t>(message.records().rbegin()->sample().t_ns(), timing_.duration_ns);
      for (; next_.step * timing_.period_ns <= t_ns; ++next_.step) wire::ToWire(next_, *response.add_boundaries());
      response.set_acknowledged(message.first_sequence() + message.records_size() - 1);
      if (t_ns == timing_.duration_ns) {
        response.mutable_view()->set_over(true);
        response.mutable_view()->set_status(v1::TRIAL_STATUS_COMPLETE);
      }
    }
    Send(std::move(response));
    ReadNext();
  }
  void OnEnd() override {}

  const Timing& timing_;
  model::Boundary next_{.step = 0, .seats = {{.x = 0.1, .v_per_s = 0.1}, {.x = 0.1, .v_per_s = 0.1}}};
};

class EchoStations final : public v1::StationService::CallbackService {
 public:
  explicit EchoStations(const Timing& timing) : timing_(timing) {}

  grpc::ServerBidiReactor<v1::PlayRequest, v1::PlayResponse>* Play(grpc::CallbackServerContext* context) override {
    return std::make_shared<EchoStream>(timing_)->Start(context);
  }

 private:
  const Timing& timing_;
};

class EchoSessions final : public v1::SessionService::CallbackService {
 public:
  explicit EchoSessions(Timing& timing) : timing_(timing) {}

  grpc::ServerUnaryReactor* CreateSession(grpc::CallbackServerContext* context, const v1::CreateSessionRequest* request,
                                          v1::CreateSessionResponse* response) override {
    timing_.countdown_ns = request->countdown_ns();
    timing_.duration_ns = request->trials().at(0).duration_ns();
    timing_.period_ns = request->trials().at(0).period_ns();
    response->add_join_codes("echo-code");
    grpc::ServerUnaryReactor* reactor = context->DefaultReactor();
    reactor->Finish(grpc::Status::OK);
    return reactor;
  }

 private:
  Timing& timing_;
};

}  // namespace
}  // namespace mirrorlab

int main(int argc, char** argv) try {
  using namespace mirrorlab;
  CatchStopSignals();
  RaiseOpenFileLimit();
  net::QuietenGrpc();
  Timing timing{.batch_interval_ns = argc > 1 ? std::stoll(argv[1]) * kMillisecondNs : 0};
  EchoStations stations(timing);
  EchoSessions sessions(timing);
  int port = 0;
  grpc::ServerBuilder builder;
  builder.AddChannelArgument(GRPC_ARG_HTTP2_BDP_PROBE, 0);
  builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, net::kKeepaliveMs / 2);
  builder.AddListeningPort("127.0.0.1:0", grpc::InsecureServerCredentials(), &port);
  const auto server = builder.RegisterService(&stations).RegisterService(&sessions).BuildAndStart();
  if (!server) return 1;
  fmt::print(stderr, "listening on 127.0.0.1:{}\n", port);
  while (!StopRequested()) std::this_thread::sleep_for(std::chrono::milliseconds(50));
  server->Shutdown(std::chrono::system_clock::now());
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
