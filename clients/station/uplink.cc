#include "clients/station/uplink.h"

#include <spdlog/spdlog.h>

#include "common/base/clock.h"
#include "common/net/channel.h"
#include "common/net/stream.h"
#include "mirrorlab/v1/station_service.grpc.pb.h"

namespace mirrorlab::station {
namespace {

constexpr int kProbesInABurst = 6;
constexpr int64_t kProbeGapNs = 37 * kMillisecondNs;  // Out of step with samples and frames.
constexpr int64_t kBurstGapNs = 1800 * kMillisecondNs;
/// Probes are always answered, so a longer silence means a dead link. It grows with each failure, for slow links.
constexpr int64_t kShortestSilenceNs = 3 * kSecondNs;
constexpr int64_t kLongestSilenceNs = 8 * kSecondNs;
constexpr int64_t kReconnectNs = 250 * kMillisecondNs;
/// Long enough for the server to notice that the seat's holder has gone silent.
constexpr int64_t kWaitForSeatNs = 4 * kSecondNs;
constexpr int kRecordsInAMessage = 500;
constexpr size_t kMessagesInFlight = 4;
constexpr size_t kLargestInbox = 4096;  // The oldest are dropped: a newer boundary supersedes them.

bool IsFinal(grpc::StatusCode code) {
  return code == grpc::UNAUTHENTICATED || code == grpc::PERMISSION_DENIED || code == grpc::INVALID_ARGUMENT ||
         code == grpc::OUT_OF_RANGE || code == grpc::FAILED_PRECONDITION || code == grpc::UNIMPLEMENTED;
}

}  // namespace

class Uplink::Connection final : public net::ClientStream<v1::PlayResponse, v1::PlayRequest> {
 public:
  explicit Connection(Uplink& uplink) : uplink_(uplink) {}
  std::optional<grpc::Status> ended;

 private:
  void OnMessage(v1::PlayResponse& message) override {
    {
      const std::lock_guard lock(uplink_.mutex_);
      uplink_.Hear(message);
    }
    ReadNext();
  }
  void OnDrained() override {
    const std::lock_guard lock(uplink_.mutex_);
    uplink_.Pump();
  }
  void OnEnd(const grpc::Status& status) override {
    const std::lock_guard lock(uplink_.mutex_);
    ended = status;
    uplink_.wake_.notify_all();
  }

  Uplink& uplink_;
};

Uplink::Uplink(Options options, std::unique_ptr<Spool> spool)
    : options_(std::move(options)), spool_(std::move(spool)), flushed_(spool_->last()) {
  net::SplitAddress(options_.server);
  thread_ = std::thread([this] {
    std::unique_lock lock(mutex_);
    Supervise(lock);
  });
}

Uplink::~Uplink() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  wake_.notify_all();
  thread_.join();
}

void Uplink::Supervise(std::unique_lock<std::mutex>& lock) {
  const int64_t start_ns = MonotonicNs();
  int64_t silence_ns = kShortestSilenceNs;
  while (!stopping_) {
    Attend(lock, silence_ns);
    const grpc::Status status = std::exchange(connection_, nullptr)->ended.value();
    if (stopping_) return;
    const int64_t now_ns = MonotonicNs();
    const bool silent = now_ns - heard_ns_ >= silence_ns;
    const std::string cause = silent ? "it does not answer" : status.error_message();
    if (status.error_code() == grpc::PERMISSION_DENIED && cause == net::kErasedMessage) spool_->Discard();
    if (state_->connected) {
      Change().connected = false;
      down_since_ns_ = silent ? heard_ns_ : now_ns;
      silence_ns = kShortestSilenceNs;
      if (!IsFinal(status.error_code()))
        spdlog::warn("lost the server ({}); recording goes on, and we keep trying", cause);
    } else if (silent) {
      silence_ns = std::min(silence_ns + kSecondNs, kLongestSilenceNs);
    }

    const bool taken = status.error_code() == grpc::ALREADY_EXISTS;
    if (IsFinal(status.error_code()) || (taken && now_ns - start_ns > kWaitForSeatNs)) {
      Change().failure = status.error_message().empty() ? options_.server + " is not a mirrorlab server" : cause;
      Change().was_over = status.error_code() == grpc::OUT_OF_RANGE;
      return;
    }
    if (!taken && state_->session_id.empty() && options_.first_contact_ns &&
        now_ns - start_ns > *options_.first_contact_ns) {
      Change().failure =
          fmt::format("cannot reach a server at {} ({})", options_.server, net::WhyUnreachable(cause, options_.trust));
      return;
    }
    SyncSpool(lock);
    wake_.wait_for(lock, std::chrono::nanoseconds(kReconnectNs), [&] { return stopping_; });
  }
}

