#include "common/model/optimal_law.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <string>
#include <utility>

#include "common/base/errors.h"
#include "common/base/units.h"
#include "common/model/law.h"
#include "common/model/parameters.h"
#include "common/model/step_solver.h"

namespace mirrorlab::model {
namespace {

/// Below this, rounding alone, multiplied by 1/eta, would exceed the solver's tolerance.
constexpr double kSmallestEta = 1e-12;
constexpr double kWeightSumTolerance = 1e-6;

StepProblem ProblemOf(const Game& game, const std::vector<int>& seats) {
  StepProblem problem{ToSeconds(game.period_ns), {}, {}};
  for (const int index : seats) {
    const Seat& seat = game.seats[index];
    OptimalPlayer& player = problem.players.emplace_back(ReadOptimalPlayer(seat.player.value_or(Player{})));
    if (seat.sees.empty()) player.theta_p = player.theta_v = 0.0;  // There is no r to follow.
    std::vector<Link>& links = problem.links.emplace_back();
    for (const int seen : seat.sees) {
      const auto member = std::ranges::lower_bound(seats, seen);
      if (member == seats.end() || *member != seen) continue;
      links.push_back({static_cast<int>(member - seats.begin()), 1.0 / static_cast<double>(seat.sees.size())});
    }
  }
  return problem;
}

class OptimalMover final : public Mover {
 public:
  /// @pre `seats` is sorted.
  OptimalMover(const Game& game, std::vector<int> seats)
      : period_ns_(game.period_ns),
        period_s_(ToSeconds(game.period_ns)),
        seats_(std::move(seats)),
        solver_(ProblemOf(game, seats_)),
        inputs_(seats_.size()) {
    for (const int index : seats_) {
      const Seat& seat = game.seats[index];
      Member& member = members_.emplace_back();
      member.signature = seat.signature.get();
      member.share = 1.0 / std::max(1.0, static_cast<double>(seat.sees.size()));
      for (const int seen : seat.sees) {
        if (!std::ranges::binary_search(seats_, seen)) member.outsiders.push_back(seen);
      }
    }
  }

  [[nodiscard]] std::span<const int> seats() const override { return seats_; }

  void Step(const Boundary& from, std::span<SeatState> to) override {
    Solve(from, Need::kEnd);
    for (int k = 0; k < std::ssize(seats_); ++k) to[seats_[k]] = {solver_.End(k).x, solver_.End(k).v_per_s};
  }

  void Trace(const Boundary& from) override { Solve(from, Need::kWholeStep); }

  [[nodiscard]] SeatState Within(int member, double since_s) const override {
    const Motion motion = solver_.At(member, since_s);
    return {motion.x, motion.v_per_s};
  }

  int64_t Work(const Boundary& from, int64_t limit) override {
    FillInputs(from);
    const int64_t before = solver_.work();
    const bool failed = solver_.Solve(inputs_, Need::kEnd, limit / std::ssize(seats_)) == StepSolver::Method::kFailed;
    return failed ? limit + 1 : solver_.work() - before;
  }

 private:
  struct Member {
    const Signature* signature = nullptr;
    double share = 0.0;          ///< Of each seat seen, in the means r and r_v.
    std::vector<int> outsiders;  ///< Seats seen that are known only by their state at the boundary.
  };

  void FillInputs(const Boundary& from) {
    const double end_s = ToSeconds((from.step + 1) * period_ns_);
    const bool follows_on = from.step == next_step_;
    for (size_t k = 0; k < members_.size(); ++k) {
      const Member& member = members_[k];
      StepInput& input = inputs_[k];
      input.start = {from.seats[seats_[k]].x, from.seats[seats_[k]].v_per_s};
      double r = 0.0;
      double r_v = 0.0;
      for (const int seen : member.outsiders) {
        r += from.seats[seen].x;
        r_v += from.seats[seen].v_per_s;
      }
      input.r_end = member.share * (r + r_v * period_s_);
      input.r_v_per_s = member.share * r_v;
      input.sigma_start_per_s =
          follows_on ? input.sigma_end_per_s : member.signature->At(ToSeconds(from.step * period_ns_));
      input.sigma_end_per_s = member.signature->At(end_s);
    }
    next_step_ = from.step + 1;
  }

  void Solve(const Boundary& from, Need need) {
    FillInputs(from);
    if (solver_.Solve(inputs_, need) != StepSolver::Method::kFailed) return;
    const StepInput& input = inputs_.front();
    Fail(
        "seat {}: the step at {} s cannot be solved to its tolerance (x = {:.4g}, v = {:.4g}, r = {:.4g}, r_v = "
        "{:.4g}, "
        "sigma = {:.4g}); check that positions are fractions of the track, or raise eta or shorten the period",
        seats_.front() + 1, ToSeconds(from.step * period_ns_), input.start.x, input.start.v_per_s, input.r_end,
        input.r_v_per_s, input.sigma_start_per_s);
  }

