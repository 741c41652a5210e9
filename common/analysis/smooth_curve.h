#pragma once

#include <cstddef>
#include <vector>

#include "common/analysis/fourier.h"

namespace mirrorlab::analysis {

/// A periodic signal so smooth that every `stride`th sample determines the rest, by six-point interpolation.
/// The stride and the number of nodes are powers of two.
struct SmoothCurve {
  size_t stride = 1;
  std::vector<Complex> nodes;

  [[nodiscard]] Complex At(size_t sample) const;

  /// Adds nodes until they are at most `finer_stride` samples apart.
  void Refine(size_t finer_stride);
};

/// Interpolation reaches this many nodes before the one at or below a sample.
inline constexpr size_t kNodesBefore = 2;

/// Weights that give the sum of a smooth signal over samples 0 to count - 1 from its nodes, starting at node
/// -kNodesBefore. They equal the stride, except near the two ends.
std::vector<double> SumWeights(size_t count, size_t stride);

}  // namespace mirrorlab::analysis
