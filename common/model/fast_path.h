#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "common/model/collocation.h"
#include "common/model/instruction_set.h"
#include "common/model/linear_response.h"
#include "common/model/step_problem.h"

namespace mirrorlab::model {

/// Solves a step as one polynomial: the linear part is inverted once, and the cubic terms are iterated. One or two
/// players are inverted together. A larger group is swept player by player, with its links among the iterated terms.
/// Every step starts from its linear solution, so no step depends on what was solved before.
class FastPath {
 public:
  enum class Outcome { kSolved, kTooFewNodes, kDiverged };

  /// `problem` must outlive this object.
  FastPath(const StepProblem& problem, int nodes, InstructionSet instructions);

  /// Fills `ends`, which mean nothing unless the outcome is kSolved. Allocates nothing.
  Outcome Solve(std::span<const StepInput> inputs, Need need, std::span<Motion> ends) {
    return kernel_(*this, inputs.data(), need, ends.data());
  }

  /// A player's state at a fraction of the step that was last solved, from `start`.
  [[nodiscard]] Motion At(int player, Motion start, double fraction) const;

  /// The multiplications made so far, roughly.
  [[nodiscard]] int64_t work() const { return work_; }

 private:
  template <int kLanes, int kNodes>
  friend struct FastKernel;
  using Kernel = Outcome (*)(FastPath&, const StepInput*, Need, Motion*);

  const StepProblem& problem_;
  const Collocation& rule_;
  Kernel kernel_;
  std::vector<LinearResponse> responses_;  ///< In a group, equal players share one, which keeps them in the cache.
  std::vector<int> response_of_player_;
  double response_tail_ = 0.0;
  AlignedDoubles summary_;   ///< 4 by (nodes + 1): from v at the points to its integral, its end and its tail.
  AlignedDoubles linear_;    ///< A group's x, v and u without the iterated terms.
  AlignedDoubles solution_;  ///< x, v and u at the nodes, player after player.
  int64_t work_ = 0;
};

}  // namespace mirrorlab::model
