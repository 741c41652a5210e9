#include "clients/station/markers.h"

#include <spdlog/spdlog.h>

#include <cstring>
#include <filesystem>

#include "common/base/clock.h"
#include "common/base/errors.h"
#include "common/base/units.h"

namespace mirrorlab::station {

Markers::Markers(const std::string& file) {
  if (file.empty()) return;
  const bool continued = std::filesystem::is_regular_file(file) && std::filesystem::file_size(file) > 0;
  file_.open(file, std::ios::app);
  if (!file_) Fail("cannot write markers to {}: {}", file, std::strerror(errno));
  if (!continued) file_ << "event,trial_id,trial_time_s,monotonic_s,unix_s,utc" << std::endl;
}

void Markers::Update(const std::string& trial_id, int64_t zero_ns, int64_t duration_ns, int64_t now_ns) {
  if (now_ns < zero_ns) return;
  zero_ns_ = zero_ns;
  duration_ns_ = duration_ns;
  if (trial_id != trial_id_) {
    trial_id_ = trial_id;
    running_ = true;
    Write("start", zero_ns);
  }
  if (now_ns >= zero_ns + duration_ns) Stop(now_ns);
}

void Markers::Stop(int64_t now_ns) {
  if (std::exchange(running_, false)) Write("stop", std::min(now_ns, zero_ns_ + duration_ns_));
}

void Markers::Write(const char* event, int64_t monotonic_ns) {
  if (!file_.is_open()) return;
  const int64_t unix_ns = UnixNs() - (MonotonicNs() - monotonic_ns);
  file_ << fmt::format("{},{},{:.6f},{:.6f},{:.6f},{}", event, trial_id_, ToSeconds(monotonic_ns - zero_ns_),
                       ToSeconds(monotonic_ns), ToSeconds(unix_ns), UtcText(unix_ns))
        << std::endl;
  if (!file_) spdlog::error("the {} marker could not be written", event);
  file_.clear();
}

}  // namespace mirrorlab::station
