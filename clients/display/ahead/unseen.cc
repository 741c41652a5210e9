#include "clients/display/ahead/unseen.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <stdexcept>

#include "common/base/units.h"

namespace mirrorlab::display {

Unseen::Unseen(const model::Game& game) : play_(game) {
  for (int i = 0; i < std::ssize(game.seats); ++i) {
    if (!game.seats[i].player) continue;
    players_.push_back(i);
    for (const int seen : game.seats[i].sees) {
      if (game.seats[seen].hidden && std::ranges::count(followed_, seen) == 0) followed_.push_back(seen);
    }
  }
}

void Unseen::Fill(model::Boundary& boundary) {
  if (followed_.empty()) return;
  if (last_.step >= 0) {
    if (boundary.step == last_.step + 1) Explain(boundary);
    for (const int seat : followed_) boundary.seats[seat] = model::Coast(last_.seats[seat], play_.game().period_ns);
  }
  last_ = boundary;
}

void Unseen::Explain(const model::Boundary& next) try {
  constexpr double kNudge = 1e-4;
  constexpr double kCaution = 1e-3;  // What the step says little about stays as it was.
  constexpr double kFastestPerS = 5;
  const double period_s = ToSeconds(play_.game().period_ns);
  const auto miss = [&](const model::Boundary& from) {
    play_.Resume(from);
    Eigen::VectorXd misses_per_s(2 * players_.size());
    for (Eigen::Index i = 0; const int seat : players_) {
      const model::SeatState end = play_.Within(seat, period_s);
      misses_per_s[i++] = (end.x - next.seats[seat].x) / period_s;
      misses_per_s[i++] = end.v_per_s - next.seats[seat].v_per_s;
    }
    return misses_per_s;
  };
  // One damped Gauss-Newton step, since a step's end is nearly linear in what the players follow.
  const Eigen::VectorXd now = miss(last_);
  Eigen::MatrixXd slopes(now.size(), 2 * followed_.size());
  for (Eigen::Index column = 0; const int seat : followed_) {
    for (const auto part : {&model::SeatState::x, &model::SeatState::v_per_s}) {
      model::Boundary nudged = last_;
      nudged.seats[seat].*part += kNudge;
      slopes.col(column++) = (miss(nudged) - now) / kNudge;
    }
  }
  Eigen::MatrixXd normal = slopes.transpose() * slopes;
  normal.diagonal().array() += kCaution * kCaution;
  const Eigen::VectorXd change = normal.ldlt().solve(-slopes.transpose() * now);
  if (!change.allFinite()) return;
  for (Eigen::Index i = 0; const int seat : followed_) {
    model::SeatState& state = last_.seats[seat];
    state.x = std::clamp(state.x + change[i++], -1.0, 1.0);
    state.v_per_s = std::clamp(state.v_per_s + change[i++], -kFastestPerS, kFastestPerS);
  }
} catch (const std::runtime_error&) {
  // A step that cannot be solved explains nothing, and the earlier guess stands.
}

}  // namespace mirrorlab::display
