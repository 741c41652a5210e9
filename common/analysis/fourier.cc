#include "common/analysis/fourier.h"

#include <kissfft/kissfft.hh>
#include <map>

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

}  // namespace mirrorlab::analysis
