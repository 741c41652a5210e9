#pragma once

#include "common/base/units.h"
#include "common/model/sample.h"
#include "mirrorlab/v1/station_service.pb.h"

/// Samples on the wire, and their limits.
namespace mirrorlab::net {

/// A position further than this from the centre, in tracks, comes from a wrong range and not from a hand.
inline constexpr double kFarthestX = 10.0;

inline constexpr int64_t kMostSamplesPerSecond = 2000;

/// How many samples a seat may have sent by a trial time: the limit on average, with a second in hand.
constexpr int64_t SampleAllowance(int64_t t_ns) { return (t_ns + kSecondNs) / (kSecondNs / kMostSamplesPerSecond); }

inline model::Sample FromWire(const v1::Sample& sample) { return {sample.t_ns(), sample.x(), !sample.has_x()}; }

inline void ToWire(const model::Sample& sample, v1::Sample& out) {
  out.set_t_ns(sample.t_ns);
  if (!sample.lost) out.set_x(sample.x);
}

}  // namespace mirrorlab::net
