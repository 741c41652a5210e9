#include "common/model/linearised_player.h"

namespace mirrorlab::model {
namespace {

/// The derivatives of (x', v', p', u') by (x, v, p, u).
Eigen::Matrix4d Jacobian(const OptimalPlayer& player, double x, double v, double u) {
  const double damping = 3 * player.alpha * v * v + player.beta * x * x - player.gamma;
  const double spring = 2 * player.beta * x * v + player.omega_squared;
  const double tracking = (player.theta_sigma + player.theta_v) / player.eta;
  const double beta_u = 2 * player.beta * u;
  return Eigen::Matrix4d{{0, 1, 0, 0},
                         {-spring, -damping, 0, 1},
                         {-beta_u * v, -beta_u * x, 0, -spring},
                         {beta_u * x, 6 * player.alpha * v * u + tracking, 1, damping}};
}

Eigen::MatrixXd NodeEquations(const OptimalPlayer& player, double length_s, const Piece& guess) {
  constexpr int kNodes = Piece::kNodes;
  const Collocation& rule = Piece::Rule();
  Eigen::MatrixXd equations = Eigen::MatrixXd::Identity(4 * kNodes, 4 * kNodes);
  for (int j = 0; j < kNodes; ++j) {
    const Eigen::Matrix4d slope =
        Jacobian(player, guess.at(Piece::kX, j), guess.at(Piece::kV, j), guess.at(Piece::kU, j));
    for (int by = 0; by < 4; ++by) {
      for (int row = 0; row < 4 * kNodes; ++row) {
        equations(row, by * kNodes + j) -= length_s * rule.integral(row % kNodes, j) * slope(row / kNodes, by);
      }
    }
  }
  return equations;
}

}  // namespace

// A Riccati sweep: the condition at T is carried back piece by piece, and the state then forwards. Each direction
// meets only decaying modes, whereas shooting across the step would meet exp(T sqrt((theta_sigma + theta_v)/eta)).
LinearisedPlayer::LinearisedPlayer(const OptimalPlayer& player, std::span<const double> cuts_s, const Pieces& guess)
    : pieces_(guess.size()) {
  Eigen::Matrix2d gain{{player.theta_p / player.eta, 0}, {0, 0}};
  for (size_t j = guess.size(); j-- > 0;) {
    Factors& piece = pieces_[j];
    piece.nodes.compute(NodeEquations(player, cuts_s[j + 1] - cuts_s[j], guess[j]));
    for (int field = 0; field < 4; ++field) {
      Piece unit;
      unit.start[field] = 1.0;
      Piece::Nodes constant = Piece::Nodes::Zero();
      constant.segment<Piece::kNodes>(field * Piece::kNodes).setOnes();
      unit.nodes = piece.nodes.solve(constant);
      piece.nodes_by_start.col(field) = unit.nodes;
      piece.end_by_start.col(field) = unit.End();
    }
    const Eigen::Matrix<double, 2, 4> condition =
        piece.end_by_start.bottomRows<2>() - gain * piece.end_by_start.topRows<2>();
    piece.gain_at_end = gain;
    piece.inverse = condition.rightCols<2>().inverse();
    piece.gain_at_start = gain = -piece.inverse * condition.leftCols<2>();
  }
}

Pieces LinearisedPlayer::Solve(const Defects& defects) const {
  Pieces change(pieces_.size());
  std::vector<Eigen::Vector2d> drifts(pieces_.size());  // Of the next piece's (x, v), if this one's start stays.
  Eigen::Vector2d offset = Eigen::Vector2d::Zero();
  for (size_t j = pieces_.size(); j-- > 0;) {
    change[j].nodes = pieces_[j].nodes.solve(defects[j].nodes);
    const Eigen::Vector4d drift = change[j].End() + defects[j].start;
    drifts[j] = drift.head<2>();
    offset = pieces_[j].inverse * (pieces_[j].gain_at_end * drifts[j] + offset - drift.tail<2>()).eval();
    change[j].start.tail<2>() = offset;
  }
  Eigen::Vector2d state = Eigen::Vector2d::Zero();
  for (size_t j = 0; j < pieces_.size(); ++j) {
    change[j].start.head<2>() = state;
    change[j].start.tail<2>() += pieces_[j].gain_at_start * state;
    change[j].nodes += pieces_[j].nodes_by_start.lazyProduct(change[j].start);
    state = pieces_[j].end_by_start.topRows<2>() * change[j].start + drifts[j];
  }
  return change;
}

}  // namespace mirrorlab::model
