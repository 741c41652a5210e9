#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "common/model/piecewise.h"
#include "common/model/step_problem.h"

namespace mirrorlab::model {

/// All players' motion over one step, cut into the same pieces.
struct PiecewiseStep {
  std::vector<double> cuts_s;  ///< From 0 to T.
  std::vector<Pieces> players;
};

/// Newton's method on the collocation equations, from the guess in `step`. Each player's own equations are solved
/// directly, and the links between them by GMRES, so that an iteration costs in proportion to players and links.
/// Takes what it spends from `work_left`. False if it does not converge, or the work runs out.
bool SolveByNewton(const StepProblem& problem, std::span<const StepInput> inputs, PiecewiseStep& step,
                   int64_t& work_left);

}  // namespace mirrorlab::model
