#pragma once

#include <complex>
#include <cstddef>
#include <vector>

namespace mirrorlab::analysis {

using Complex = std::complex<double>;

/// X[k] = sum of x[i] exp(-2 pi i k i / n), in double precision. Safe from any thread. @pre It is not empty.
std::vector<Complex> Fourier(const std::vector<Complex>& signal);

/// Only the bins nearest to 0 Hz of the transform of a signal padded with zeros: as many as `bins`, with the negative
/// frequencies last. @pre Both counts are powers of two, and `padded` is no less than `bins` or the signal's length.
std::vector<Complex> SlowBins(const std::vector<Complex>& signal, size_t padded, size_t bins);

}  // namespace mirrorlab::analysis
