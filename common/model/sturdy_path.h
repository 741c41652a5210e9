#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "common/model/step_problem.h"

namespace mirrorlab::model {

struct PiecewiseStep;

/// Solves stiff or strongly nonlinear steps: Newton's method on pieces that are graded towards the step's ends and
/// halved until each resolves v. Where Newton's method fails, the cubic terms are switched on little by little.
class SturdyPath {
 public:
  /// `problem` must outlive this object.
  explicit SturdyPath(const StepProblem& problem);
  ~SturdyPath();

  /// False if the tolerance was not met within `most_work`.
  [[nodiscard]] bool Solve(std::span<const StepInput> inputs, int64_t most_work);

  /// A player's state at a fraction of the step that was last solved.
  [[nodiscard]] Motion At(int player, double fraction) const;

  /// All spent so far, in the unit of FastPath::work.
  [[nodiscard]] int64_t work() const { return work_; }

 private:
  const StepProblem& problem_;
  std::unique_ptr<PiecewiseStep> step_;
  int64_t work_ = 0;
};

}  // namespace mirrorlab::model
