#include "clients/capture/capture.h"

#include <spdlog/spdlog.h>

#include "clients/station/link/link.h"
#include "clients/station/narration.h"
#include "clients/station/station.h"
#include "common/base/clock.h"
#include "common/formats/text.h"
#include "common/net/samples.h"

namespace mirrorlab::capture {
namespace {

/// How often to send: at once to another human, once a step to virtual players, and likewise in a solo.
int64_t SendIntervalNs(const station::SessionState& state) {
  constexpr int64_t kSoloNs = 40 * kMillisecondNs;
  const v1::TrialSettings& settings = *state.settings;
  const auto humans = std::ranges::count(settings.seats(), false, &v1::Seat::has_player);
  if (humans > 1) return 1;
  const int64_t period_ns = settings.seats_size() == 1 ? kSoloNs : settings.period_ns();
  return period_ns * std::max<int64_t>(1, state.batch_interval_ns / period_ns);
}

class Capture {
 public:
  Capture(const station::StationOptions& options, Feed& feed, const Calibration& calibration)
      : station_(options, v1::CLIENT_KIND_CAPTURE), feed_(feed), calibration_(calibration) {}

  void Run(const std::atomic<bool>& stop) {
    std::vector<Stamped> readings;
    while (!station_.Poll(MonotonicNs())) {
      if (stop || StopRequested()) station_.Leave("stopped before the session was over");
      if (station_.trial_number() != trial_.number) {
        trial_ = {.number = station_.trial_number()};
        readings.clear();
        feed_.Next(std::nullopt, readings);  // A replay starts again, even if we never saw the pause.
      }
      Report();
      readings.clear();
      feed_.Next(station_.zero_ns(), readings);
      message_.clear_samples();
      for (const Stamped& reading : readings) Take(reading);
      Pass();
    }
    narrator_.Tell(station_.state());
  }

 private:
  struct Trial {
    uint32_t number = 0;
    int64_t samples = 0;
    int64_t last_t_ns = -1;
    int64_t next_send_ns = 0;
    bool warned_of_range = false;
    bool warned_of_rate = false;
  };

  /// Tells the server and the log how things stand, when that has changed.
  void Report() {
    const std::pair now(station_.changes(), feed_.alive());
    if (!now.second || !message_.trouble().empty()) {
      const std::string trouble = now.second ? "" : formats::ToUtf8(feed_.Trouble());
      if (trouble != message_.trouble())
        trouble.empty() ? spdlog::info("the sensor is delivering") : spdlog::warn("{}", trouble);
      message_.set_trouble(trouble);
    }
    if (std::exchange(reported_, now) == now) return;
    narrator_.Tell(station_.state());
    v1::ClientStatus status;
    *status.mutable_link() = link_.address();
    status.set_ready_for_trial(feed_.alive() && station_.state().clock ? trial_.number : 0);
    station_.SetStatus(status);
  }

  void Take(const Stamped& reading) {
    const double x = calibration_.ToTrack(reading.raw.value_or(NAN));
    const bool seen = std::abs(x) <= net::kFarthestX;
    seen ? message_.set_hand_x(x) : message_.clear_hand_x();
    const std::optional<int64_t> zero_ns = station_.zero_ns();
    if (!zero_ns || reading.station_ns < *zero_ns) return;
    const int64_t duration_ns = station_.state().settings->duration_ns();
    if (trial_.last_t_ns >= duration_ns) return;

    const int64_t t_ns = reading.station_ns - *zero_ns;
    if (trial_.samples == 0) RecordDevice();
    if (reading.raw && !seen) {
      Warn(trial_.warned_of_range, t_ns,
           fmt::format("the position {} is over {} tracks from the centre and counts as a lost hand; check --range",
                       *reading.raw, net::kFarthestX));
    }
    if (t_ns < duration_ns && trial_.samples >= net::SampleAllowance(t_ns)) {
      return Warn(trial_.warned_of_rate, t_ns,
                  fmt::format("the source is over the limit of {} samples a second, and the excess is dropped",
                              net::kMostSamplesPerSecond));
    }
    v1::Record record;
    v1::Sample& sample = *record.mutable_sample();
    net::ToWire({t_ns, x, !seen}, sample);
    if (t_ns > trial_.last_t_ns) *message_.add_samples() = sample;
    if (reading.raw && std::isfinite(*reading.raw)) sample.set_raw(*reading.raw);
    if (reading.device_ns) sample.set_device_ns(*reading.device_ns);
    sample.set_station_ns(reading.station_ns);
    station_.Record(std::move(record));
    ++trial_.samples;
    trial_.last_t_ns = std::max(trial_.last_t_ns, t_ns);
  }

  /// The display comes first: its participant is looking.
  void Pass() {
    message_.set_trial_number(trial_.number);
    station_.zero_ns() ? message_.set_zero_ns(*station_.zero_ns()) : message_.clear_zero_ns();
    link_.Send(message_, MonotonicNs());
    if (message_.samples().empty()) return;
    if (trial_.last_t_ns < std::min(trial_.next_send_ns, station_.state().settings->duration_ns())) return;
    station_.Flush();
    const int64_t interval_ns = SendIntervalNs(station_.state());
    trial_.next_send_ns = (trial_.last_t_ns / interval_ns + 1) * interval_ns;
  }

  void RecordDevice() {
    v1::Record record;
    v1::Device& device = *record.mutable_device();
    device.set_description(formats::ToUtf8(feed_.Describe().substr(0, 300)));
    device.set_range(calibration_.range);
    device.set_centre(calibration_.centre);
    device.set_synthetic(feed_.synthetic());
    station_.Record(std::move(record));
  }

  void Warn(bool& warned, int64_t t_ns, const std::string& text) {
    if (std::exchange(warned, true)) return;
    spdlog::warn("{}", text);
    station_.RecordEvent(v1::EVENT_KIND_WARNING, t_ns, text);
  }

  station::Station station_;
  station::LinkSender link_;
  Feed& feed_;
  Calibration calibration_;
  Trial trial_;
  v1::LinkMessage message_;
  std::pair<int64_t, bool> reported_{-1, false};
  station::Narrator narrator_;
};

}  // namespace

void RunCapture(const station::StationOptions& options, Feed& feed, const Calibration& calibration,
                const std::atomic<bool>& stop) {
  Capture(options, feed, calibration).Run(stop);
}

}  // namespace mirrorlab::capture
