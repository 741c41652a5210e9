#include "server/session/records.h"

#include <algorithm>
#include <cmath>

#include "common/base/errors.h"
#include "common/net/samples.h"

namespace mirrorlab::server {
namespace {

constexpr size_t kLongestNoteBytes = 1000;
/// A stalled client's last stamp can be well past the end, but not by this much.
constexpr int64_t kLatestStampNs = kSecondNs * 3600 * 24 * 365;

template <typename Value>
std::optional<Value> IfSet(bool set, Value value) {
  return set ? std::optional(value) : std::nullopt;
}

void CheckStamp(const char* what, int64_t t_ns, const store::Trial& trial) {
  if (trial.start_server_ns == 0) Refuse("{} came for trial {}, which has not started", what, trial.number);
  if (t_ns < 0 || t_ns > kLatestStampNs) Refuse("{} has the trial time {} ns, which is outside the trial", what, t_ns);
}

void CheckSample(const v1::Sample& sample, const store::Trial& trial, const store::SeatProgress& seat) {
  CheckStamp("a sample", sample.t_ns(), trial);
  if (!(std::abs(sample.x()) <= net::kFarthestX)) {
    Refuse("a sample has the position {}; it must be a number within {} tracks of the centre", sample.x(),
           net::kFarthestX);
  }
  if (!std::isfinite(sample.raw())) Refuse("a sample has the raw value {}; it must be a number", sample.raw());
  // Twice the allowance, since a client and the one that took over from it may both have covered the same time.
  const int64_t reached_ns = std::min(std::max(sample.t_ns(), seat.last_t_ns), trial.game.duration_ns);
  if (seat.samples > 2 * net::SampleAllowance(reached_ns)) {
    Refuse("{} samples came for {:.3f} s, and the limit is {} a second", seat.samples, ToSeconds(reached_ns),
           net::kMostSamplesPerSecond);
  }
}

void CheckFrame(const v1::Frame& frame, const store::Trial& trial) {
  CheckStamp("a frame", frame.t_ns(), trial);
  if (frame.refresh_ns() <= 0) Refuse("a frame has the refresh period {} ns; it must be positive", frame.refresh_ns());
  if (frame.drawn_size() > std::ssize(trial.seats)) Refuse("a frame has more discs than the trial has seats");
  for (const v1::DrawnSeat& drawn : frame.drawn()) {
    if (drawn.seat() < 1 || drawn.seat() > trial.seats.size() || !std::isfinite(drawn.x())) {
      Refuse("a frame has seat {} at {}; it must be one of the trial's seats, at a number", drawn.seat(), drawn.x());
    }
  }
}

void CheckAnswer(const v1::Answer& answer, bool from_capture, const v1::Script& script) {
  if (from_capture) Refuse("a capture client sent an answer; only a display may");
  const auto fits = [&](const v1::Question& question) {
    return question.id() == answer.question() && answer.value() >= question.lowest() &&
           answer.value() <= question.highest();
  };
  if (answer.question().empty() ? answer.value() > 1 : std::ranges::none_of(script.questions(), fits)) {
    Refuse("an answer is to no question of this trial, or is off its scale");
  }
}

void CheckNote(const std::string& text) {
  if (text.size() > kLongestNoteBytes)
    Refuse("a text has {} bytes, and the limit is {}", text.size(), kLongestNoteBytes);
}

const char* EventName(v1::EventKind kind) {
  switch (kind) {
    case v1::EVENT_KIND_OUTAGE:
      return "outage";
    case v1::EVENT_KIND_FRAMES_DONE:
      return store::kFramesDoneEvent;
    case v1::EVENT_KIND_ABORT:
      return "abort";
    case v1::EVENT_KIND_FLASH:
      return "flash";
    case v1::EVENT_KIND_WARNING:
      return "warning";
    default:
      return "unknown";  // From a newer client.
  }
}

store::Frame FrameOf(const v1::Frame& frame) {
  store::Frame row{frame.t_ns(), frame.refresh_ns(), frame.focused()};
  for (const v1::DrawnSeat& drawn : frame.drawn()) {
    row.drawn.push_back(
        {static_cast<int>(drawn.seat()), drawn.x(), IfSet(drawn.has_age_ns(), drawn.age_ns()), drawn.lost()});
  }
  return row;
}

}  // namespace

void CheckRecord(const v1::Record& record, const store::Client& client, const LiveTrial& live) {
  const store::TrialProgress& trial = live.progress();
  const std::optional<int> seat = live.SeatOf(client.station);
  if (!seat) Refuse("a record is for trial {}, in which this station has no seat", trial.trial.number);
  const bool capture = client.kind == store::ClientKind::kCapture;
  if (record.has_sample()) {
    if (!capture) Refuse("a display sent a sample; only a capture client may");
    CheckSample(record.sample(), trial.trial, trial.seats.at(*seat));
  }
  if (record.has_frame() || record.event().kind() == v1::EVENT_KIND_FRAMES_DONE) {
    if (capture) Refuse("a capture client sent frames; only a display may");
    if (record.has_frame()) CheckFrame(record.frame(), trial.trial);
  }
  if (!std::isfinite(record.device().range()) || !std::isfinite(record.device().centre())) {
    Refuse("a calibration's range and centre must be numbers");
  }
  if (record.has_answer()) CheckAnswer(record.answer(), capture, live.script());
  CheckNote(record.device().description());
  CheckNote(record.event().detail());
}

void AddRecord(const v1::Record& record, int64_t sequence, bool late, Ledger::Rows& rows) {
  if (record.has_sample()) {
    const v1::Sample& sample = record.sample();
    rows.samples.push_back({.sample = net::FromWire(sample),
                            .raw = IfSet(sample.has_raw(), sample.raw()),
                            .device_ns = IfSet(sample.has_device_ns(), sample.device_ns()),
                            .station_ns = IfSet(sample.has_station_ns(), sample.station_ns()),
                            .late = late,
                            .sequence = sequence});
  } else if (record.has_frame()) {
    rows.frames.push_back(FrameOf(record.frame()));
  } else if (record.has_clock()) {
    const v1::ClockEstimate& clock = record.clock();
    rows.clocks.emplace_back(sequence, store::ClockEstimate{clock.station_ns(), clock.offset_ns(),
                                                            clock.uncertainty_ns(), clock.round_trip_ns()});
  } else if (record.has_event()) {
    const v1::Event& event = record.event();
    rows.events.emplace_back(sequence,
                             store::Event{EventName(event.kind()), event.t_ns(), event.length_ns(), event.detail()});
  } else if (!record.answer().question().empty()) {
    const v1::Answer& answer = record.answer();
    rows.ratings.push_back({answer.question(), static_cast<int>(answer.value()), answer.scripted()});
  } else if (record.has_device()) {
    const v1::Device& device = record.device();
    rows.device = {device.description(), IfSet(device.has_range(), device.range()),
                   IfSet(device.has_centre(), device.centre())};
  }
}

}  // namespace mirrorlab::server
