#pragma once

#include <Eigen/Core>
#include <vector>

#include "common/model/collocation.h"

namespace mirrorlab::model {

/// One player's x, v, p and u on one piece of a step, as polynomials.
struct Piece {
  static constexpr int kNodes = Collocation::kCoarseNodes;
  enum Field { kX, kV, kP, kU };
  using Nodes = Eigen::Matrix<double, 4 * kNodes, 1>;

  Eigen::Vector4d start = Eigen::Vector4d::Zero();
  Nodes nodes = Nodes::Zero();  ///< Field after field.

  static const Collocation& Rule() { return Collocation::Of(kNodes); }
  double& at(int field, int node) { return nodes[field * kNodes + node]; }
  [[nodiscard]] double at(int field, int node) const { return nodes[field * kNodes + node]; }

  [[nodiscard]] double Interpolate(int field, double fraction) const {
    return Rule().Interpolate(start[field], &nodes[field * kNodes], fraction);
  }

  [[nodiscard]] Eigen::Vector4d End() const {
    const Collocation& rule = Rule();
    Eigen::Vector4d end = start;
    for (int field = 0; field < 4; ++field) {
      for (int i = 0; i < kNodes; ++i) end[field] += rule.end(i + 1) * (at(field, i) - start[field]);
    }
    return end;
  }
};

/// One player's whole step.
using Pieces = std::vector<Piece>;

}  // namespace mirrorlab::model
