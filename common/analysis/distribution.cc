#include "common/analysis/distribution.h"

#include <algorithm>
#include <boost/sort/spreadsort/float_sort.hpp>
#include <cmath>
#include <complex>
#include <utility>

#include "common/analysis/velocity.h"
#include "common/base/errors.h"

namespace mirrorlab::analysis {
namespace {

constexpr int kDensityIntervals = 700;
constexpr double kNarrowestKernel = 2.0;  // In intervals, so that the curve is resolved.

// Between two quantile functions lies the same area as between their CDFs, and walking along them needs no merge.
// Shares are counted in units of 1 / (n1 n2), so that they are exact.
template <typename Place>
double AreaBetween(const std::vector<double>& first, const std::vector<double>& second, Place place) {
  const uint64_t total = uint64_t{first.size()} * second.size();
  uint64_t first_until = second.size(), second_until = first.size();
  size_t i = 0, j = 0;
  double area = 0.0;
  for (uint64_t share = 0; share < total;) {
    const uint64_t next = std::min(first_until, second_until);
    area += static_cast<double>(next - share) * std::abs(place(first[i]) - place(second[j]));
    share = next;
    if (first_until == next) ++i, first_until += second.size();
    if (second_until == next) ++j, second_until += first.size();
  }
  return area / static_cast<double>(total);
}

double SilvermanBandwidth(double spread, size_t count) { return 0.9 * spread * std::pow(count, -0.2); }

// Shares each value between its two nearest points, then spreads each point by the kernel.
Density KernelDensity(const Distribution& distribution, Support support, double bandwidth, bool wraps) {
  const double interval = (support.high - support.low) / kDensityIntervals;
  std::vector<double> mass(kDensityIntervals + 1);
  for (const double value : distribution.sorted()) {
    const double place = (std::clamp(value, support.low, support.high) - support.low) / interval;
    const int below = std::min(static_cast<int>(place), kDensityIntervals - 1);
    mass[below] += below + 1 - place;
    mass[below + 1] += place - below;
  }

  const double width = std::clamp(bandwidth / interval, kNarrowestKernel, kDensityIntervals / 6.0);
  const int reach = static_cast<int>(std::ceil(5 * width));
  const double total = width * std::sqrt(2 * std::numbers::pi) * interval * distribution.sorted().size();
  Density result{std::vector<double>(mass.size()), std::vector<double>(mass.size())};
  for (int offset = -reach; offset <= reach; ++offset) {
    const double weight = std::exp(-0.5 * offset * offset / (width * width)) / total;
    for (int from = 0; from <= kDensityIntervals; ++from) {
      const int to = wraps ? (from + offset + kDensityIntervals) % kDensityIntervals : from + offset;
      if (to >= 0 && to <= kDensityIntervals) result.density[to] += weight * mass[from];
    }
  }
  if (wraps) result.density.back() = result.density.front();
  for (int i = 0; i <= kDensityIntervals; ++i) result.at[i] = support.low + i * interval;
  return result;
}

}  // namespace

Distribution::Distribution(std::vector<double> values) : sorted_(std::move(values)) {
  if (!sorted_.empty()) boost::sort::spreadsort::float_sort(sorted_.begin(), sorted_.end());
}

double Distribution::Quantile(double share) const {
  const double place = share * static_cast<double>(sorted_.size() - 1);
  const auto below = static_cast<size_t>(place);
  return std::lerp(sorted_[below], sorted_[std::min(below + 1, sorted_.size() - 1)], place - std::floor(place));
}

Distribution Distribution::Thinned(size_t count) const {
  if (sorted_.size() <= count) return *this;
  Distribution thinned;
  for (size_t i = 0; i < count; ++i) thinned.sorted_.push_back(sorted_[(2 * i + 1) * sorted_.size() / (2 * count)]);
  return thinned;
}

Distribution VelocityDistribution(const Series& positions) { return Distribution(TrackedValues(Velocity(positions))); }

double Emd(const Distribution& first, const Distribution& second, Support support, std::optional<int> bins) {
  if (first.empty() || second.empty()) Refuse("an EMD needs two distributions that are not empty");
  const double length = support.high - support.low;
  if (!bins) {
    const auto clipped = [&](double value) { return std::min(std::max(value, support.low), support.high); };
    return AreaBetween(first.sorted(), second.sorted(), clipped) / length;
  }
  const double count = *bins;
  if (count < 2) Refuse("an EMD on histograms needs at least 2 bins, not {}", count);
  const auto bin = [&](double value) {
    return std::clamp(std::floor((value - support.low) / length * count), 0.0, count - 1);
  };
  return AreaBetween(first.sorted(), second.sorted(), bin) / count;
}

Density VelocityDensity(const Distribution& velocities) {
  double sum = 0.0, squares = 0.0;
  for (const double v : velocities.sorted()) sum += v, squares += v * v;
  const size_t count = velocities.sorted().size();
  const double deviation = std::sqrt(std::max(0.0, squares / count - std::pow(sum / count, 2)));
  const double spread = std::min(deviation, (velocities.Quantile(0.75) - velocities.Quantile(0.25)) / 1.34);
  return KernelDensity(velocities, kVelocitySupport, SilvermanBandwidth(spread, count), false);
}

Density PhaseDensity(const Distribution& phases) {
  std::complex<double> sum;
  for (const double phase : phases.sorted()) sum += std::polar(1.0, phase);
  const size_t count = phases.sorted().size();
  const double circular_deviation = std::sqrt(-2 * std::log(std::clamp(std::abs(sum) / count, 0.01, 1.0)));
  return KernelDensity(phases, kPhaseSupport, SilvermanBandwidth(circular_deviation, count), true);
}

}  // namespace mirrorlab::analysis
