#include "clients/station/station.h"

#include <spdlog/spdlog.h>

#include "clients/station/leftovers.h"
#include "common/base/clock.h"
#include "common/base/errors.h"
#include "common/base/identifiers.h"
#include "common/base/version.h"
#include "common/net/channel.h"

namespace mirrorlab::station {

std::string SpoolFolder(const StationOptions& options) {
  return options.spool_folder.empty() ? (UserStateFolder() / "mirrorlab" / "spool").string() : options.spool_folder;
}

Station::Station(const StationOptions& options, v1::ClientKind kind)
    : options_(options), markers_(options.markers_file) {
  if (options.join_code.empty()) Refuse("--join is required: give the seat's join code");
  net::SplitAddress(options.server);
  hello_.set_join_code(net::NormalizeJoinCode(options.join_code));
  hello_.set_kind(kind);
  hello_.set_take_over(options.take_over);
  hello_.set_software_version(Version());

  const std::string prefix = SpoolPrefix(kind, hello_.join_code());
  const std::vector<std::filesystem::path> files = ListSpools(SpoolFolder(options), kind);
  v1::SpoolHeader header;
  header.set_server(options.server);
  header.set_trust(options.trust);
  header.set_journal(NewId());
  header.set_kind(kind);
  spool_ = Spool::Create(SpoolFolder(options), prefix, header);
  leftovers_ = std::thread([this, files, prefix] { DeliverLeftovers(files, prefix); });
}

Station::~Station() {
  markers_.Stop(MonotonicNs());
  leaving_ = true;
  uplink_.reset();
  leftovers_.join();
}

void Station::DeliverLeftovers(const std::vector<std::filesystem::path>& files, const std::string& prefix) {
  const std::string route = net::RouteOf(hello_.join_code());
  const auto own = [&](const std::filesystem::path& file) { return file.filename().string().starts_with(prefix); };
  // This seat's older samples must reach the server before our new ones, or no step could use them.
  for (const auto& file : files) {
    if (own(file))
      returning_ |= DeliverLeftover(file, options_, route, std::nullopt, [this] { return leaving_.load(); });
  }
  may_join_ = true;
  // Other sessions' spools get their chance even if this client ends at once, but must not keep it for long.
  const auto too_long = [this, end_ns = MonotonicNs() + 20 * kSecondNs] { return leaving_ && MonotonicNs() > end_ns; };
  for (const auto& file : files) {
    if (!own(file) && !StopRequested() && !too_long()) DeliverLeftover(file, options_, route, kSecondNs, too_long);
  }
}

bool Station::Poll(int64_t now_ns) {
  if (!uplink_) {
    if (!may_join_) return false;
    const auto patience_ns = returning_ ? std::nullopt : std::optional(ToNanoseconds(options_.connect_timeout_s));
    uplink_ = std::make_unique<Uplink>(Uplink::Options{options_.server, hello_, patience_ns, options_.trust},
                                       std::move(spool_));
  }
  const auto before = std::exchange(state_, uplink_->state());
  changes_ += state_ != before ? 1 : 0;
  if (state_->was_over && returning_) return true;
  if (!state_->failure.empty()) Leave(state_->failure);
  if (state_->displaced) Leave("another client has taken over this seat");

  const v1::SessionView& view = state_->view;
  const bool running = view.status() == v1::TRIAL_STATUS_RUNNING;
  if (!running || view.trial_number() != before->view.trial_number()) {
    markers_.Stop(now_ns);
    clock_ = {};
  }
  if (running && state_->clock) {
    clock_.Aim(view.start_server_ns() - state_->clock->offset_ns, now_ns);
    markers_.Update(view.trial_id(), *clock_.zero_ns(), state_->settings->duration_ns(), now_ns);
  }
  if (!view.over()) return false;
  uplink_->Flush();
  return uplink_->all_acknowledged();
}

void Station::Record(v1::Record record) {
  record.set_trial_number(trial_number());
  uplink_->Record(record);
}

void Station::RecordEvent(v1::EventKind kind, int64_t t_ns, const std::string& detail) {
  v1::Record record;
  record.mutable_event()->set_kind(kind);
  record.mutable_event()->set_t_ns(t_ns);
  record.mutable_event()->set_detail(detail);
  Record(std::move(record));
  Flush();
}

void Station::Flush() {
  if (uplink_) uplink_->Flush();
}

void Station::SetStatus(const v1::ClientStatus& status) {
  std::string bytes = status.SerializeAsString();
  if (!uplink_ || bytes == status_sent_) return;
  status_sent_ = std::move(bytes);
  uplink_->SetStatus(status);
}

std::vector<v1::PlayResponse> Station::TakeStates() {
  return uplink_ ? uplink_->TakeStates(trial_number()) : std::vector<v1::PlayResponse>();
}

void Station::Leave(const std::string& reason) {
  Flush();
  const int64_t deadline_ns = MonotonicNs() + 3 * kSecondNs;
  while (uplink_ && !uplink_->all_acknowledged()) {
    if (!uplink_->state()->failure.empty() || MonotonicNs() > deadline_ns) {
      Fail("{}. What the server has not acknowledged is kept in {} and sent at the next start.", reason,
           SpoolFolder(options_));
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  Fail("{}", reason);
}

}  // namespace mirrorlab::station
