#include "common/analysis/smooth_curve.h"

#include <array>
#include <bit>
#include <utility>

namespace mirrorlab::analysis {
namespace {

using NodeWeights = std::array<double, 6>;

// Lagrange's polynomials through nodes -2 to 3, at u between nodes 0 and 1.
constexpr NodeWeights Lagrange(double u) {
  const double before = (u + 2) * (u + 1);
  const double within = u * (u - 1);
  const double after = (u - 2) * (u - 3);
  return {(u + 1) * within * after * (-1.0 / 120), (u + 2) * within * after * (1.0 / 24),
          before * (u - 1) * after * (-1.0 / 12),  before * u * after * (1.0 / 12),
          before * within * (u - 3) * (-1.0 / 24), before * within * (u - 2) * (1.0 / 120)};
}

Complex Interpolate(const std::vector<Complex>& nodes, size_t node, const NodeWeights& weights) {
  const size_t wrap = nodes.size() - 1;
  Complex sum;
  for (size_t k = 0; k < weights.size(); ++k) sum += weights[k] * nodes[(node + k - kNodesBefore) & wrap];
  return sum;
}

NodeWeights LagrangeSums(size_t samples, size_t stride) {
  NodeWeights sums{};
  for (size_t i = 0; i < samples; ++i) {
    const NodeWeights weights = Lagrange(static_cast<double>(i) / static_cast<double>(stride));
    for (size_t k = 0; k < sums.size(); ++k) sums[k] += weights[k];
  }
  return sums;
}

}  // namespace

Complex SmoothCurve::At(size_t sample) const {
  const double u = static_cast<double>(sample & (stride - 1)) / static_cast<double>(stride);
  return Interpolate(nodes, sample >> std::countr_zero(stride), Lagrange(u));
}

void SmoothCurve::Refine(size_t finer_stride) {
  constexpr NodeWeights kMidway = Lagrange(0.5);
  for (; stride > finer_stride; stride /= 2) {
    std::vector<Complex> finer(2 * nodes.size());
    for (size_t node = 0; node < nodes.size(); ++node) {
      finer[2 * node] = nodes[node];
      finer[2 * node + 1] = Interpolate(nodes, node, kMidway);
    }
    nodes = std::move(finer);
  }
}

std::vector<double> SumWeights(size_t count, size_t stride) {
  const size_t whole_cells = count / stride;
  const NodeWeights whole = LagrangeSums(stride, stride);
  const NodeWeights last = LagrangeSums(count % stride, stride);
  std::vector<double> weights(whole_cells + whole.size());
  for (size_t k = 0; k < whole.size(); ++k) {
    for (size_t cell = 0; cell < whole_cells; ++cell) weights[cell + k] += whole[k];
    weights[whole_cells + k] += last[k];
  }
  return weights;
}

}  // namespace mirrorlab::analysis
