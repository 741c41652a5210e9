#include "common/model/newton.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "common/model/gmres.h"
#include "common/model/linearised_player.h"

namespace mirrorlab::model {
namespace {

/// Newton stops once |change of v| <= this (1 + |v|) at every node. What is left is about its square.
constexpr double kNewtonTolerance = 1e-8;
constexpr int kMostNewtonIterations = 16;
constexpr int64_t kMostGmresDoubles = 20'000'000;  ///< Bounds the memory of its basis.
/// The cost of one player's one piece, in units of the fast path's multiplications.
constexpr int64_t kWorkToFactorise = 150'000;
constexpr int64_t kWorkToSolve = 12'000;
constexpr int64_t kWorkOfLink = 50;

class NewtonIteration {
 public:
  NewtonIteration(const StepProblem& problem, std::span<const StepInput> inputs, PiecewiseStep& step,
                  int64_t& work_left)
      : problem_(problem),
        inputs_(inputs),
        step_(step),
        work_left_(work_left),
        pieces_(static_cast<int>(step.cuts_s.size()) - 1),
        shown_(pieces_ * Piece::kNodes + 1) {}

  /// Improves the step once. Returns the largest relative change of v, or infinity where that proves nothing.
  double Run() {
    const int count = static_cast<int>(problem_.players.size());
    const Eigen::VectorXd seen = Show(step_.players);
    std::vector<Pieces> defects;
    for (int k = 0; k < count; ++k) {
      work_left_ -= pieces_ * kWorkToFactorise;
      factors_.emplace_back(problem_.players[k], step_.cuts_s, step_.players[k]);
      defects.push_back(OwnDefects(k));
      AddLinks(k, seen, defects.back());
    }
    std::vector<Pieces> changes = Respond(defects, Eigen::VectorXd::Zero(seen.size()));
    bool links_solved = true;
    if (count > 1) {
      // What the players show changes by z, where z = (their own changes) + (their responses to z).
      const std::vector<Pieces> none(count, Pieces(pieces_));
      Eigen::VectorXd z = Show(changes);
      const int64_t affordable = work_left_ / (count * pieces_ * kWorkToSolve);
      links_solved = Gmres([&](const Eigen::VectorXd& trial) { return (trial - Show(Respond(none, trial))).eval(); }, z,
                           std::max(1e-9 * z.norm(), 1e-15),
                           static_cast<int>(std::min<int64_t>({z.size(), kMostGmresDoubles / z.size(), affordable})));
      changes = Respond(defects, z);
    }
    const double largest = Apply(changes);
    return links_solved || std::isnan(largest) ? largest : std::numeric_limits<double>::infinity();
  }

 private:
  [[nodiscard]] double Length(int piece) const { return step_.cuts_s[piece + 1] - step_.cuts_s[piece]; }

  /// All that the players see of each other: v at every node, and x(T) as a mean velocity, to be of like size.
  [[nodiscard]] Eigen::VectorXd Show(const std::vector<Pieces>& players) const {
    Eigen::VectorXd shown(shown_ * std::ssize(players));
    double* next = shown.data();
    for (const Pieces& pieces : players) {
      for (const Piece& piece : pieces)
        next = std::copy_n(&piece.nodes[Piece::kV * Piece::kNodes], Piece::kNodes, next);
      *next++ = pieces.back().End()[Piece::kX] / problem_.period_s;
    }
    return shown;
  }

  /// Adds the terms through which player k sees the others.
  void AddLinks(int k, const Eigen::VectorXd& shown, Pieces& defects) {
    if (problem_.links[k].empty()) return;
    const OptimalPlayer& player = problem_.players[k];
    const Collocation& rule = Piece::Rule();
    Eigen::VectorXd mean = Eigen::VectorXd::Zero(shown_);
    for (const Link& link : problem_.links[k]) mean += link.share * shown.segment(link.player * shown_, shown_);
    work_left_ -= pieces_ * kWorkOfLink * std::ssize(problem_.links[k]);
    for (int piece = 0; piece < pieces_; ++piece) {
      const double scale = Length(piece) * player.theta_v / player.eta;
      for (int i = 0; i < Piece::kNodes; ++i) {
        double sum = 0.0;
        for (int j = 0; j < Piece::kNodes; ++j) sum += rule.integral(i, j) * mean[piece * Piece::kNodes + j];
        defects[piece].at(Piece::kU, i) -= scale * sum;
      }
    }
    defects.back().start[Piece::kP] += player.theta_p / player.eta * mean[shown_ - 1] * problem_.period_s;
  }

