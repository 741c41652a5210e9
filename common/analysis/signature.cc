#include "common/analysis/signature.h"

#include <string>
#include <utility>
#include <vector>

#include "common/analysis/resample.h"
#include "common/analysis/velocity.h"
#include "common/base/errors.h"

namespace mirrorlab::analysis {

model::Signature SignatureOf(std::span<const model::Sample> solo) {
  const Series positions = Resample(solo);
  const std::string reason = WhyNoSignature(positions);
  if (!reason.empty()) Refuse("this solo makes no signature, being {}", reason);

  Series velocity = Velocity(positions);
  std::vector<double> t_s(velocity.size());
  for (size_t i = 0; i < velocity.size(); ++i) {
    t_s[i] = ToSeconds(static_cast<int64_t>(i) * kIntervalNs);
    if (!velocity.tracked[i]) velocity.values[i] = 0.0;
  }
  return {std::move(t_s), std::move(velocity.values)};
}

}  // namespace mirrorlab::analysis
