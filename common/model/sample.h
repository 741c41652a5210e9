#pragma once

#include <cstdint>

namespace mirrorlab::model {

/// A human's position, as a fraction of the track, at a trial time.
struct Sample {
  int64_t t_ns = 0;
  double x = 0.0;  ///< Means nothing while lost.
  bool lost = false;
  bool operator==(const Sample&) const = default;
};

}  // namespace mirrorlab::model
