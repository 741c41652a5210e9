#include "common/net/stream.h"

#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>
#include <gtest/gtest.h>

#include <random>
#include <thread>

#include "common/net/channel.h"
#include "mirrorlab/v1/station_service.grpc.pb.h"
#include "tests/support/process.h"

namespace mirrorlab::net {
namespace {

class Echo final : public ServerStream<v1::PlayRequest, v1::PlayResponse> {
 public:
  std::atomic<bool> ended = false;

 private:
  void OnMessage(v1::PlayRequest& request) override {
    v1::PlayResponse response;
    response.set_acknowledged(request.first_sequence());
    Send(response);
    request.first_sequence() < 0 ? Close({grpc::INVALID_ARGUMENT, "negative"}) : ReadNext();
  }
  void OnEnd() override { ended = true; }
};

class Caller final : public ClientStream<v1::PlayResponse, v1::PlayRequest> {
 public:
  void SendNumber(int64_t number) {
    v1::PlayRequest request;
    request.set_first_sequence(number);
    Send(request);
  }
  std::atomic<bool> reading = true;
  std::atomic<int64_t> in_order = 0;
  std::atomic<int> code = -1;

 private:
  void OnMessage(v1::PlayResponse& response) override {
    if (response.acknowledged() == in_order + 1) ++in_order;
    if (reading) ReadNext();
  }
  void OnEnd(const grpc::Status& status) override { code = status.error_code(); }
};

class StreamTest : public testing::Test, public v1::StationService::CallbackService {
 protected:
  // The test is the service, so it serves only while it is whole.
  void SetUp() override {
    server_ = grpc::ServerBuilder()
                  .AddListeningPort("127.0.0.1:0", grpc::InsecureServerCredentials(), &port_)
                  .RegisterService(this)
                  .BuildAndStart();
    stub_ = v1::StationService::NewStub(OpenChannel("127.0.0.1:" + std::to_string(port_)));
  }
  void TearDown() override { server_->Shutdown(std::chrono::system_clock::now()); }

  std::pair<std::shared_ptr<Caller>, std::shared_ptr<Echo>> Connect() {
    auto caller = std::make_shared<Caller>();
    caller->Start([&](grpc::ClientContext* context, auto* reactor) { stub_->async()->Play(context, reactor); });
    std::shared_ptr<Echo> echo;
    test::Eventually([&] {
      const std::lock_guard lock(mutex_);
      return (echo = std::exchange(echo_, nullptr)) != nullptr;
    });
    return {caller, echo};
  }

  int port_ = 0;

 private:
  grpc::ServerBidiReactor<v1::PlayRequest, v1::PlayResponse>* Play(grpc::CallbackServerContext* context) override {
    const std::lock_guard lock(mutex_);
    echo_ = std::make_shared<Echo>();
    return echo_->Start(context);
  }

  std::mutex mutex_;
  std::shared_ptr<Echo> echo_;
  std::unique_ptr<grpc::Server> server_;
  std::unique_ptr<v1::StationService::Stub> stub_;
};

TEST_F(StreamTest, MessagesKeepTheirOrderAndTheStatusFollowsThem) {
  const auto ends = Connect();
  for (int number = 1; number <= 300; ++number) ends.first->SendNumber(number);
  ASSERT_TRUE(test::Eventually([&] { return ends.first->in_order == 300; }));
  ends.first->SendNumber(-1);
  EXPECT_TRUE(test::Eventually([&] { return ends.first->code == grpc::INVALID_ARGUMENT && ends.second->ended; }));
}

TEST_F(StreamTest, APeerThatStopsReadingIsCutOffAtTheBound) {
  const auto ends = Connect();
  ends.first->reading = false;
  v1::PlayResponse large;
  large.mutable_view()->set_reason(std::string(20'000, 'x'));
  for (int i = 0; i < 5000; ++i) {
    ends.second->Send(large);
    ASSERT_LE(ends.second->queued(), Echo::kLongestQueue);
  }
  EXPECT_TRUE(test::Eventually([&] { return ends.second->ended.load(); }));
  ends.first->Cancel();
  EXPECT_TRUE(test::Eventually([&] { return ends.first->code >= 0; }));
}

TEST_F(StreamTest, TheChannelMayGoAsSoonAsTheCallHasEnded) {
  const std::string target = "127.0.0.1:" + std::to_string(port_);
  for (int i = 0; i < 50; ++i) {
    const auto stub = v1::StationService::NewStub(OpenChannel(target));
    const auto caller = std::make_shared<Caller>();
    caller->Start([&](grpc::ClientContext* context, auto* reactor) { stub->async()->Play(context, reactor); });
    caller->SendNumber(-1);
    while (caller->code < 0) std::this_thread::yield();
    EXPECT_EQ(caller->code, grpc::INVALID_ARGUMENT);
  }
}

TEST_F(StreamTest, BothEndsEndWhoeverSendsClosesOrCancelsWhen) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    const auto ends = Connect();
    std::thread from_client([&] {
      for (int i = 1; i < 100; ++i) ends.first->SendNumber(i);
    });
    std::thread from_server([&] {
      for (int i = 1; i < 100; ++i) ends.second->Send({});
    });
    std::this_thread::sleep_for(std::chrono::microseconds(std::mt19937(seed)() % 1000));
    seed % 3 == 0 ? ends.first->Cancel() : seed % 3 == 1 ? ends.second->Cancel() : ends.second->Close(grpc::Status::OK);
    from_client.join();
    from_server.join();
    ASSERT_TRUE(test::Eventually([&] { return ends.first->code >= 0 && ends.second->ended; })) << seed;
    ends.first->SendNumber(1);
    ends.second->Close(grpc::Status::OK);
    ends.second->Cancel();
  }
}

}  // namespace
}  // namespace mirrorlab::net
