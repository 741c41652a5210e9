#include "server/grpc/station_service.h"

#include "common/net/stream.h"
#include "server/api/access.h"

namespace mirrorlab::server {
namespace {

void AnswerProbe(const ServerClock& clock, const v1::ReadClockRequest& request, v1::ReadClockResponse& response) {
  response.set_sent_ns(request.sent_ns());
  response.set_server_ns(clock.NowNs());
}

/// Hands one client's messages to its session, one at a time.
class StationStream final : public net::ServerStream<v1::PlayRequest, v1::PlayResponse>, public Peer {
 public:
  StationStream(const Context& server, CallQueue& joins, std::string address)
      : server_(server), joins_(joins), address_(std::move(address)) {}

  void Deliver(v1::PlayResponse message) override { Send(std::move(message)); }
  void Dismiss(const grpc::Status& status) override { Close(status); }
  void Proceed() override { ReadNext(); }

 private:
  std::shared_ptr<StationStream> Self() { return std::static_pointer_cast<StationStream>(shared_from_this()); }

  void OnMessage(v1::PlayRequest& message) override {
    const std::lock_guard lock(host_mutex_);
    if (!host_) return Greet(message);
    // Answered here, so that the time in the session's queue is no part of the round trip.
    if (message.has_probe()) {
      v1::PlayResponse response;
      AnswerProbe(server_.clock, message.probe(), *response.mutable_probe());
      Send(std::move(response));
    }
    host_->Receive(Self(), message);
  }

  void Greet(const v1::PlayRequest& first) {
    if (!first.has_hello())
      return Close({grpc::UNAUTHENTICATED, "the first message must have a Hello with a join code"});
    joins_.Run(
        [this, &first] {
          const store::SeatOfSession seat = RequireSeat(server_, first.hello(), address_);
          std::shared_ptr<SessionHost> host = server_.registry.Find(seat.session_id);
          const std::lock_guard lock(host_mutex_);
          if (ended_) return;
          host_ = std::move(host);
          host_->Join(Self(), first, seat.station);
        },
        [self = Self()](const grpc::Status& status) {
          if (!status.ok()) self->Close(status);
        });
  }

  void OnEnd() override {
    const std::lock_guard lock(host_mutex_);
    ended_ = true;
    if (host_) std::exchange(host_, nullptr)->Leave(Self());
  }

  const Context& server_;
  CallQueue& joins_;
  std::string address_;
  std::mutex host_mutex_;
  std::shared_ptr<SessionHost> host_;
  bool ended_ = false;
};

}  // namespace

grpc::ServerBidiReactor<v1::PlayRequest, v1::PlayResponse>* StationService::Play(grpc::CallbackServerContext* context) {
  return std::make_shared<StationStream>(server_, joins_, context->peer())->Start(context);
}

grpc::ServerUnaryReactor* StationService::ReadClock(grpc::CallbackServerContext* context,
                                                    const v1::ReadClockRequest* request,
                                                    v1::ReadClockResponse* response) {
  AnswerProbe(server_.clock, *request, *response);
  grpc::ServerUnaryReactor* reactor = context->DefaultReactor();
  reactor->Finish(grpc::Status::OK);
  return reactor;
}

}  // namespace mirrorlab::server
