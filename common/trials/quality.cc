#include "common/trials/quality.h"

#include <algorithm>
#include <cmath>

#include "common/base/units.h"
#include "common/trials/motion.h"

namespace mirrorlab::trials {
namespace {

using QualityFigures = std::map<std::string, double>;

void MeasureLink(store::Reader& reader, const store::Trial& trial, int seat, QualityFigures& figures) {
  store::Connection& db = reader.connection();
  const int64_t key = reader.KeyOf(trial.id);
  // Estimates from the end of the countdown on; where there are none, the last before it.
  store::Query clock = db.Select(
      "WITH own AS (SELECT *, station_ns + offset_ns AS server_ns FROM clock_rows WHERE trial = ?1 AND seat = ?2) "
      "SELECT avg(round_trip_ns) / 1e6, max(uncertainty_ns) / 1e6 FROM own "
      "WHERE server_ns >= min(?3, (SELECT max(server_ns) FROM own))",
      key, seat, trial.start_server_ns);
  if (clock.Next() && !clock.IsNull(0)) {
    figures["round_trip_ms"] = clock.Real(0);
    figures["clock_uncertainty_ms"] = clock.Real(1);
  }
  // Both clients of a station see the same outage, so the one that saw more of them counts.
  store::Query outages = db.Select(
      "SELECT count(*), total(length_ns) / 1e9 FROM event_rows e JOIN clients c ON c.key = client WHERE trial = ? AND "
      "seat = ? AND e.kind = 'outage' AND t_ns + length_ns > 0 AND t_ns < ? GROUP BY c.kind ORDER BY 2 DESC",
      key, seat, trial.game.duration_ns);
  const bool any = outages.Next();
  figures["outages"] = any ? outages.Real(0) : 0.0;
  figures["outage_s"] = any ? outages.Real(1) : 0.0;
}

void MeasureSamples(store::Reader& reader, const store::Trial& trial, int seat, QualityFigures& figures) {
  std::optional<model::Sample> previous;
  int64_t reached_ns = 0;
  int64_t seen_ns = 0;  // Time between two samples that both have the hand.
  int64_t seen_intervals = 0;
  int64_t late = 0;
  reader.ForEachSample(trial.id, seat, [&](const store::RawSample& row) {
    late += row.late ? 1 : 0;
    if (row.late) return;
    const model::Sample& sample = row.sample;
    const model::Sample before = previous.value_or(model::Sample{.lost = sample.lost});
    const int64_t until_ns = std::min(sample.t_ns, trial.game.duration_ns);
    if (!before.lost && !sample.lost && sample.t_ns - before.t_ns <= kLongestGapNs) {
      seen_intervals += until_ns > reached_ns ? 1 : 0;
      seen_ns += until_ns - reached_ns;
    }
    reached_ns = until_ns;
    previous = sample;
  });
  figures["late_samples"] = static_cast<double>(late);
  if (seen_ns > 0) figures["sample_rate_hz"] = static_cast<double>(seen_intervals) / ToSeconds(seen_ns);
  if (reached_ns > 0) figures["lost_hand_share"] = ToSeconds(reached_ns - seen_ns) / ToSeconds(reached_ns);
}

class RunningMean {
 public:
  void Add(double value) {
    sum_ += value;
    ++count_;
  }
  [[nodiscard]] double count() const { return count_; }
  [[nodiscard]] double mean() const { return sum_ / count_; }

 private:
  double sum_ = 0.0;
  double count_ = 0.0;
};

void MeasureFrames(store::Reader& reader, const store::Trial& trial, int seat, QualityFigures& figures) {
  std::optional<VirtualMotion> computed;
  std::optional<int64_t> previous_ns;
  double dropped = 0.0;
  RunningMean unfocused;
  RunningMean squared_error;
  RunningMean partner_age_ms;
  reader.ForEachFrame(trial.id, seat, [&](const store::Frame& frame) {
    const double refreshes = ToSeconds(frame.t_ns - previous_ns.value_or(frame.t_ns)) / ToSeconds(frame.refresh_ns);
    dropped += std::max(0.0, std::round(refreshes) - 1.0);
    previous_ns = frame.t_ns;
    unfocused.Add(frame.focused ? 0.0 : 1.0);
    for (const store::DrawnSeat& drawn : frame.drawn) {
      if (trial.game.seats.at(drawn.seat - 1).player) {
        if (!computed) computed.emplace(reader, trial);
        if (const auto state = computed->At(drawn.seat, frame.t_ns)) squared_error.Add(std::pow(drawn.x - state->x, 2));
      } else if (drawn.seat != seat && drawn.age_ns) {
        partner_age_ms.Add(1e3 * ToSeconds(*drawn.age_ns));
      }
    }
  });
  if (unfocused.count() == 0) return;
  figures["frames"] = unfocused.count();
  figures["dropped_frames"] = dropped;
  figures["unfocused_share"] = unfocused.mean();
  if (squared_error.count() > 0) figures["drawn_error_rms"] = std::sqrt(squared_error.mean());
  if (partner_age_ms.count() > 0) figures["partner_age_ms"] = partner_age_ms.mean();
}

}  // namespace

std::vector<QualityFigures> MeasureQuality(store::Reader& reader, const store::Trial& trial) {
  std::vector<QualityFigures> quality(trial.seats.size());
  for (int seat = 1; seat <= std::ssize(quality); ++seat) {
    if (trial.game.seats[seat - 1].player) continue;
    MeasureLink(reader, trial, seat, quality[seat - 1]);
    MeasureSamples(reader, trial, seat, quality[seat - 1]);
    MeasureFrames(reader, trial, seat, quality[seat - 1]);
  }
  MeasureFrames(reader, trial, store::kWatcherSeat, quality.front());
  return quality;
}

}  // namespace mirrorlab::trials
