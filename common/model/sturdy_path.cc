#include "common/model/sturdy_path.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "common/model/newton.h"

namespace mirrorlab::model {
namespace {

/// A piece is halved unless Collocation::Tail of v <= this (1 + |v|). Its error is some fifty times smaller.
constexpr double kPieceTolerance = 1e-7;
/// Of all players together. Each takes 10 kB while it is solved.
constexpr size_t kMostPieces = 20'000;

/// How fast the quickest mode grows or decays, in 1/s.
double FastestRate(const StepProblem& problem, std::span<const StepInput> inputs) {
  double fastest = 0.0;
  for (size_t k = 0; k < inputs.size(); ++k) {
    const OptimalPlayer& player = problem.players[k];
    const auto [x, v] = inputs[k].start;
    const double damping = 3 * player.alpha * v * v + player.beta * x * x - player.gamma;
    // Linked players close the gap between their velocities from both sides.
    const double tracking = player.theta_sigma + (problem.links[k].empty() ? 1 : 2) * player.theta_v;
    fastest = std::max(fastest, std::sqrt(tracking / player.eta + damping * damping + std::abs(player.omega_squared)));
  }
  return fastest;
}

/// Cuts for layers like exp(-rate t) at both ends. The tail of a piece grows as its length to the 7th power, so at
/// a distance d from the end it can be exp(rate d/7) times longer.
std::vector<double> GradedCuts(double period_s, double rate_per_s) {
  const double half = std::min(rate_per_s * period_s / 2, 1e9);
  std::vector<double> cuts_s{0.0};
  for (double d = 0.8; d < half; d += 0.8 * std::exp(d / 7)) cuts_s.push_back(d / half * period_s / 2);
  const size_t first_half = cuts_s.size();
  if (half > 0.4) cuts_s.push_back(period_s / 2);
  for (size_t j = first_half; j-- > 0;) cuts_s.push_back(period_s - cuts_s[j]);
  return cuts_s;
}

PiecewiseStep FirstGuess(const StepProblem& problem, std::span<const StepInput> inputs) {
  PiecewiseStep step{GradedCuts(problem.period_s, FastestRate(problem, inputs)), {}};
  for (const StepInput& input : inputs) {
    Piece still;
    still.start = {input.start.x, input.start.v_per_s, 0.0, 0.0};
    for (int row = 0; row < still.nodes.size(); ++row) still.nodes[row] = still.start[row / Piece::kNodes];
    step.players.emplace_back(step.cuts_s.size() - 1, still);
  }
  return step;
}

Piece HalfOf(const Piece& whole, double from) {
  Piece half;
  for (int field = 0; field < 4; ++field) {
    half.start[field] = whole.Interpolate(field, from);
    for (int i = 0; i < Piece::kNodes; ++i)
      half.at(field, i) = whole.Interpolate(field, from + Piece::Rule().node(i) / 2);
  }
  return half;
}

/// Halves the pieces that are too long. False if there were none.
bool Refine(PiecewiseStep& step, double tolerance) {
  PiecewiseStep finer{{0.0}, std::vector<Pieces>(step.players.size())};
  for (size_t j = 0; j + 1 < step.cuts_s.size(); ++j) {
    const bool too_long = std::ranges::any_of(step.players, [&](const Pieces& pieces) {
      const double v = pieces[j].start[Piece::kV];
      return Piece::Rule().Tail(v, &pieces[j].nodes[Piece::kV * Piece::kNodes]) > tolerance * (1 + std::abs(v));
    });
    if (too_long) finer.cuts_s.push_back((step.cuts_s[j] + step.cuts_s[j + 1]) / 2);
    finer.cuts_s.push_back(step.cuts_s[j + 1]);
    for (size_t k = 0; k < step.players.size(); ++k) {
      const Piece& piece = step.players[k][j];
      finer.players[k].push_back(too_long ? HalfOf(piece, 0.0) : piece);
      if (too_long) finer.players[k].push_back(HalfOf(piece, 0.5));
    }
  }
  const bool refined = finer.cuts_s.size() > step.cuts_s.size();
  step = std::move(finer);
  return refined;
}

/// Solves the problem with its cubic terms multiplied by `strength`.
bool SolveAtStrength(StepProblem problem, double strength, std::span<const StepInput> inputs, PiecewiseStep& step,
                     int64_t& work_left) {
  for (OptimalPlayer& player : problem.players) {
    player.alpha *= strength;
    player.beta *= strength;
  }
  const double tolerance = strength < 1.0 ? 1e-4 : kPieceTolerance;  // On the way, a solution is only a guess.
  do {
    if (step.cuts_s.size() * inputs.size() > kMostPieces) return false;
    if (!SolveByNewton(problem, inputs, step, work_left)) return false;
  } while (Refine(step, tolerance));
  return true;
}

}  // namespace

SturdyPath::SturdyPath(const StepProblem& problem) : problem_(problem), step_(std::make_unique<PiecewiseStep>()) {}
SturdyPath::~SturdyPath() = default;

bool SturdyPath::Solve(std::span<const StepInput> inputs, int64_t most_work) {
  *step_ = FirstGuess(problem_, inputs);
  int64_t work_left = most_work;
  double reached = 0.0;
  for (double stride = 1.0; reached < 1.0 && work_left > 0 && stride > std::max(1e-12, 1e-4 * reached);) {
    const double strength = std::min(1.0, reached + stride);
    PiecewiseStep attempt = *step_;
    if (SolveAtStrength(problem_, strength, inputs, attempt, work_left)) {
      *step_ = std::move(attempt);
      reached = strength;
      stride *= 2;
    } else {
      stride = (strength - reached) / 8;
    }
  }
  work_ += most_work - work_left;
  return reached == 1.0;
}

Motion SturdyPath::At(int player, double fraction) const {
  const std::vector<double>& cuts_s = step_->cuts_s;
  const double t_s = fraction * problem_.period_s;
  const auto end = std::upper_bound(cuts_s.begin() + 1, cuts_s.end() - 1, t_s);
  const Piece& piece = step_->players[player][end - cuts_s.begin() - 1];
  const double within = (t_s - end[-1]) / (*end - end[-1]);
  return {piece.Interpolate(Piece::kX, within), piece.Interpolate(Piece::kV, within)};
}

}  // namespace mirrorlab::model
