#include "common/analysis/group.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>
#include <utility>

#include "common/analysis/correspondence.h"

namespace mirrorlab::analysis {
namespace {

constexpr size_t kFewestTimesTogether = 301;  // 3 s, as for a lag.

void Set(Group& group, std::string_view name, double value) {
  *std::ranges::find(group.metrics, name, &Metric::name) = {std::string(name), value};
}

void ExplainTheRest(Group& group, const std::string& reason) {
  for (Metric& metric : group.metrics) {
    if (!metric.value) metric.reason = reason;
  }
}

double MeanOf(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

// So that one who leaves early does not cut the others short.
void PadWithLostSamples(std::vector<Movement>& movements) {
  int64_t first_ns = std::numeric_limits<int64_t>::max(), last_ns = std::numeric_limits<int64_t>::min();
  for (const Movement& movement : movements) {
    if (movement.empty()) continue;
    first_ns = std::min(first_ns, movement.front().t_ns);
    last_ns = std::max(last_ns, movement.back().t_ns);
  }
  if (first_ns > last_ns) return;
  for (Movement& movement : movements) {
    if (movement.empty() || movement.front().t_ns > first_ns) movement.insert(movement.begin(), {first_ns, 0.0, true});
    if (movement.back().t_ns < last_ns) movement.push_back({last_ns, 0.0, true});
  }
}

std::vector<double> MeasurePairs(Group& group) {
  const Members& members = group.members;
  const size_t size = members.seats.size();
  group.synchrony = group.lag_s = PairMatrix(size, std::vector<std::optional<double>>(size));
  std::vector<double> all;
  for (size_t a = 0; a < size; ++a) {
    for (size_t b = a + 1; b < size; ++b) {
      const Series &first = members.positions[a], &second = members.positions[b];
      size_t together = 0;
      for (size_t i = 0; i < first.size(); ++i) together += first.tracked[i] & second.tracked[i];
      const std::optional<double> synchrony = PairwiseSynchrony(members.phases[a], members.phases[b]);
      if (together < kFewestTimesTogether || !synchrony) continue;
      group.synchrony[a][b] = group.synchrony[b][a] = all.emplace_back(*synchrony);
      if (size > kMostSeatsWithLags) continue;
      const Lag lag = LagBetween(first, second);
      if (!lag.fine_s) continue;
      group.lag_s[a][b] = lag.whole_s;
      group.lag_s[b][a] = 0.0 - lag.whole_s;
    }
  }
  return all;
}

// Independent phases have a strength of about sqrt(pi / 4N), and where q is sound rho is no lower than the pairs' mean.
bool PhasesCancel(const ClusterPhase& cluster, double mean_pairwise) {
  const double independent = std::sqrt(std::numbers::pi / 4 / static_cast<double>(cluster.members.size()));
  return cluster.mean_strength < independent / 2 || cluster.mean_rho < mean_pairwise - 0.05;
}

}  // namespace

Members MembersOf(std::vector<Movement> movements, const std::vector<int>& seats) {
  if (movements.size() > 2) PadWithLostSamples(movements);
  std::vector<Series> positions = ResampleTogether(movements);
  movements.clear();
  Members members;
  for (size_t k = 0; k < positions.size(); ++k) {
    if (const std::string reason = WhyNoSignature(positions[k]); !reason.empty()) {
      members.left_out.push_back(fmt::format("seat {} is {}", seats[k], reason));
      continue;
    }
    members.seats.push_back(seats[k]);
    members.positions.push_back(std::move(positions[k]));
  }
  members.phases = HilbertPhases(members.positions);
  return members;
}

Group UnmeasuredGroup(const std::string& reason) {
  Group group;
  for (const MetricInfo& info : kGroupMetrics) group.metrics.push_back({std::string(info.name), std::nullopt, reason});
  return group;
}

Group MeasureGroup(Members members) {
  const size_t size = members.seats.size();
  if (size < 2) return UnmeasuredGroup(members.left_out.empty() ? "a solo has no second player" : members.left_out[0]);
  Group group = UnmeasuredGroup("too short: synchrony needs 3 s in which every seat has a position");
  group.members = std::move(members);
  for (const std::string& reason : group.members.left_out) group.warnings.push_back("left out of the group: " + reason);
  if (size > kMostSeatsWithLags) {
    group.warnings.push_back(
        fmt::format("lags are measured for up to {} seats; --group picks some", kMostSeatsWithLags));
  }
  const std::vector<double> pairs = MeasurePairs(group);
  if (pairs.empty()) return group;
  Set(group, "pairwise_synchrony", MeanOf(pairs));
  Set(group, "group_size", static_cast<double>(size));

  const std::vector<Phases>& phases = group.members.phases;
  ClusterPhase cluster = ClusterPhaseOf(std::vector<std::span<const Complex>>(phases.begin(), phases.end()));
  if (cluster.times < kFewestTimesTogether) return group;
  Set(group, "group_synchrony", cluster.mean_rho);
  Set(group, "cluster_strength", cluster.mean_strength);
  Set(group, "group_analysed_s", ToSeconds(static_cast<int64_t>(cluster.times - 1) * kIntervalNs));
  if (const double share = static_cast<double>(cluster.times) / cluster.rho.size(); size > 2 && share < 0.8) {
    group.warnings.push_back(fmt::format(
        "all seats have a position for only {:.0f}% of the time; --group leaves out one who dropped out", 100 * share));
  }
  group.phases_cancel = PhasesCancel(cluster, MeanOf(pairs));
  if (group.phases_cancel) {
    group.warnings.emplace_back(
        "the players' phases cancel, as in anti-phase, so the cluster phase is undefined and group_synchrony is not "
        "reliable; use the pairwise synchrony");
  }
  group.cluster = std::move(cluster);
  ExplainTheRest(group, kNoSurrogatesAsked);
  return group;
}

void CompareWithChance(Group& group, const SurrogatePool& pool, int surrogates) {
  if (!group.cluster) return;
  group.chance = pool.Draw(group.cluster->times, surrogates);
  if (!group.chance) return ExplainTheRest(group, "surrogates need two or more complete trials like this one");
  const Chance& chance = *group.chance;
  Set(group, "chance_pairwise_synchrony", MeanOf(chance.pairwise.sorted()));
  Set(group, "chance_group_synchrony", MeanOf(chance.group.sorted()));
  Set(group, "chance_group_synchrony_95", chance.group.Quantile(0.95));
  Set(group, "synchrony_p",
      group.members.seats.size() == 2 ? PValue(chance.pairwise, group.synchrony[0][1].value_or(0.0))
                                      : PValue(chance.group, group.cluster->mean_rho));
  Set(group, "surrogate_groups", static_cast<double>(chance.group.sorted().size()));
  Set(group, "surrogate_trials", static_cast<double>(chance.trials));
  if (chance.shifted) {
    group.warnings.push_back(fmt::format(
        "only {} trials are like this one, fewer than its seats, so surrogates reuse trials, shifted in time",
        chance.trials));
  }
  if (const size_t drawn = chance.group.sorted().size(); drawn < 19) {
    group.warnings.push_back(fmt::format("with only {} different surrogate groups, p cannot reach 0.05", drawn));
  }
}

}  // namespace mirrorlab::analysis
