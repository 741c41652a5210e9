#include "common/analysis/resample.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "common/base/errors.h"

namespace mirrorlab::analysis {
namespace {

constexpr int64_t kGridSlackNs = 10;  // 1e-6 of an interval: a last stamp that was rounded down still counts.
constexpr double kLongestSpanS = 24 * 3600 + 1;
constexpr double kFarthestPosition = 1e30;  // Products of four positions must not overflow.

struct Knots {
  std::vector<int64_t> t_ns;
  std::vector<double> x;
};

Knots KnotsOf(std::span<const model::Sample> samples) {
  Knots knots;
  knots.t_ns.reserve(samples.size());
  knots.x.reserve(samples.size());
  for (size_t i = 0; i < samples.size(); ++i) {
    const model::Sample& sample = samples[i];
    if (i > 0 && sample.t_ns <= samples[i - 1].t_ns) {
      Refuse("the samples' times do not increase at {} s", ToSeconds(sample.t_ns));
    }
    if (sample.lost) continue;
    if (!(std::abs(sample.x) < kFarthestPosition)) {
      Refuse("the position at {} s is {}, which is no place on a track", ToSeconds(sample.t_ns), sample.x);
    }
    knots.t_ns.push_back(sample.t_ns);
    knots.x.push_back(sample.x);
  }
  return knots;
}

struct Secant {
  double width_ns;
  double slope;
};

// The three-point formula, limited so that the curve keeps the shape of the data.
double EndSlope(Secant near, Secant far) {
  const double slope =
      ((2 * near.width_ns + far.width_ns) * near.slope - near.width_ns * far.slope) / (near.width_ns + far.width_ns);
  if (slope * near.slope <= 0) return 0.0;
  if (near.slope * far.slope <= 0 && std::abs(slope) > 3 * std::abs(near.slope)) return 3 * near.slope;
  return slope;
}

// Fritsch and Butland's weighted harmonic mean, as in SciPy and MATLAB. Slopes are per nanosecond.
double SlopeAt(const Knots& knots, size_t index) {
  const auto secant = [&](size_t from) {
    const auto width_ns = static_cast<double>(knots.t_ns[from + 1] - knots.t_ns[from]);
    return Secant{width_ns, (knots.x[from + 1] - knots.x[from]) / width_ns};
  };
  const size_t last = knots.x.size() - 1;
  if (last == 1) return secant(0).slope;
  if (index == 0) return EndSlope(secant(0), secant(1));
  if (index == last) return EndSlope(secant(last - 1), secant(last - 2));
  const Secant before = secant(index - 1);
  const Secant after = secant(index);
  if (before.slope * after.slope <= 0) return 0.0;
  const double weight_before = 2 * after.width_ns + before.width_ns;
  const double weight_after = after.width_ns + 2 * before.width_ns;
  return (weight_before + weight_after) * before.slope * after.slope /
         (weight_before * after.slope + weight_after * before.slope);
}

double Hermite(const Knots& knots, size_t left, int64_t t_ns) {
  const auto width_ns = static_cast<double>(knots.t_ns[left + 1] - knots.t_ns[left]);
  const double u = static_cast<double>(t_ns - knots.t_ns[left]) / width_ns;
  const double rise = knots.x[left + 1] - knots.x[left];
  const double start = SlopeAt(knots, left) * width_ns;
  const double end = SlopeAt(knots, left + 1) * width_ns;
  return knots.x[left] + u * (start + u * (3 * rise - 2 * start - end + u * (start + end - 2 * rise)));
}

Series ResampleBetween(std::span<const model::Sample> samples, int64_t first_ns, int64_t last_ns) {
  const Knots knots = KnotsOf(samples);
  if (last_ns < first_ns) return {};
  if (const double span_s = ToSeconds(last_ns) - ToSeconds(first_ns); span_s > kLongestSpanS) {
    Refuse("the movement lasts {:.0f} s, and the limit is 24 h; check the unit of its times", span_s);
  }
  const auto count = static_cast<size_t>((last_ns - first_ns + kGridSlackNs) / kIntervalNs + 1);
  Series series{first_ns, std::vector<double>(count), std::vector<uint8_t>(count)};
  if (knots.x.empty()) return series;

  size_t left = 0;
  for (size_t k = 0; k < count; ++k) {
    const int64_t t_ns = std::min(first_ns + static_cast<int64_t>(k) * kIntervalNs, last_ns);
    while (left + 1 < knots.x.size() && knots.t_ns[left + 1] <= t_ns) ++left;
    if (t_ns <= knots.t_ns[left] || left + 1 == knots.x.size()) {
      series.values[k] = knots.x[left];
      series.tracked[k] = t_ns == knots.t_ns[left];
    } else {
      series.values[k] = Hermite(knots, left, t_ns);
      series.tracked[k] = knots.t_ns[left + 1] - knots.t_ns[left] <= kLongestGapNs;
    }
  }
  return series;
}

}  // namespace

Series Resample(std::span<const model::Sample> samples) {
  return samples.empty() ? Series{} : ResampleBetween(samples, samples.front().t_ns, samples.back().t_ns);
}

std::vector<Series> ResampleTogether(std::span<const Movement> movements) {
  int64_t first_ns = std::numeric_limits<int64_t>::min();
  int64_t last_ns = std::numeric_limits<int64_t>::max();
  for (const Movement& movement : movements) {
    if (movement.empty()) return std::vector<Series>(movements.size());
    first_ns = std::max(first_ns, movement.front().t_ns);
    last_ns = std::min(last_ns, movement.back().t_ns);
  }
  std::vector<Series> all;
  all.reserve(movements.size());
  for (const Movement& movement : movements) all.push_back(ResampleBetween(movement, first_ns, last_ns));
  return all;
}

}  // namespace mirrorlab::analysis