/// Opens one connection and sees it to its end.
void Uplink::Attend(std::unique_lock<std::mutex>& lock, int64_t silence_ns) {
  v1::PlayRequest first;
  v1::Hello& hello = *first.mutable_hello() = options_.hello;
  hello.set_journal(spool_->header().journal());
  hello.set_credential(spool_->header().credential());
  if (!hello.credential().empty()) hello.clear_join_code();

  lock.unlock();  // Starting gRPC takes milliseconds, and samples must not wait for that.
  auto stub = v1::StationService::NewStub(net::OpenChannel(options_.server, options_.trust));
  const auto connection = std::make_shared<Connection>(*this);
  connection->Start([&](grpc::ClientContext* context, auto* reactor) {
    net::AddRoute(*context, hello.credential() + hello.join_code());
    stub->async()->Play(context, reactor);
  });
  lock.lock();
  connection_ = connection;
  *first.mutable_status() = status_;
  connection->Send(first);

  heard_ns_ = MonotonicNs();
  for (int probes = 1; !connection->ended && !stopping_; ++probes) {
    const int64_t now_ns = MonotonicNs();
    if (now_ns - heard_ns_ >= silence_ns) break;
    const bool last = probes % kProbesInABurst == 0;
    v1::PlayRequest probe;
    probe.mutable_probe()->set_sent_ns(now_ns);
    if (last) last_of_burst_ns_ = now_ns;
    connection->Send(std::move(probe));
    // Probes that waited for the connection to open say little, so the first burst lasts until it has.
    if (!state_->connected) probes = 0;
    for (int64_t left_ns = last ? kBurstGapNs : kProbeGapNs; left_ns > 0; left_ns -= kBurstGapNs / 2) {
      wake_.wait_for(lock, std::chrono::nanoseconds(std::min(left_ns, kBurstGapNs / 2)),
                     [&] { return connection->ended || stopping_; });
      if (last || !state_->connected) SyncSpool(lock);
    }
  }
  connection->Cancel();
  wake_.wait(lock, [&] { return connection->ended.has_value(); });
}

void Uplink::SyncSpool(std::unique_lock<std::mutex>& lock) {
  if (std::exchange(synced_, spool_->last()) == spool_->last()) return;
  lock.unlock();
  SyncToDisk(spool_->file());
  lock.lock();
}

void Uplink::Hear(v1::PlayResponse& message) {
  heard_ns_ = MonotonicNs();
  if (message.has_probe()) HearProbe(message.probe(), heard_ns_);
  if (message.has_welcome()) HearWelcome(message.welcome(), message.acknowledged(), heard_ns_);
  spool_->Acknowledge(message.acknowledged());
  if (message.has_view()) {
    if (message.view().trial_number() != state_->view.trial_number()) inbox_.clear();
    Change().view = message.view();
  }
  if (message.has_settings()) Change().settings.reset(message.release_settings());
  if (message.has_batch_interval_ns()) Change().batch_interval_ns = message.batch_interval_ns();
  if (message.displaced()) Change().displaced = true;
  if (message.boundaries().empty() && message.samples().empty()) return;
  if (inbox_.size() == kLargestInbox) inbox_.pop_front();
  inbox_.push_back(std::move(message));
}

