#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "common/analysis/metrics.h"
#include "common/analysis/surrogates.h"

namespace mirrorlab::analysis {

/// Every Group has these, in this order.
inline constexpr std::array<MetricInfo, 11> kGroupMetrics{{
    {"pairwise_synchrony", "Synchrony of a pair, from 0 to 1; in a group, the mean over all pairs"},
    {"group_synchrony", "Cluster-phase synchrony: the mean of rho, from 0 to 1"},
    {"cluster_strength", "Length of the mean phase vector; near 0 the cluster phase is undefined"},
    {"group_size", "Seats that went into these"},
    {"group_analysed_s", "Time in which all of them have a position (s)"},
    {"chance_pairwise_synchrony", "Mean synchrony of surrogate pairs"},
    {"chance_group_synchrony", "Mean cluster-phase synchrony of surrogate groups"},
    {"chance_group_synchrony_95", "Its 95th percentile"},
    {"synchrony_p", "One-sided p of the synchrony against surrogates: cluster-phase for a group, pairwise for two"},
    {"surrogate_groups", "Surrogate groups drawn"},
    {"surrogate_trials", "Trials that they were drawn from"},
}};

inline constexpr const char* kNoSurrogatesAsked = "surrogates were not asked for";

/// Past this the matrix of lags, whose cost grows with the square, is left empty.
inline constexpr size_t kMostSeatsWithLags = 64;

/// The usable players of a trial, on one grid.
struct Members {
  std::vector<int> seats;
  std::vector<Series> positions;
  std::vector<Phases> phases;
  std::vector<std::string> left_out;  ///< For each other seat, why.
};

/// Two players are taken over the time that both cover, and more over the time that any covers.
/// @pre A number for each movement. @throws std::invalid_argument as Resample does.
Members MembersOf(std::vector<Movement> movements, const std::vector<int>& seats);

/// By the members' indices, and empty on the diagonal and where a pair has no value.
using PairMatrix = std::vector<std::vector<std::optional<double>>>;

struct Group {
  Members members;
  PairMatrix synchrony;
  PairMatrix lag_s;  ///< Positive where the row leads the column.
  std::optional<ClusterPhase> cluster;
  bool phases_cancel = false;  ///< The cluster phase is undefined, and `warnings` says so.
  std::optional<Chance> chance;
  std::vector<Metric> metrics;
  std::vector<std::string> warnings;
};

/// Fewer than two members, or too little time together, get reasons for values.
Group MeasureGroup(Members members);

/// A group of nobody, with one reason for every metric.
Group UnmeasuredGroup(const std::string& reason);

/// Fills in `chance` and its metrics, if the group has a cluster. @pre The pool's trials have its members' seats.
void CompareWithChance(Group& group, const SurrogatePool& pool, int surrogates);

}  // namespace mirrorlab::analysis
