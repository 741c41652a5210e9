#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "common/model/fast_path.h"
#include "common/model/instruction_set.h"
#include "common/model/step_problem.h"
#include "common/model/sturdy_path.h"

namespace mirrorlab::model {

/// Solves the steps of step_problem.h, each by the cheapest method whose error estimate passes. The result depends
/// on the step's inputs alone. One thread at a time.
class StepSolver {
 public:
  enum class Method { kFailed, kFastCoarse, kFastFine, kSturdy };

  /// The sturdy path gives up on a step after this much work for each player: a few tenths of a second.
  static constexpr int64_t kMostWorkEach = 5'000'000'000;

  /// @pre `instructions` is one of AvailableInstructionSets().
  explicit StepSolver(StepProblem problem, InstructionSet instructions = AvailableInstructionSets().back());
  StepSolver(const StepSolver&) = delete;

  /// Takes an input for each player. Only the sturdy path allocates.
  [[nodiscard]] Method Solve(std::span<const StepInput> inputs, Need need, int64_t most_work_each = kMostWorkEach);

  /// @pre The last Solve did not fail.
  [[nodiscard]] Motion End(int player) const { return ends_[player]; }
  /// @pre The last Solve was for the whole step, and did not fail.
  [[nodiscard]] Motion At(int player, double since_s) const;

  /// The cost of all steps so far, counted and not timed, in units of one multiplication of the fast path.
  [[nodiscard]] int64_t work() const { return coarse_.work() + fine_.work() + sturdy_.work(); }

 private:
  StepProblem problem_;
  FastPath coarse_;
  FastPath fine_;
  SturdyPath sturdy_;
  Method method_ = Method::kFailed;
  std::vector<Motion> starts_;
  std::vector<Motion> ends_;
};

}  // namespace mirrorlab::model
