#include "common/model/step_solver.h"

#include <utility>

namespace mirrorlab::model {

StepSolver::StepSolver(StepProblem problem, InstructionSet instructions)
    : problem_(std::move(problem)),
      coarse_(problem_, Collocation::kCoarseNodes, instructions),
      fine_(problem_, Collocation::kFineNodes, instructions),
      sturdy_(problem_),
      starts_(problem_.players.size()),
      ends_(problem_.players.size()) {}

StepSolver::Method StepSolver::Solve(std::span<const StepInput> inputs, Need need, int64_t most_work_each) {
  using enum FastPath::Outcome;
  if (need == Need::kWholeStep) {
    for (size_t k = 0; k < inputs.size(); ++k) starts_[k] = inputs[k].start;
  }
  const FastPath::Outcome outcome = coarse_.Solve(inputs, need, ends_);
  if (outcome == kSolved) return method_ = Method::kFastCoarse;
  if (outcome == kTooFewNodes && fine_.Solve(inputs, need, ends_) == kSolved) return method_ = Method::kFastFine;
  if (!sturdy_.Solve(inputs, most_work_each * std::ssize(inputs))) return method_ = Method::kFailed;
  for (int k = 0; k < std::ssize(inputs); ++k) ends_[k] = sturdy_.At(k, 1.0);
  return method_ = Method::kSturdy;
}

Motion StepSolver::At(int player, double since_s) const {
  const double fraction = since_s / problem_.period_s;
  if (method_ == Method::kSturdy) return sturdy_.At(player, fraction);
  return (method_ == Method::kFastCoarse ? coarse_ : fine_).At(player, starts_[player], fraction);
}

}  // namespace mirrorlab::model