  int64_t period_ns_;
  double period_s_;
  std::vector<int> seats_;
  std::vector<Member> members_;
  StepSolver solver_;
  std::vector<StepInput> inputs_;
  int64_t next_step_ = -1;  ///< The step at whose start sigma is already known.
};

std::vector<std::unique_ptr<Mover>> MakeOptimalMovers(const Game& game, const std::vector<int>& seats) {
  std::vector<int> parent(game.seats.size());  // Union-find, over the links in either direction.
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](int seat) {
    while (parent[seat] != seat) seat = parent[seat] = parent[parent[seat]];
    return seat;
  };
  for (const int seat : seats) {
    for (const int seen : game.seats[seat].sees) {
      if (std::ranges::binary_search(seats, seen)) parent[root(seen)] = root(seat);
    }
  }
  std::map<int, std::vector<int>> groups;
  for (const int seat : seats) groups[root(seat)].push_back(seat);
  std::vector<std::unique_ptr<Mover>> movers;
  movers.reserve(groups.size());
  for (auto& group : groups) movers.push_back(std::make_unique<OptimalMover>(game, std::move(group.second)));
  return movers;
}

Preset DyadPreset(int number, const Weights& first, const Weights& second) {
  return {fmt::format("dyad{}", number),
          16 * kMillisecondNs,
          {PaperPlayer(first), PaperPlayer(second)},
          fmt::format("Two optimal players with the weights of the paper's dyad {}", number)};
}

std::vector<Preset> OptimalPresets() {
  return {
      {"improviser",
       40 * kMillisecondNs,
       {PaperPlayer({0.2, 0.4, 0.4})},
       "The paper's optimal player, which both leads and follows"},
      // Zhai et al., arXiv 1509.05881.
      {"follower", 30 * kMillisecondNs, {PaperPlayer({0.9, 0.1, 0.0})}, "An optimal player that mostly follows"},
      {"leader",
       30 * kMillisecondNs,
       {PaperPlayer({0.1, 0.9, 0.0})},
       "An optimal player that mostly plays its signature"},
      // The table of weights in the paper's supporting text.
      DyadPreset(1, {0.10, 0.30, 0.60}, {0.10, 0.55, 0.35}),
      DyadPreset(2, {0.10, 0.35, 0.55}, {0.12, 0.45, 0.43}),
      DyadPreset(3, {0.15, 0.30, 0.55}, {0.10, 0.35, 0.55}),
      DyadPreset(4, {0.31, 0.38, 0.31}, {0.31, 0.38, 0.31}),
      DyadPreset(5, {0.72, 0.22, 0.06}, {0.72, 0.22, 0.06}),
      DyadPreset(6, {0.10, 0.60, 0.30}, {0.10, 0.28, 0.62}),
      DyadPreset(7, {0.10, 0.30, 0.60}, {0.10, 0.35, 0.55}),
      DyadPreset(8, {0.10, 0.28, 0.62}, {0.10, 0.30, 0.60}),
  };
}

}  // namespace

/// The paper's player. Those that see each other, directly or not, are one coupled problem.
Law OptimalLaw() {
  return {"optimal", true, OptimalPresets(), [](const Player& player) { ReadOptimalPlayer(player); },
          &MakeOptimalMovers};
}

OptimalPlayer ReadOptimalPlayer(const Player& player) {
  Parameters unread(player);
  OptimalPlayer read{unread.Take("theta_p", 0, 1), unread.Take("theta_sigma", 0, 1), unread.Take("theta_v", 0, 1),
                     unread.Take("eta", kSmallestEta, kLargestParameter)};
  if (const double sum = read.theta_p + read.theta_sigma + read.theta_v; std::abs(sum - 1) > kWeightSumTolerance) {
    Refuse("the weights {}, {} and {} sum to {:.9g}, but must sum to 1", read.theta_p, read.theta_sigma, read.theta_v,
           sum);
  }
  if (player.parameters.contains("a") || player.parameters.contains("b")) {
    read.alpha = read.beta = 0.0;
    read.gamma = -unread.Take("a", -kLargestParameter, kLargestParameter);
    read.omega_squared = unread.Take("b", -kLargestParameter, kLargestParameter);
  } else {
    read.alpha = unread.Take("alpha", 0, kLargestParameter);
    read.beta = unread.Take("beta", 0, kLargestParameter);
    read.gamma = unread.Take("gamma", -kLargestParameter, kLargestParameter);
    read.omega_squared = std::pow(unread.Take("omega", 0, std::sqrt(kLargestParameter)), 2);
  }
  unread.RefuseTheRest();
  return read;
}

}  // namespace mirrorlab::model
