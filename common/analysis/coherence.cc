#include "common/analysis/coherence.h"

#include <algorithm>

#include "common/analysis/wavelet.h"

namespace mirrorlab::analysis {
namespace {

constexpr double kRoundingNoise = 1e-13;  // Of a row's greatest power: what the transforms leave where there is none.

struct SampledScale {
  std::vector<Complex> cross;
  std::vector<Complex> powers;
  double noise = 0.0;
};

SampledScale SampleScale(WaveletPair& pair, int scale, std::span<const size_t> samples) {
  const WaveletPair::Row row = pair.Transform(scale);
  const SmoothCurve cross = pair.Cross(row);
  const SmoothCurve powers = pair.Powers(row);
  SampledScale sampled;
  for (const size_t sample : samples) {
    sampled.cross.push_back(cross.At(sample));
    sampled.powers.push_back(powers.At(sample));
  }
  for (const Complex power : powers.nodes) {
    sampled.noise = std::max(sampled.noise, kRoundingNoise * (power.real() + power.imag()));
  }
  return sampled;
}

}  // namespace

std::vector<CoherenceRow> Coherence(const Series& first, const Series& second, std::span<const size_t> samples,
                                    double shortest_period_s) {
  const int first_scale = FirstScaleOf(shortest_period_s);
  WaveletPair pair(first, second, first_scale - kScaleReach);
  const int last_scale = pair.last_scale();
  std::vector<SampledScale> scales(last_scale + 1);
  std::vector<CoherenceRow> rows;
  for (int scale = first_scale; scale <= last_scale; ++scale) {
    std::vector<Complex> cross(samples.size()), powers(samples.size());
    for (int near = std::max(0, scale - kScaleReach); near <= std::min(last_scale, scale + kScaleReach); ++near) {
      if (scales[near].cross.empty()) scales[near] = SampleScale(pair, near, samples);
      const double weight = kScaleWeights[near - scale + kScaleReach];
      for (size_t i = 0; i < samples.size(); ++i) {
        cross[i] += weight * scales[near].cross[i];
        powers[i] += weight * scales[near].powers[i];
      }
    }
    CoherenceRow& row = rows.emplace_back(CoherenceRow{.period_s = PeriodS(scale)});
    for (size_t i = 0; i < samples.size(); ++i) {
      const bool has_power = std::min(powers[i].real(), powers[i].imag()) > scales[scale].noise;
      row.squared.push_back(has_power ? std::min(1.0, std::norm(cross[i]) / (powers[i].real() * powers[i].imag())) : 0);
      row.phase_rad.push_back(std::arg(cross[i]));
    }
  }
  return rows;
}

}  // namespace mirrorlab::analysis
