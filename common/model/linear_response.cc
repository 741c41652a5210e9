#include "common/model/linear_response.h"

#include <Eigen/Core>
#include <Eigen/LU>
#include <algorithm>

namespace mirrorlab::model {
namespace {

/// The collocation equations in integral form, system * unknowns = sources * (inputs, forcing). States are
/// integrated from the start and costates from the end, so the boundary conditions need no rows of their own.
class IntegralEquations {
 public:
  IntegralEquations(const StepProblem& problem, const Collocation& rule)
      : problem_(problem),
        rule_(rule),
        n_(rule.nodes()),
        players_(static_cast<int>(problem.players.size())),
        system_(Eigen::MatrixXd::Identity(4 * n_ * players_, 4 * n_ * players_)),
        sources_(Eigen::MatrixXd::Zero(system_.rows(), players_ * (LinearResponse::kInputs + 3 * n_))) {
    for (int player = 0; player < players_; ++player) {
      for (int i = 0; i < n_; ++i) {
        AddStates(player, i);
        AddCostates(player, i);
        // With every equation in units of velocity, pivoting compares like with like.
        Scale(X(player, i), 1 / problem.period_s);
        Scale(U(player, i), problem.period_s);
        Scale(P(player, i), problem.period_s * problem.period_s);
      }
    }
  }

  [[nodiscard]] Eigen::MatrixXd Solve() const { return Eigen::PartialPivLU<Eigen::MatrixXd>(system_).solve(sources_); }

 private:
  // Every p comes last, so that the rows to keep are the first.
  [[nodiscard]] int X(int player, int node) const { return 3 * n_ * player + node; }
  [[nodiscard]] int V(int player, int node) const { return X(player, node) + n_; }
  [[nodiscard]] int U(int player, int node) const { return X(player, node) + 2 * n_; }
  [[nodiscard]] int P(int player, int node) const { return 3 * n_ * players_ + n_ * player + node; }
  static int Input(int player, LinearResponse::Input input) { return LinearResponse::kInputs * player + input; }
  /// `equation` is 0, 1 or 2 for v', p' or u'.
  [[nodiscard]] int Forcing(int player, int equation, int node) const {
    return LinearResponse::kInputs * players_ + (3 * player + equation) * n_ + node;
  }

  void Scale(int row, double factor) {
    system_.row(row) *= factor;
    sources_.row(row) *= factor;
  }

  void AddStates(int k, int i) {
    const OptimalPlayer& player = problem_.players[k];
    sources_(X(k, i), Input(k, LinearResponse::kStartX)) = 1.0;
    sources_(V(k, i), Input(k, LinearResponse::kStartV)) = 1.0;
    for (int j = 0; j < n_; ++j) {
      const double from_start = problem_.period_s * rule_.integral(i, j);
      system_(X(k, i), V(k, j)) -= from_start;
      system_(V(k, i), V(k, j)) -= from_start * player.gamma;
      system_(V(k, i), X(k, j)) += from_start * player.omega_squared;
      system_(V(k, i), U(k, j)) -= from_start;
      sources_(V(k, i), Forcing(k, 0, j)) = from_start;
    }
  }

  void AddCostates(int k, int i) {
    const OptimalPlayer& player = problem_.players[k];
    const double end_gain = player.theta_p / player.eta;
    sources_(P(k, i), Input(k, LinearResponse::kStartX)) = end_gain;
    sources_(P(k, i), Input(k, LinearResponse::kTarget)) = -end_gain;
    for (const Link& link : problem_.links[k]) {
      sources_(P(k, i), Input(link.player, LinearResponse::kStartX)) -= end_gain * link.share;
    }
    for (int j = 0; j < n_; ++j) {
      const double whole = problem_.period_s * rule_.weight(j);
      const double to_end = whole - problem_.period_s * rule_.integral(i, j);
      system_(P(k, i), V(k, j)) -= whole * end_gain;
      system_(P(k, i), U(k, j)) -= to_end * player.omega_squared;
      system_(U(k, i), U(k, j)) -= to_end * player.gamma;
      system_(U(k, i), P(k, j)) += to_end;
      system_(U(k, i), V(k, j)) += to_end * (player.theta_sigma + player.theta_v) / player.eta;
      for (const Link& link : problem_.links[k]) {
        system_(P(k, i), V(link.player, j)) += whole * end_gain * link.share;
        system_(U(k, i), V(link.player, j)) -= to_end * link.share * player.theta_v / player.eta;
      }
      sources_(P(k, i), Forcing(k, 1, j)) = -to_end;
      sources_(U(k, i), Forcing(k, 2, j)) = -to_end;
      sources_(U(k, i), Input(k, LinearResponse::kPullStart)) += to_end * (1 - rule_.node(j)) / player.eta;
      sources_(U(k, i), Input(k, LinearResponse::kPullEnd)) += to_end * rule_.node(j) / player.eta;
    }
  }

  const StepProblem& problem_;
  const Collocation& rule_;
  int n_;
  int players_;
  Eigen::MatrixXd system_;
  Eigen::MatrixXd sources_;
};

AlignedDoubles CopyColumns(const Eigen::MatrixXd& matrix, int rows, int first, int count) {
  AlignedDoubles copy(rows * count);
  for (int j = 0; j < count; ++j) std::copy_n(&matrix(0, first + j), rows, copy.data() + j * rows);
  return copy;
}

}  // namespace

LinearResponse::LinearResponse(const StepProblem& problem, const Collocation& rule) {
  const Eigen::MatrixXd solution = IntegralEquations(problem, rule).Solve();
  const int players = static_cast<int>(problem.players.size());
  const int rows = kFields * rule.nodes() * players;
  to_inputs = CopyColumns(solution, rows, 0, kInputs * players);
  to_forcing = CopyColumns(solution, rows, kInputs * players, rows);
  for (int k = 0; k < players; ++k) {
    tail = std::max(tail, rule.Tail(1.0, &solution((kFields * k + 1) * rule.nodes(), kInputs * k + kStartV)));
  }
}

}  // namespace mirrorlab::model
