#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include "common/base/units.h"
#include "common/model/sample.h"

namespace mirrorlab::experiments {

/// A human's samples, kept in the columns that they were read into. For hours of them, filling a second array would
/// take longer than the simulation.
class RecordedHand {
 public:
  /// `values` are in a unit in which the track is `range` long, and NaN where lost. @pre They are not empty.
  /// @throws std::invalid_argument as exchange::ForEachSample does.
  RecordedHand(std::vector<double> t_s, std::vector<double> values, double range);

  [[nodiscard]] size_t size() const { return t_s_.size(); }
  [[nodiscard]] model::Sample operator[](size_t index) const {
    const bool lost = std::isnan(x_[index]);
    return {ToNanoseconds(t_s_[index]), lost ? 0.0 : x_[index], lost};
  }
  [[nodiscard]] int64_t end_ns() const { return ToNanoseconds(t_s_.back()); }
  [[nodiscard]] std::vector<model::Sample> Samples() const;

 private:
  std::vector<double> t_s_;
  std::vector<double> x_;
};

}  // namespace mirrorlab::experiments
