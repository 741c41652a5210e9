#include "common/model/collocation.h"

#include <array>
#include <cmath>
#include <numbers>
#include <span>
#include <utility>

namespace mirrorlab::model {
namespace {

/// P_degree(z) and P_(degree-1)(z), by Bonnet's recursion.
std::pair<double, double> Legendre(int degree, double z) {
  double value = 1.0;
  double previous = 0.0;
  for (int n = 0; n < degree; ++n) {
    previous = std::exchange(value, ((2 * n + 1) * z * value - n * previous) / (n + 1));
  }
  return {value, previous};
}

/// The polynomial that is 1 at points[j] and 0 at the others.
double Lagrange(std::span<const double> points, size_t j, double s) {
  double product = 1.0;
  for (size_t k = 0; k < points.size(); ++k) {
    if (k != j) product *= (s - points[k]) / (points[j] - points[k]);
  }
  return product;
}

}  // namespace

const Collocation& Collocation::Of(int nodes) {
  static const Collocation coarse(kCoarseNodes);
  static const Collocation fine(kFineNodes);
  return nodes == kCoarseNodes ? coarse : fine;
}

Collocation::Collocation(int nodes) : nodes_(nodes), points_{0.0} {
  for (int i = 0; i < nodes; ++i) {
    double z = -std::cos(std::numbers::pi * (i + 0.75) / (nodes + 0.5));
    double slope = 0.0;
    for (int newton_step = 0; newton_step < 8; ++newton_step) {
      const auto [value, previous] = Legendre(nodes, z);
      slope = nodes * (z * value - previous) / (z * z - 1);
      z -= value / slope;
    }
    points_.push_back((z + 1) / 2);
    weights_.push_back(1 / ((1 - z * z) * slope * slope));
  }

  // The rule itself, shrunk to [0, node i], integrates these polynomials exactly.
  for (int i = 0; i < nodes; ++i) {
    for (int j = 0; j < nodes; ++j) {
      double sum = 0.0;
      for (int k = 0; k < nodes; ++k) sum += weight(k) * Lagrange(std::span(points_).subspan(1), j, node(i) * node(k));
      integrals_.push_back(node(i) * sum);
    }
  }

  double leading = 1.0;  // P_n(2s - 1) begins with (2n choose n) s^n.
  for (int k = 1; k <= nodes; ++k) leading *= static_cast<double>(nodes + k) / k;
  for (int j = 0; j <= nodes; ++j) {
    double product = 1.0;
    for (int k = 0; k <= nodes; ++k) product *= k == j ? 1.0 : points_[j] - points_[k];
    barycentric_.push_back(1 / product);
    ends_.push_back(Lagrange(points_, j, 1.0));
    tails_.push_back(barycentric_[j] / leading);
  }
  tails_.push_back(0.0);
  for (int j = 0; j < nodes; ++j) {
    tails_.push_back((2 * nodes - 1) * weight(j) * Legendre(nodes - 1, 2 * node(j) - 1).first);
  }
}

double Collocation::Interpolate(double at_zero, const double* at_nodes, double s) const {
  // Products from both sides give every Lagrange polynomial without a division.
  std::array<double, kFineNodes + 1> above{};
  above[nodes_] = 1.0;
  for (int j = nodes_; j > 0; --j) above[j - 1] = above[j] * (s - points_[j]);
  double below = s;
  double change = 0.0;
  for (int j = 1; j <= nodes_; ++j) {
    change += barycentric_[j] * below * above[j] * (at_nodes[j - 1] - at_zero);
    below *= s - points_[j];
  }
  return at_zero + change;
}

double Collocation::Tail(double at_zero, const double* at_nodes) const {
  double last = 0.0;
  double before_last = 0.0;
  for (int j = 0; j < nodes_; ++j) {
    last += tail(0, j + 1) * (at_nodes[j] - at_zero);
    before_last += tail(1, j + 1) * (at_nodes[j] - at_zero);
  }
  return std::abs(last) + std::abs(before_last);
}

}  // namespace mirrorlab::model
