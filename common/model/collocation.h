#pragma once

#include <vector>

namespace mirrorlab::model {

/// Gauss-Legendre collocation on [0, 1]. A function is the polynomial through its value at 0 and its values at the
/// n nodes; "points" are those n + 1 places, in that order.
class Collocation {
 public:
  static constexpr int kCoarseNodes = 8;
  static constexpr int kFineNodes = 16;

  /// @pre `nodes` is one of the two counts above.
  static const Collocation& Of(int nodes);

  [[nodiscard]] int nodes() const { return nodes_; }
  [[nodiscard]] double node(int i) const { return points_[i + 1]; }
  /// The share of node j's value in the integral from 0 to 1.
  [[nodiscard]] double weight(int j) const { return weights_[j]; }
  /// The share of node j's value in the integral from 0 to node i.
  [[nodiscard]] double integral(int i, int j) const { return integrals_[i * nodes_ + j]; }
  /// The share of a point's value in the value at 1.
  [[nodiscard]] double end(int point) const { return ends_[point]; }
  /// The share of a point's value in the Legendre coefficient of degree n (`below` 0) or n - 1 (`below` 1).
  [[nodiscard]] double tail(int below, int point) const { return tails_[below * (nodes_ + 1) + point]; }

  /// The polynomial's value at `s`.
  [[nodiscard]] double Interpolate(double at_zero, const double* at_nodes, double s) const;
  /// The size of its last two Legendre coefficients, which says how well the nodes resolve the function.
  [[nodiscard]] double Tail(double at_zero, const double* at_nodes) const;

 private:
  explicit Collocation(int nodes);

  int nodes_;
  std::vector<double> points_;
  std::vector<double> weights_;
  std::vector<double> barycentric_;
  std::vector<double> integrals_;
  std::vector<double> ends_;
  std::vector<double> tails_;
};

}  // namespace mirrorlab::model
