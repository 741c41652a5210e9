#pragma once

#include "clients/cli/operations/load/load.h"
#include "common/model/synthetic.h"
#include "common/net/stream.h"
#include "mirrorlab/v1/station_service.pb.h"

namespace mirrorlab::load {

/// A capture client without a thread, a spool or a sensor, which also listens to the states. Safe from any thread.
class Station final : public net::ClientStream<v1::PlayResponse, v1::PlayRequest> {
 public:
  /// The references must outlive its call.
  Station(const Plan& plan, int index, Measurements& measurements);

  void Join(const std::shared_ptr<grpc::ChannelInterface>& channel);
  void SayReady();
  /// Sends what is due. Returns when to call it next, or nothing once all is sent.
  std::optional<int64_t> Tick(int64_t now_ns);

  [[nodiscard]] bool joined() const { return joined_; }
  [[nodiscard]] bool finished() const { return over_ || ended_; }
  [[nodiscard]] bool ended() const { return ended_; }
  [[nodiscard]] int64_t heard_ns() const { return heard_ns_; }
  StationResult Result();

 private:
  struct Sent {
    int64_t last_sample = 0;
    int64_t at_ns = 0;
  };

  void OnMessage(v1::PlayResponse& message) override;
  void OnEnd(const grpc::Status& status) override;
  void HearView(const v1::SessionView& view);
  void HearState(int64_t step, int64_t now_ns);
  /// The number of the sample with which the next message goes.
  [[nodiscard]] int64_t NextDueSample() const;
  [[nodiscard]] int64_t MomentOf(int64_t sample) const;

  const Plan& plan_;
  const int index_;
  Measurements& measurements_;
  const model::SyntheticMovement movement_;
  std::atomic<bool> joined_ = false;
  std::atomic<bool> over_ = false;
  std::atomic<bool> ended_ = false;
  std::atomic<int64_t> heard_ns_;

  std::mutex state_mutex_;
  int64_t server_ahead_ns_ = 0;
  std::optional<int64_t> zero_ns_;  ///< Trial time 0 on our clock.
  int64_t steps_in_batch_ = 1;
  int64_t samples_sent_ = 0;
  int64_t samples_stored_ = 0;
  int64_t states_ = 0;
  std::deque<Sent> unanswered_;
  StationResult result_{.failure = "the server fell silent"};
};

}  // namespace mirrorlab::load
