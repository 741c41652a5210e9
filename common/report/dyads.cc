#include "common/report/dyads.h"

#include <algorithm>

namespace mirrorlab::report {

void Dyads::Add(const trials::AnalyzedTrial& analyzed) {
  auto dyad = std::ranges::find_if(dyads_, [&trial = analyzed.trial](const Dyad& known) {
    // Two labs may use one name for two pairs. A simulation belongs to no lab.
    return known.name == trial.dyad && (known.lab_id == trial.lab_id || trial.origin == store::TrialOrigin::kSimulated);
  });
  if (dyad == dyads_.end()) {
    if (dyads_.size() == kMostDyads) {
      ++left_out_;
      return;
    }
    dyad = dyads_.insert(dyad, {.name = analyzed.trial.dyad, .lab_id = analyzed.trial.lab_id});
  }
  const analysis::Measurement& measurement = analyzed.measurement;
  const Players players = PlayersOf(analyzed);
  Group& group = dyad->groups[players];
  for (const analysis::Metric& metric : measurement.metrics) {
    if (metric.value) group.values[metric.name].push_back(*metric.value);
  }
  if (++group.trials > kMostDistributions) return;

  if (measurement.phase) {
    const analysis::Distribution phases = analysis::PhaseDistribution(*measurement.phase);
    group.phase_densities.push_back(analysis::PhaseDensity(phases));
    group.phases.push_back(phases.Thinned(kThinnedValues));
  }
  for (size_t player = 0; player < measurement.velocities.size(); ++player) {
    if (measurement.velocities[player].empty()) continue;
    dyad->profiles.push_back({measurement.velocities[player].Thinned(kThinnedValues), player, false, players});
    const analysis::OwnSignature& own = analyzed.signatures[player];
    if (!own.velocities) continue;
    const Profile signature{own.velocities->Thinned(kThinnedValues), player, true, players};
    const auto same = [&](const Profile& other) {
      return other.signature && other.player == player && other.velocities.sorted() == signature.velocities.sorted();
    };
    if (std::ranges::none_of(dyad->profiles, same)) dyad->profiles.push_back(signature);
  }
}

}  // namespace mirrorlab::report