void Uplink::HearWelcome(const v1::Welcome& welcome, int64_t acknowledged, int64_t now_ns) {
  if (!welcome.credential().empty()) spool_->SetCredential(welcome.credential());
  SessionState& state = Change();
  state.connected = true;
  state.session_id = welcome.session_id();
  state.station = static_cast<int>(welcome.seat());
  const std::optional<int64_t> since_ns = std::exchange(down_since_ns_, std::nullopt);
  if (since_ns && state.view.trial_number() > 0 && !state.view.over()) {
    spdlog::info("the server is back, after {:.1f} s", ToSeconds(now_ns - *since_ns));
    v1::Record record;
    record.set_trial_number(state.view.trial_number());
    v1::Event& outage = *record.mutable_event();
    outage.set_kind(v1::EVENT_KIND_OUTAGE);
    outage.set_length_ns(now_ns - *since_ns);
    const bool started = state.clock && state.view.start_server_ns() != 0;
    outage.set_t_ns(started ? *since_ns + state.clock->offset_ns - state.view.start_server_ns() : -outage.length_ns());
    spool_->Append(record);
  }
  next_to_send_ = acknowledged + 1;
  flushed_ = spool_->last();
  Pump();
}

void Uplink::HearProbe(const v1::ReadClockResponse& probe, int64_t now_ns) {
  sync_.Add(probe.sent_ns(), probe.server_ns(), now_ns);
  if (probe.sent_ns() != last_of_burst_ns_) return;
  const net::ClockOffset clock = Change().clock.emplace(sync_.Estimate().value());
  if (state_->view.trial_number() == 0 || !state_->view.consent_text().empty() || state_->displaced) return;
  if (state_->view.status() != v1::TRIAL_STATUS_WAITING && state_->view.status() != v1::TRIAL_STATUS_RUNNING) return;
  v1::Record record;
  record.set_trial_number(state_->view.trial_number());
  v1::ClockEstimate& estimate = *record.mutable_clock();
  estimate.set_station_ns(clock.station_ns);
  estimate.set_offset_ns(clock.offset_ns);
  estimate.set_uncertainty_ns(clock.uncertainty_ns);
  estimate.set_round_trip_ns(clock.round_trip_ns);
  spool_->Append(record);
  // During a trial it rides with the samples or the frames.
  if (state_->view.status() == v1::TRIAL_STATUS_RUNNING &&
      now_ns + clock.offset_ns < state_->view.start_server_ns() + state_->settings->duration_ns())
    return;
  flushed_ = spool_->last();
  Pump();
}

void Uplink::Pump() {
  while (connection_ && state_->connected && next_to_send_ <= flushed_ && connection_->queued() < kMessagesInFlight) {
    if (connection_->ended) return;
    v1::PlayRequest message;
    message.set_first_sequence(next_to_send_);
    while (next_to_send_ <= spool_->last() && message.records_size() < kRecordsInAMessage) {
      *message.add_records() = spool_->At(next_to_send_++);
    }
    connection_->Send(std::move(message));
  }
}

SessionState& Uplink::Change() {
  state_ = std::make_shared<SessionState>(*state_);
  return *state_;
}

void Uplink::Record(const v1::Record& record) {
  const std::lock_guard lock(mutex_);
  spool_->Append(record);
}

void Uplink::Flush() {
  const std::lock_guard lock(mutex_);
  flushed_ = spool_->last();
  Pump();
}

void Uplink::SetStatus(const v1::ClientStatus& status) {
  const std::lock_guard lock(mutex_);
  status_ = status;
  v1::PlayRequest message;
  *message.mutable_status() = status;
  if (connection_) connection_->Send(std::move(message));
}

std::shared_ptr<const SessionState> Uplink::state() {
  const std::lock_guard lock(mutex_);
  return state_;
}

bool Uplink::all_acknowledged() {
  const std::lock_guard lock(mutex_);
  return spool_->all_acknowledged();
}

std::vector<v1::PlayResponse> Uplink::TakeStates(uint32_t trial_number) {
  const std::lock_guard lock(mutex_);
  if (trial_number != state_->view.trial_number()) return {};
  std::vector<v1::PlayResponse> taken(std::make_move_iterator(inbox_.begin()), std::make_move_iterator(inbox_.end()));
  inbox_.clear();
  return taken;
}

}  // namespace mirrorlab::station
