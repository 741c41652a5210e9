#include "common/experiments/recorded_hand.h"

#include <utility>

#include "common/exchange/inputs.h"

namespace mirrorlab::experiments {

RecordedHand::RecordedHand(std::vector<double> t_s, std::vector<double> values, double range)
    : t_s_(std::move(t_s)), x_(std::move(values)) {
  size_t kept = 0;  // Never ahead of the sample being read, so the columns can be rewritten in place.
  exchange::ForEachSample(t_s_, x_, range, [&](const model::Sample& sample, double raw) {
    t_s_[kept] = ToSeconds(sample.t_ns);
    x_[kept++] = sample.lost ? raw : sample.x;
  });
  t_s_.resize(kept);
  x_.resize(kept);
}

std::vector<model::Sample> RecordedHand::Samples() const {
  std::vector<model::Sample> samples(size());
  for (size_t i = 0; i < size(); ++i) samples[i] = (*this)[i];
  return samples;
}

}  // namespace mirrorlab::experiments
