#pragma once

#include "common/model/play.h"

namespace mirrorlab::display {

/// A display is told nothing of a hidden seat, yet draws virtual players that follow it. This finds states for such
/// seats that would explain the server's latest step, so that running ahead goes on as that step went.
class Unseen {
 public:
  explicit Unseen(const model::Game& game);

  /// Fills in the hidden seats of the server's next boundary.
  void Fill(model::Boundary& boundary);

 private:
  /// Changes the hidden seats of `last_` so that its step ends at `next`.
  void Explain(const model::Boundary& next);

  model::Play play_;
  std::vector<int> players_;
  std::vector<int> followed_;  ///< The hidden seats that those see.
  model::Boundary last_{-1, {}};
};

}  // namespace mirrorlab::display
