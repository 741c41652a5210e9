#pragma once

#include "common/collect/source.h"

namespace mirrorlab::collect {

/// What became of one source's trials.
struct Outcome {
  std::string source;
  int added = 0;
  int updated = 0;  ///< The source had more of them, or had changed them.
  int unchanged = 0;
  int kept = 0;       ///< They differ, and the copy that was here stands, having at least as much.
  int withheld = 0;   ///< They would bring back something that was erased.
  std::string error;  ///< Why it was not collected to its end.
};

struct Summary {
  std::vector<Outcome> sources;
  store::ErasureCounts erased;
};

/// Applies every source's erasures to `central`, and then copies what it lacks. It commits every few trials, each
/// whole, so it can be interrupted and repeated. A source that fails does not hold up the others.
/// `stop` is asked between trials.
Summary Collect(store::Writer& central, const std::vector<std::unique_ptr<Source>>& sources,
                const std::function<bool()>& stop);

}  // namespace mirrorlab::collect
