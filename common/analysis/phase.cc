#include "common/analysis/phase.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>

#include "common/analysis/wavelet.h"
#include "common/base/errors.h"

namespace mirrorlab::analysis {
namespace {

constexpr double kNyquistHz = 0.5 / kIntervalS;

int FastestScale(const PhaseBand& band) { return FirstScaleOf(1 / band.high_hz); }

bool FastEnough(int scale, const PhaseBand& band) { return PeriodS(scale) * band.low_hz <= 1; }

// The sum of S(W1 conj(W2)) over a range of scales that grows towards the slow ones.
class ScaleSum {
 public:
  ScaleSum(WaveletPair& pair, int first_scale) : pair_(pair), next_row_(first_scale - kScaleReach) {}

  const SmoothCurve& AddScale() {
    if (!rows_.empty()) rows_.pop_front();
    while (rows_.size() < kScaleWeights.size()) rows_.push_back(NextRow());
    for (size_t k = 0; k < rows_.size(); ++k) {
      const std::vector<Complex>& row = rows_[k].nodes;
      for (size_t node = 0; node < row.size(); ++node) sum_.nodes[node] += kScaleWeights[k] * row[node];
    }
    return sum_;
  }

 private:
  // On the nodes of the fastest scale; without nodes beyond the ends of the scales.
  SmoothCurve NextRow() {
    const int scale = next_row_++;
    if (scale < 0 || scale > pair_.last_scale()) return {};
    SmoothCurve row = pair_.Cross(pair_.Transform(scale));
    if (sum_.nodes.empty()) sum_ = {row.stride, std::vector<Complex>(row.nodes.size())};
    row.Refine(sum_.stride);
    return row;
  }

  WaveletPair& pair_;
  int next_row_;
  std::deque<SmoothCurve> rows_;
  SmoothCurve sum_;
};

size_t EdgeSamples(int scale) { return static_cast<size_t>(std::ceil(EdgeTimeS(PeriodS(scale)) / kIntervalS - 1e-9)); }

}  // namespace

void Validate(const PhaseBand& band) {
  if (!(band.low_hz >= 0 && band.low_hz < band.high_hz && band.high_hz <= kNyquistHz)) {
    Refuse("the phase band is {} to {} Hz, and must rise within 0 to {} Hz", band.low_hz, band.high_hz, kNyquistHz);
  }
  if (!FastEnough(FastestScale(band), band)) {
    Refuse("the phase band of {} to {} Hz holds no wavelet scale; they are 6% apart", band.low_hz, band.high_hz);
  }
}

std::optional<RelativePhase> PhaseBetween(const Series& first, const Series& second, const PhaseBand& band) {
  WaveletPair pair(first, second, FastestScale(band) - kScaleReach);
  RelativePhase phase;
  phase.directions.reserve(first.size());
  Complex total;
  const auto take = [&](const SmoothCurve& sum, size_t sample) {
    if (!first.tracked[sample] || !second.tracked[sample]) return;
    const Complex value = sum.At(sample);
    const double length = std::sqrt(std::norm(value));
    if (length > 0) total += phase.directions.emplace_back(value / length);
  };

  // Going inwards from both ends, one slower scale after another comes clear of the cone of influence.
  const size_t last = first.size() - 1;
  const auto usable = [&](int scale) {
    return scale <= pair.last_scale() && FastEnough(scale, band) && 2 * EdgeSamples(scale) <= last;
  };
  ScaleSum scales(pair, FastestScale(band));
  for (int scale = FastestScale(band); usable(scale); ++scale) {
    const SmoothCurve& sum = scales.AddScale();
    const size_t until = usable(scale + 1) ? EdgeSamples(scale + 1) : last / 2 + 1;
    for (size_t inset = EdgeSamples(scale); inset < until; ++inset) {
      take(sum, inset);
      if (2 * inset < last) take(sum, last - inset);
    }
  }
  if (phase.directions.empty()) return std::nullopt;
  phase.mean_rad = std::arg(total);
  phase.locking = std::min(1.0, std::abs(total) / static_cast<double>(phase.directions.size()));
  phase.power_outside_band = 1 - pair.PowerShare(band.low_hz, band.high_hz);
  return phase;
}

Distribution PhaseDistribution(const RelativePhase& phase) {
  std::vector<double> angles(phase.directions.size());
  std::ranges::transform(phase.directions, angles.begin(), [](Complex direction) { return std::arg(direction); });
  return Distribution(std::move(angles));
}

}  // namespace mirrorlab::analysis
