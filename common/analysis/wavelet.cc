#include "common/analysis/wavelet.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

namespace mirrorlab::analysis {
namespace {

constexpr double kMorletOmega = 6.0;
constexpr int kSlowestScale = 300;      // Its period is over a week.
constexpr double kGaussianReach = 6.5;  // Standard deviations; beyond them a weight is below 1e-9.
constexpr double kNodesPerScale = 3.0;  // At least. tests/analysis holds the result to the undecimated definition.

double PeriodPerScale() { return 4 * std::numbers::pi / (kMorletOmega + std::sqrt(2 + kMorletOmega * kMorletOmega)); }

// s times the angular frequency of one bin of a transform of so many samples.
double BinWidth(int scale, size_t samples) {
  return ScaleS(scale) * 2 * std::numbers::pi / (static_cast<double>(samples) * kIntervalS);
}

// The fastest bin that a scale's wavelet passes.
size_t LastBin(int scale, size_t samples) {
  return std::min(samples / 2, static_cast<size_t>((kMorletOmega + kGaussianReach) / BinWidth(scale, samples)));
}

}  // namespace

double ScaleS(int scale) { return 2 * kIntervalS * std::exp2(scale / 12.0); }

double PeriodS(int scale) { return PeriodPerScale() * ScaleS(scale); }

int FirstScaleOf(double period_s) {
  int scale = 0;
  while (scale < kSlowestScale && PeriodS(scale) < period_s) ++scale;
  return scale;
}

double EdgeTimeS(double period_s) { return period_s * std::numbers::sqrt2 / PeriodPerScale(); }

WaveletPair::WaveletPair(const Series& first, const Series& second, int first_scale)
    : count_(first.size()), padded_(size_t{2} << std::lround(std::log2(count_))) {
  const std::vector<double> x1 = Centred(first);
  const std::vector<double> x2 = Centred(second);
  std::vector<Complex> both(count_);
  for (size_t i = 0; i < count_; ++i) both[i] = {x1[i], x2[i]};
  for (const Complex sample : both) energy_ += std::norm(sample);
  spectrum_ = SlowBins(both, padded_, std::min(padded_, std::bit_ceil(2 * LastBin(first_scale, padded_) + 2)));
}

int WaveletPair::last_scale() const { return static_cast<int>(std::lround(12 * std::log2(0.17 * count_))); }

WaveletPair::Row WaveletPair::Transform(int scale) const {
  const double samples_per_scale = ScaleS(scale) / kIntervalS;
  const size_t stride = std::bit_floor(static_cast<size_t>(std::max(1.0, samples_per_scale / kNodesPerScale)));
  const size_t nodes = padded_ / stride;
  const double width = BinWidth(scale, padded_);
  const size_t last_bin = LastBin(scale, padded_);
  const double gain = std::sqrt(2 * std::sqrt(std::numbers::pi) * samples_per_scale) / static_cast<double>(padded_);

  std::vector<Complex> first(nodes), second(nodes);
  for (size_t bin = 1; bin <= last_bin; ++bin) {
    const double detuning = static_cast<double>(bin) * width - kMorletOmega;
    const double weight = 0.5 * gain * std::exp(-0.5 * detuning * detuning);
    // Real signals have symmetric spectra, which separates the two. Reversed bins make Fourier its own inverse.
    const Complex mirrored = std::conj(spectrum_[spectrum_.size() - bin]);
    const Complex odd = spectrum_[bin] - mirrored;
    first[nodes - bin] = weight * (spectrum_[bin] + mirrored);
    second[nodes - bin] = weight * Complex(odd.imag(), -odd.real());
  }
  return {scale, stride, Fourier(first), Fourier(second)};
}

template <typename Product>
SmoothCurve WaveletPair::Smoothed(const Row& row, Product product) {
  std::vector<double>& weights = sum_weights_[row.stride];
  if (weights.empty()) weights = SumWeights(count_, row.stride);

  const size_t padded = std::bit_ceil(count_);
  const size_t nodes = padded / row.stride;
  std::vector<Complex> signal(nodes);
  for (size_t k = 0; k < weights.size(); ++k) {
    const size_t node = (k - kNodesBefore) & (row.first.size() - 1);
    signal[node & (nodes - 1)] += weights[k] * product(row.first[node], row.second[node]);
  }

  const std::vector<Complex> spectrum = Fourier(signal);
  const double width = BinWidth(row.scale, padded);
  const double gain = 1 / (ScaleS(row.scale) * static_cast<double>(padded));
  const size_t last_bin = std::min(nodes / 2, static_cast<size_t>(kGaussianReach / width));
  std::ranges::fill(signal, Complex{});
  for (size_t bin = 0; bin <= last_bin; ++bin) {
    const double frequency = static_cast<double>(bin) * width;
    const double weight = gain * std::exp(-0.5 * frequency * frequency);
    const size_t reversed = (nodes - bin) & (nodes - 1);
    signal[reversed] = weight * spectrum[bin];
    signal[bin] = weight * spectrum[reversed];
  }
  return {row.stride, Fourier(signal)};
}

SmoothCurve WaveletPair::Cross(const Row& row) {
  return Smoothed(row, [](Complex w1, Complex w2) { return w1 * std::conj(w2); });
}

SmoothCurve WaveletPair::Powers(const Row& row) {
  return Smoothed(row, [](Complex w1, Complex w2) { return Complex(std::norm(w1), std::norm(w2)); });
}

double WaveletPair::PowerShare(double low_hz, double high_hz) const {
  const double bin_hz = 1 / (static_cast<double>(padded_) * kIntervalS);
  double inside = 0.0;
  for (size_t bin = 0; bin < spectrum_.size(); ++bin) {
    const double frequency_hz = static_cast<double>(std::min(bin, spectrum_.size() - bin)) * bin_hz;
    if (frequency_hz >= low_hz && frequency_hz <= high_hz) inside += std::norm(spectrum_[bin]);
  }
  return energy_ > 0 ? std::min(1.0, inside / (energy_ * static_cast<double>(padded_))) : 0.0;  // By Parseval.
}

}  // namespace mirrorlab::analysis
