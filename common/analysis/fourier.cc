#include "common/analysis/fourier.h"

#include <kissfft/kissfft.hh>
#include <map>
#include <numbers>

namespace mirrorlab::analysis {

std::vector<Complex> Fourier(const std::vector<Complex>& signal) {
  // Making a plan costs more than using it, so each thread keeps those that are small enough.
  constexpr size_t kLargestKeptPlan = size_t{1} << 17;
  thread_local std::map<size_t, kissfft<double>> plans;

  const size_t size = signal.size();
  std::vector<Complex> spectrum(size);
  plans.try_emplace(size, size, false).first->second.transform(signal.data(), spectrum.data());
  if (size > kLargestKeptPlan) plans.erase(size);
  return spectrum;
}

// With R = padded / bins, X[k] is the sum over r < R of z^r F_r[k], where z = exp(-2 pi i k / padded) and F_r is the
// transform of every Rth sample from r. Horner's rule adds them up.
std::vector<Complex> SlowBins(const std::vector<Complex>& signal, size_t padded, size_t bins) {
  const size_t stride = padded / bins;
  std::vector<Complex> turns(bins), sums(bins), strand(bins);
  for (size_t k = 0; k <= bins / 2; ++k) {
    turns[k] = std::polar(1.0, -2 * std::numbers::pi * static_cast<double>(k) / static_cast<double>(padded));
    if (k > 0 && 2 * k < bins) turns[bins - k] = std::conj(turns[k]);
  }
  for (size_t first = stride; first-- > 0;) {
    for (size_t i = 0; i < bins; ++i) strand[i] = first + i * stride < signal.size() ? signal[first + i * stride] : 0.0;
    const std::vector<Complex> spectrum = Fourier(strand);
    for (size_t k = 0; k < bins; ++k) sums[k] = sums[k] * turns[k] + spectrum[k];
  }
  return sums;
}

}  // namespace mirrorlab::analysis
