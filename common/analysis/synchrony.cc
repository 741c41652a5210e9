#include "common/analysis/synchrony.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

namespace mirrorlab::analysis {
namespace {

// std::abs guards against overflow, at many times the cost.
double Length(Complex z) { return std::sqrt(z.real() * z.real() + z.imag() * z.imag()); }

Complex Direction(Complex z) { return z == 0.0 ? z : z / Length(z); }

// The Hilbert transform of n samples is a circular convolution with this kernel. Doing that with padded transforms
// keeps the cost at n log n even where n is prime.
double HilbertKernel(size_t shift, size_t n) {
  if (shift == 0) return 0.0;
  const double angle = std::numbers::pi * static_cast<double>(shift) / static_cast<double>(n);
  const bool odd = shift % 2 == 1;
  if (n % 2 == 0) return odd ? 2 / std::tan(angle) / static_cast<double>(n) : 0.0;
  return (odd ? 1 / std::tan(angle / 2) : -std::tan(angle / 2)) / static_cast<double>(n);
}

std::vector<Complex> HilbertSpectrum(size_t n, size_t padded) {
  std::vector<Complex> kernel(padded);
  for (size_t shift = 1; shift < n; ++shift) {
    kernel[shift] = HilbertKernel(shift, n);
    kernel[padded - shift] = -kernel[shift];
  }
  return Fourier(kernel);
}

}  // namespace

std::vector<Phases> HilbertPhases(std::span<const Series> positions) {
  if (positions.empty()) return {};
  const size_t n = positions.front().size();
  const size_t padded = std::bit_ceil(2 * n);
  const std::vector<Complex> filter = HilbertSpectrum(n, padded);
  std::vector<Phases> all;
  for (const Series& series : positions) {
    const std::vector<double> x = Centred(series);
    std::vector<Complex> signal(padded);
    for (size_t i = 0; i < n; ++i) signal[i] = x[i] * series.tracked[i];
    signal = Fourier(signal);
    for (size_t k = 0; k < padded; ++k) signal[k] = std::conj(signal[k] * filter[k]);
    signal = Fourier(signal);  // The conjugate of the inverse, which is real.
    Phases& phases = all.emplace_back(n);
    for (size_t i = 0; i < n; ++i) {
      if (series.tracked[i]) phases[i] = Direction({x[i], signal[i].real() / static_cast<double>(padded)});
    }
  }
  return all;
}

std::optional<double> PairwiseSynchrony(std::span<const Complex> first, std::span<const Complex> second) {
  Complex sum = 0.0;
  size_t times = 0;
  for (size_t i = 0; i < first.size(); ++i) {
    sum += first[i] * std::conj(second[i]);
    times += first[i] != 0.0 && second[i] != 0.0;
  }
  if (times == 0) return std::nullopt;
  return std::min(1.0, Length(sum) / static_cast<double>(times));
}

ClusterPhase ClusterPhaseOf(std::span<const std::span<const Complex>> members) {
  const size_t n = members.front().size();
  const auto size = static_cast<double>(members.size());
  ClusterPhase result{std::vector<std::optional<double>>(n), std::vector<Complex>(n)};
  std::vector<uint8_t> whole(n, 1);
  for (const auto& member : members) {
    for (size_t i = 0; i < n; ++i) {
      result.centre[i] += member[i] / size;
      whole[i] &= member[i] != 0.0;
    }
  }
  std::vector<Complex> undo_q(n);
  for (size_t i = 0; i < n; ++i) {
    if (!whole[i]) result.centre[i] = 0.0;
    undo_q[i] = std::conj(Direction(result.centre[i]));
    result.times += whole[i];
  }
  const double weight = result.times == 0 ? 0.0 : 1 / static_cast<double>(result.times);

  // q is the same for all members, so it drops out of rho's length.
  std::vector<Complex> aligned(n);
  for (const auto& member : members) {
    Complex mean = 0.0;
    for (size_t i = 0; i < n; ++i) mean += member[i] * undo_q[i];
    result.members.push_back(mean * weight);
    const Complex undo_mean = std::polar(1.0, -std::arg(mean));
    for (size_t i = 0; i < n; ++i) aligned[i] += member[i] * undo_mean;
  }
  for (size_t i = 0; i < n; ++i) {
    if (!whole[i]) continue;
    result.mean_rho += result.rho[i].emplace(std::min(1.0, Length(aligned[i]) / size)) * weight;
    result.mean_strength += Length(result.centre[i]) * weight;
  }
  result.mean_rho = std::min(1.0, result.mean_rho);
  return result;
}

}  // namespace mirrorlab::analysis