  /// (x', v', p', u') at a node, without the links.
  [[nodiscard]] std::array<double, 4> Slopes(int k, const Piece& piece, int node, double fraction) const {
    const OptimalPlayer& player = problem_.players[k];
    const StepInput& input = inputs_[k];
    const double x = piece.at(Piece::kX, node);
    const double v = piece.at(Piece::kV, node);
    const double u = piece.at(Piece::kU, node);
    const double sigma = std::lerp(input.sigma_start_per_s, input.sigma_end_per_s, fraction);
    const double damping = player.alpha * v * v + player.beta * x * x - player.gamma;
    return {v, -damping * v - player.omega_squared * x + u, -(2 * player.beta * x * v + player.omega_squared) * u,
            (damping + 2 * player.alpha * v * v) * u + piece.at(Piece::kP, node) +
                (player.theta_sigma * (v - sigma) + player.theta_v * (v - input.r_v_per_s)) / player.eta};
  }

  [[nodiscard]] Pieces OwnDefects(int k) const {
    const Collocation& rule = Piece::Rule();
    const Pieces& guess = step_.players[k];
    Pieces defects(pieces_);
    for (int piece = 0; piece < pieces_; ++piece) {
      Piece::Nodes& lack = defects[piece].nodes;
      for (int row = 0; row < lack.size(); ++row) {
        lack[row] = guess[piece].start[row / Piece::kNodes] - guess[piece].nodes[row];
      }
      for (int j = 0; j < Piece::kNodes; ++j) {
        const double t_s = step_.cuts_s[piece] + Length(piece) * rule.node(j);
        const std::array<double, 4> slopes = Slopes(k, guess[piece], j, t_s / problem_.period_s);
        for (int row = 0; row < lack.size(); ++row) {
          lack[row] += Length(piece) * rule.integral(row % Piece::kNodes, j) * slopes[row / Piece::kNodes];
        }
      }
      defects[piece].start = guess[piece].End();
      if (piece + 1 < pieces_) defects[piece].start -= guess[piece + 1].start;
    }
    const OptimalPlayer& player = problem_.players[k];
    Eigen::Vector4d& end = defects.back().start;
    end[Piece::kP] -= player.theta_p / player.eta * (end[Piece::kX] - inputs_[k].r_end);
    end[Piece::kX] = end[Piece::kV] = 0.0;
    return defects;
  }

  /// Each player's change, if what the others show changes by `z`.
  std::vector<Pieces> Respond(std::vector<Pieces> defects, const Eigen::VectorXd& z) {
    for (int k = 0; k < std::ssize(defects); ++k) {
      work_left_ -= pieces_ * kWorkToSolve;
      AddLinks(k, z, defects[k]);
      defects[k] = factors_[k].Solve(defects[k]);
    }
    return defects;
  }

  double Apply(const std::vector<Pieces>& changes) {
    double largest = 0.0;
    for (size_t k = 0; k < changes.size(); ++k) {
      for (int j = 0; j < pieces_; ++j) {
        Piece& piece = step_.players[k][j];
        piece.start += changes[k][j].start;
        piece.nodes += changes[k][j].nodes;
        if (!std::isfinite(piece.nodes.sum())) return std::numeric_limits<double>::quiet_NaN();
        for (int i = 0; i < Piece::kNodes; ++i) {
          largest =
              std::max(largest, std::abs(changes[k][j].at(Piece::kV, i)) / (1 + std::abs(piece.at(Piece::kV, i))));
        }
      }
    }
    return largest;
  }

  const StepProblem& problem_;
  std::span<const StepInput> inputs_;
  PiecewiseStep& step_;
  int64_t& work_left_;
  int pieces_;
  int shown_;  ///< How many numbers each player shows.
  std::vector<LinearisedPlayer> factors_;
};

}  // namespace

bool SolveByNewton(const StepProblem& problem, std::span<const StepInput> inputs, PiecewiseStep& step,
                   int64_t& work_left) {
  for (int iteration = 0; iteration < kMostNewtonIterations && work_left > 0; ++iteration) {
    const double change = NewtonIteration(problem, inputs, step, work_left).Run();
    if (std::isnan(change)) return false;
    if (change <= kNewtonTolerance) return true;
  }
  return false;
}

}  // namespace mirrorlab::model
