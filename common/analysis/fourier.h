#pragma once

#include <complex>
#include <vector>

namespace mirrorlab::analysis {

using Complex = std::complex<double>;

/// X[k] = sum of x[i] exp(-2 pi i k i / n), in double precision. Safe from any thread. @pre It is not empty.
std::vector<Complex> Fourier(const std::vector<Complex>& signal);

}  // namespace mirrorlab::analysis
