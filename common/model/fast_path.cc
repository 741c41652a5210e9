#include "common/model/fast_path.h"

#include <algorithm>

#include "common/model/fast_kernel.h"

namespace mirrorlab::model {
namespace {

template <int kNodes, int kPlayers>
FastPath::Outcome SolvePortably(FastPath& path, const StepInput* inputs, Need need, Motion* ends) {
  return FastKernel<2, kNodes>::template Solve<kPlayers>(path, inputs, need, ends);
}

#ifdef __x86_64__
template <int kNodes, int kPlayers>
[[gnu::target("avx2,fma")]] FastPath::Outcome SolveWithAvx2(FastPath& path, const StepInput* inputs, Need need,
                                                            Motion* ends) {
  return FastKernel<4, kNodes>::template Solve<kPlayers>(path, inputs, need, ends);
}

template <int kNodes, int kPlayers>
[[gnu::target("avx512f,fma")]] FastPath::Outcome SolveWithAvx512(FastPath& path, const StepInput* inputs, Need need,
                                                                 Motion* ends) {
  return FastKernel<8, kNodes>::template Solve<kPlayers>(path, inputs, need, ends);
}
#endif

template <int kNodes, int kPlayers>
auto KernelFor([[maybe_unused]] InstructionSet instructions) {
#ifdef __x86_64__
  if (instructions == InstructionSet::kAvx512) return &SolveWithAvx512<kNodes, kPlayers>;
  if (instructions == InstructionSet::kAvx2) return &SolveWithAvx2<kNodes, kPlayers>;
#endif
  return &SolvePortably<kNodes, kPlayers>;
}

template <int kNodes>
auto ChooseKernel(size_t players, InstructionSet instructions) {
  if (players == 1) return KernelFor<kNodes, 1>(instructions);
  return players == 2 ? KernelFor<kNodes, 2>(instructions) : KernelFor<kNodes, 0>(instructions);
}

}  // namespace

FastPath::FastPath(const StepProblem& problem, int nodes, InstructionSet instructions)
    : problem_(problem),
      rule_(Collocation::Of(nodes)),
      kernel_(nodes == Collocation::kCoarseNodes
                  ? ChooseKernel<Collocation::kCoarseNodes>(problem.players.size(), instructions)
                  : ChooseKernel<Collocation::kFineNodes>(problem.players.size(), instructions)),
      summary_(4 * (nodes + 1)),
      solution_(LinearResponse::kFields * nodes * problem.players.size()) {
  if (problem.players.size() <= 2) {
    responses_.emplace_back(problem, rule_);
  } else {
    linear_ = solution_;
    std::vector<OptimalPlayer> kinds;
    for (const OptimalPlayer& player : problem.players) {
      const auto kind = std::ranges::find(kinds, player);
      response_of_player_.push_back(static_cast<int>(kind - kinds.begin()));
      if (kind != kinds.end()) continue;
      kinds.push_back(player);
      responses_.emplace_back(StepProblem{problem.period_s, {player}, {{}}}, rule_);
    }
  }
  for (const LinearResponse& response : responses_) response_tail_ = std::max(response_tail_, response.tail);

  for (int point = 0; point <= nodes; ++point) {
    double* column = summary_.data() + 4 * (point == 0 ? nodes : point - 1);  // The start's column is the last.
    column[0] = point == 0 ? 0.0 : problem.period_s * rule_.weight(point - 1);
    column[1] = rule_.end(point);
    column[2] = rule_.tail(0, point);
    column[3] = rule_.tail(1, point);
  }
}

Motion FastPath::At(int player, Motion start, double fraction) const {
  const double* x = solution_.data() + LinearResponse::kFields * rule_.nodes() * player;
  return {rule_.Interpolate(start.x, x, fraction), rule_.Interpolate(start.v_per_s, x + rule_.nodes(), fraction)};
}

}  // namespace mirrorlab::model
