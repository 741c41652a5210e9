#include "common/report/profile_set.h"

#include <fmt/core.h>

namespace mirrorlab::report {

std::string ProfileSet::Add(const trials::AnalyzedTrial& analyzed) {
  const analysis::Measurement& measurement = analyzed.measurement;
  if (measurement.positions.empty()) return measurement.metrics.front().reason;
  std::string left_out;
  for (size_t player = 0; player < analyzed.seats.size(); ++player) {
    const int seat = analyzed.seats[player];
    if (const std::string reason = analysis::WhyNoSignature(measurement.positions[player]); !reason.empty()) {
      left_out = fmt::format("seat {} is {}", seat, reason);
      continue;
    }
    names.push_back(analyzed.seats.size() == 1 ? analyzed.trial.id : fmt::format("{}:{}", analyzed.trial.id, seat));
    participants.push_back(analyzed.trial.seats[seat - 1].participant);
    velocities.push_back(measurement.velocities[player]);
  }
  return left_out;
}

}  // namespace mirrorlab::report
