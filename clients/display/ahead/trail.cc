#include "clients/display/ahead/trail.h"

#include <algorithm>
#include <cmath>

#include "common/base/units.h"

namespace mirrorlab::display {

bool Trail::Add(const model::Sample& sample) {
  if (sample.t_ns <= newest_ns()) return false;
  const double last_x = samples_.empty() ? 0.0 : samples_.back().x;
  samples_.push_back({sample.t_ns, sample.lost ? last_x : sample.x, sample.lost});
  return true;
}

Trail::Iterator Trail::From(int64_t t_ns) const {
  const auto after = std::ranges::upper_bound(samples_, t_ns, {}, &model::Sample::t_ns);
  return after == samples_.begin() ? after : after - 1;
}

void Trail::Forget(int64_t before_ns) { samples_.erase(samples_.begin(), From(before_ns)); }

model::Sample Trail::At(int64_t t_ns) const {
  if (samples_.empty()) return {.lost = true};
  const auto before = From(t_ns);
  const auto after = before + 1;
  if (before->t_ns >= t_ns || after == end() || after->t_ns - before->t_ns > kLongestGapNs) return *before;
  if (before->lost || after->lost) return {t_ns, before->x, before->lost};
  return {t_ns, std::lerp(before->x, after->x, ToSeconds(t_ns - before->t_ns) / ToSeconds(after->t_ns - before->t_ns))};
}

model::Sample Trail::Extrapolate(int64_t t_ns) const {
  // A shorter baseline would magnify the sensor's noise, and a hand keeps its velocity for no longer than this.
  constexpr int64_t kBaselineNs = 8 * kMillisecondNs;
  constexpr int64_t kFarthestNs = 100 * kMillisecondNs;
  if (samples_.empty()) return {t_ns, 0.0, true};
  const model::Sample& last = samples_.back();
  const model::Sample& earlier = *From(last.t_ns - kBaselineNs);
  const int64_t baseline_ns = last.t_ns - earlier.t_ns;
  const double v_per_s =
      earlier.lost || baseline_ns < kBaselineNs ? 0.0 : (last.x - earlier.x) / ToSeconds(baseline_ns);
  return {t_ns, last.x + v_per_s * ToSeconds(std::min(t_ns - last.t_ns, kFarthestNs)),
          last.lost || t_ns - last.t_ns > kLongestGapNs};
}

}  // namespace mirrorlab::display
