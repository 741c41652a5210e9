#include "clients/cli/operations/load/station.h"

#include "common/base/clock.h"
#include "common/base/identifiers.h"
#include "common/base/units.h"
#include "common/base/version.h"
#include "common/net/channel.h"
#include "mirrorlab/v1/station_service.grpc.pb.h"

namespace mirrorlab::load {
namespace {

constexpr int64_t kSampleNs = model::SyntheticMovement::kIntervalNs;

int64_t FirstSampleFrom(int64_t t_ns) { return (t_ns + kSampleNs - 1) / kSampleNs; }

}  // namespace

int64_t SamplesInTrial(int64_t duration_ns) { return FirstSampleFrom(duration_ns) + 1; }

Station::Station(const Plan& plan, int index, Measurements& measurements)
    : plan_(plan), index_(index), measurements_(measurements), movement_(index + 1), heard_ns_(MonotonicNs()) {}

void Station::Join(const std::shared_ptr<grpc::ChannelInterface>& channel) {
  v1::PlayRequest first;
  v1::Hello& hello = *first.mutable_hello();
  hello.set_join_code(plan_.join_codes[index_]);
  hello.set_kind(v1::CLIENT_KIND_CAPTURE);
  hello.set_journal(NewId());
  hello.set_wants_states(true);
  hello.set_software_version(Version());
  Start([&](grpc::ClientContext* context, auto* reactor) {
    net::AddRoute(*context, hello.join_code());
    v1::StationService::Stub(channel).async()->Play(context, reactor);
  });
  Send(std::move(first));
}

void Station::SayReady() {
  v1::PlayRequest message;
  message.mutable_probe()->set_sent_ns(MonotonicNs());
  message.mutable_status()->set_ready_for_trial(1);
  message.set_first_sequence(1);  // So sample n is record n + 2.
  v1::Record& record = *message.add_records();
  record.set_trial_number(1);
  record.mutable_device()->set_description("mirrorlab load");
  record.mutable_device()->set_synthetic(true);
  Send(std::move(message));
}

int64_t Station::MomentOf(int64_t sample) const { return zero_ns_.value() + sample * kSampleNs; }

int64_t Station::NextDueSample() const {
  int64_t step = samples_sent_ == 0 ? 0 : (samples_sent_ - 1) * kSampleNs / plan_.period_ns + 1;
  while ((step + index_) % steps_in_batch_ != 0) ++step;  // Stations take turns.
  return FirstSampleFrom(std::min(step * plan_.period_ns, plan_.duration_ns));
}

std::optional<int64_t> Station::Tick(int64_t now_ns) {
  constexpr int64_t kLookAgainNs = 100 * kMillisecondNs;
  constexpr int64_t kMostSamplesInAMessage = 500;
  const std::lock_guard lock(state_mutex_);
  if (finished()) return std::nullopt;
  if (!zero_ns_) return now_ns + kLookAgainNs;
  const int64_t due_ns = MomentOf(NextDueSample());
  if (now_ns < due_ns) return due_ns;
  // As a capture client does, it gathers samples while the link is behind.
  if (queued() >= 4) return now_ns + plan_.period_ns;

  const int64_t all = SamplesInTrial(plan_.duration_ns);
  const int64_t end = std::min({(now_ns - *zero_ns_) / kSampleNs + 1, all, samples_sent_ + kMostSamplesInAMessage});
  v1::PlayRequest message;
  message.set_first_sequence(samples_sent_ + 2);
  for (; samples_sent_ < end; ++samples_sent_) {
    v1::Record& record = *message.add_records();
    record.set_trial_number(1);
    v1::Sample& sample = *record.mutable_sample();
    sample.set_t_ns(samples_sent_ * kSampleNs);
    sample.set_x(movement_.Position(ToSeconds(sample.t_ns())));
    sample.set_raw(sample.x());
    sample.set_device_ns(MomentOf(samples_sent_));
    sample.set_station_ns(MomentOf(samples_sent_));
  }
  unanswered_.push_back({end - 1, now_ns});
  measurements_.generator_lag.Add(now_ns - due_ns);
  ++measurements_.messages;
  Send(std::move(message));
  return end == all ? std::nullopt : std::optional(MomentOf(NextDueSample()));
}

void Station::OnMessage(v1::PlayResponse& message) {
  const int64_t now_ns = heard_ns_ = MonotonicNs();
  {
    const std::lock_guard lock(state_mutex_);
    if (message.has_welcome()) joined_ = true;
    // Taken as if the answer came at once, which can only make us start late. No measurement uses the server's clock.
    if (message.has_probe()) server_ahead_ns_ = message.probe().server_ns() - now_ns;
    if (message.has_batch_interval_ns()) {
      steps_in_batch_ = std::max<int64_t>(1, message.batch_interval_ns() / plan_.period_ns);
      result_.longest_batch_ns = std::max(result_.longest_batch_ns, message.batch_interval_ns());
    }
    for (const v1::Boundary& boundary : message.boundaries()) HearState(boundary.step(), now_ns);
    if (const int64_t stored = message.acknowledged() - 1; stored > samples_stored_ && zero_ns_) {
      measurements_.acknowledgement.Add(now_ns - MomentOf(std::exchange(samples_stored_, stored)));
    }
    if (message.has_view()) HearView(message.view());
  }
  ReadNext();
}

void Station::HearView(const v1::SessionView& view) {
  if (view.start_server_ns() != 0 && !zero_ns_) {
    // Up to a step late, so that the stations' steps are spread evenly whenever their trials start.
    const int64_t start_ns = view.start_server_ns() - server_ahead_ns_;
    const int64_t phase_ns = plan_.period_ns * index_ / std::ssize(plan_.join_codes);
    zero_ns_ = start_ns + plan_.period_ns - (start_ns - phase_ns) % plan_.period_ns;
  }
  if (!view.over()) return;
  result_.failure = view.status() == v1::TRIAL_STATUS_COMPLETE ? "" : "its trial did not complete: " + view.reason();
  over_ = true;
}

void Station::HearState(int64_t step, int64_t now_ns) {
  const int64_t sample = FirstSampleFrom(step * plan_.period_ns);
  while (!unanswered_.empty() && unanswered_.front().last_sample < sample) unanswered_.pop_front();
  if (unanswered_.empty() || step < states_) return;
  ++states_;
  const int64_t latency_ns = now_ns - MomentOf(sample);
  measurements_.latency.Add(latency_ns);
  measurements_.latency_by_quarter[std::min<int64_t>(3, 4 * step * plan_.period_ns / plan_.duration_ns)].Add(
      latency_ns);
  measurements_.round_trip.Add(now_ns - unanswered_.front().at_ns);
}

void Station::OnEnd(const grpc::Status& status) {
  const std::lock_guard lock(state_mutex_);
  if (!over_ && status.error_code() != grpc::CANCELLED)
    result_.failure = "its connection ended: " + status.error_message();
  ended_ = true;
}

StationResult Station::Result() {
  const std::lock_guard lock(state_mutex_);
  result_.samples_missing = SamplesInTrial(plan_.duration_ns) - samples_stored_;
  result_.states_missing = plan_.duration_ns / plan_.period_ns + 1 - states_;
  return result_;
}

}  // namespace mirrorlab::load
