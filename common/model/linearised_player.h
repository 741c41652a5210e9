#pragma once

#include <Eigen/Core>
#include <Eigen/LU>
#include <span>
#include <vector>

#include "common/model/piecewise.h"
#include "common/model/step_problem.h"

namespace mirrorlab::model {

/// One player's collocation equations, linearised about a guess and factorised, with the other players held still.
/// Time and memory grow with the number of pieces.
class LinearisedPlayer {
 public:
  /// `cuts_s` are the ends of the pieces, from 0 to T.
  LinearisedPlayer(const OptimalPlayer& player, std::span<const double> cuts_s, const Pieces& guess);

  /// What the equations lack. For each piece, `nodes` is that of its integral equations, and `start` is how far the
  /// next piece starts below this one's end. The last piece's `start` is how far p(T) and u(T) lie above their
  /// boundary conditions.
  using Defects = Pieces;

  /// The change of the guess that removes the defects, to first order. It leaves x(0) and v(0) alone.
  [[nodiscard]] Pieces Solve(const Defects& defects) const;

 private:
  struct Factors {
    Eigen::PartialPivLU<Eigen::MatrixXd> nodes;
    Eigen::Matrix<double, 4 * Piece::kNodes, 4> nodes_by_start;
    Eigen::Matrix4d end_by_start;
    Eigen::Matrix2d gain_at_start;  ///< (p, u) = gain (x, v) + offset
    Eigen::Matrix2d gain_at_end;
    Eigen::Matrix2d inverse;  ///< Takes the offset from the piece's end to its start.
  };
  std::vector<Factors> pieces_;
};

}  // namespace mirrorlab::model
