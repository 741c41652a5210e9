#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "common/model/collocation.h"
#include "common/model/step_problem.h"

namespace mirrorlab::model {

/// Doubles that start on a cache line, as the widest vector loads want them.
class AlignedDoubles {
 public:
  explicit AlignedDoubles(size_t count = 0) : lines_((count + 7) / 8) {}
  double* data() { return reinterpret_cast<double*>(lines_.data()); }
  [[nodiscard]] const double* data() const { return reinterpret_cast<const double*>(lines_.data()); }

 private:
  struct alignas(64) Line {
    std::array<double, 8> values;
  };
  std::vector<Line> lines_;
};

/// The step problem without its cubic terms, solved once for every possible input. Both matrices are column-major,
/// and their rows are x, v and u at the nodes, player after player.
struct LinearResponse {
  static constexpr int kFields = 3;  ///< x, v and u. No cubic term needs p.
  /// A player's inputs. The pull is theta_sigma sigma + theta_v r_v, at the step's two ends.
  enum Input { kStartX, kStartV, kTarget, kPullStart, kPullEnd, kInputs };

  /// @pre The problem has one or two players.
  LinearResponse(const StepProblem& problem, const Collocation& rule);

  AlignedDoubles to_inputs;   ///< A column for each player's each input.
  AlignedDoubles to_forcing;  ///< A column for a term added to each player's v', p' and u' at each node.
  double tail = 0.0;          ///< Collocation::Tail of v after a unit of starting velocity, at its worst.
};

}  // namespace mirrorlab::model
