#include "common/analysis/metrics.h"

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <numeric>
#include <utility>

#include "common/analysis/correspondence.h"
#include "common/base/errors.h"

namespace mirrorlab::analysis {
namespace {

constexpr int kMostBins = 1'000'000;

size_t MetricIndex(std::string_view name) {
  const auto* found = std::ranges::find(kMetrics, name, &MetricInfo::name);
  if (found == kMetrics.end()) Refuse("there is no metric named {}", name);
  return found - kMetrics.begin();
}

void SetValue(Measurement& result, std::string_view name, double value) {
  result.metrics[MetricIndex(name)] = {std::string(name), value};
}

void SetReason(Measurement& result, std::initializer_list<std::string_view> names, const std::string& reason) {
  for (const std::string_view name : names) result.metrics[MetricIndex(name)].reason = reason;
}

std::string OfPlayer(size_t player, const std::string& reason) {
  return reason.empty() ? "" : fmt::format("player {} is {}", player + 1, reason);
}

// Tracked only where every player is.
Series Overlap(const std::vector<Series>& positions) {
  Series overlap = positions.front();
  for (size_t i = 0; i < overlap.size(); ++i) overlap.tracked[i] &= positions.back().tracked[i];
  return overlap;
}

void MeasurePlayer(size_t player, const OwnSignature& own, const Options& options, Measurement& result) {
  const std::string rms_name = fmt::format("velocity_rms_{}", player + 1);
  const std::string emd_name = fmt::format("signature_emd_{}", player + 1);
  if (const std::string reason = OfPlayer(player, WhyUnusable(result.positions[player])); !reason.empty()) {
    return SetReason(result, {rms_name, emd_name}, reason);
  }
  result.velocities[player] = VelocityDistribution(result.positions[player]);
  const std::vector<double>& v = result.velocities[player].sorted();
  SetValue(result, rms_name, std::sqrt(std::inner_product(v.begin(), v.end(), v.begin(), 0.0) / v.size()));
  if (!own.velocities) return SetReason(result, {emd_name}, own.source);
  SetValue(result, emd_name, Emd(result.velocities[player], *own.velocities, kVelocitySupport, options.emd_bins));
}

void MeasurePhase(const PhaseBand& band, Measurement& result) {
  result.phase = PhaseBetween(result.positions[0], result.positions[1], band);
  if (!result.phase) {
    return SetReason(result, {"phase_mean_rad", "phase_locking", "power_outside_band"},
                     fmt::format("too short for a phase at {} Hz or below", band.high_hz));
  }
  SetValue(result, "phase_mean_rad", result.phase->mean_rad);
  SetValue(result, "phase_locking", result.phase->locking);
  SetValue(result, "power_outside_band", result.phase->power_outside_band);
}

void MeasureLag(Measurement& result) {
  if (result.positions[0].DurationS() < 2 * kLongestLagS) {
    return SetReason(result, {"lag_s", "lag_fine_s"}, fmt::format("too short: a lag needs {} s", 2 * kLongestLagS));
  }
  const Lag lag = LagBetween(result.positions[0], result.positions[1]);
  SetValue(result, "lag_s", lag.whole_s);
  if (lag.fine_s) return SetValue(result, "lag_fine_s", *lag.fine_s);
  SetReason(result, {"lag_fine_s"}, fmt::format("the cross-covariance has no peak within {} s", kLongestLagS));
}

// Returns why the pair's metrics that it leaves untouched have no value.
std::string MeasurePair(const Series& overlap, const Options& options, Measurement& result) {
  const std::vector<Series>& x = result.positions;
  if (x.size() < 2) return "a solo has no second player";
  for (size_t player = 0; player < 2; ++player) {
    if (result.velocities[player].empty()) return OfPlayer(player, WhyUnusable(x[player]));
  }
  const std::optional<double> error = RmsPositionError(x[0], x[1]);
  if (const std::string reason = WhyUnusable(overlap); !reason.empty() || !error) return "the pair is " + reason;
  const std::array<std::string, 2> still{WhyMotionless(x[0]), WhyMotionless(x[1])};
  if (!still[0].empty() && !still[1].empty()) return "both players are " + still[0];

  SetValue(result, "rms_position_error", *error);
  SetValue(result, "velocity_emd", Emd(result.velocities[0], result.velocities[1], kVelocitySupport, options.emd_bins));
  for (size_t player = 0; player < 2; ++player) {
    if (!still[player].empty()) return OfPlayer(player, still[player]);
  }
  MeasurePhase(options.phase_band, result);
  MeasureLag(result);
  return "";
}

}  // namespace

void Validate(const Options& options) {
  Validate(options.phase_band);
  if (options.emd_bins && (*options.emd_bins < 2 || *options.emd_bins > kMostBins)) {
    Refuse("the number of EMD bins is {}, and must be from 2 to {}", *options.emd_bins, kMostBins);
  }
}

const Metric& Measurement::Find(std::string_view name) const { return metrics.at(MetricIndex(name)); }

Measurement Unmeasured(const std::string& reason) {
  Measurement result;
  for (const MetricInfo& info : kMetrics) result.metrics.push_back({std::string(info.name), std::nullopt, reason});
  return result;
}

Measurement Measure(std::span<const Movement> movements, const Options& options,
                    std::span<const OwnSignature> signatures) {
  Validate(options);
  if (movements.empty() || movements.size() > 2) Refuse("metrics take one or two players, not {}", movements.size());
  std::vector<Series> positions = ResampleTogether(movements);
  if (positions.front().values.empty()) return Unmeasured("too short: there is no time at which every player has data");

  Measurement result = Unmeasured("");
  result.positions = std::move(positions);
  result.velocities.resize(movements.size());
  const Series overlap = Overlap(result.positions);
  SetValue(result, "analysed_s", ToSeconds(static_cast<int64_t>(overlap.size() - 1) * kIntervalNs));
  SetValue(result, "gap_share", GapShare(overlap));

  std::vector<OwnSignature> own(signatures.begin(), signatures.end());
  own.resize(movements.size());
  for (size_t player = 0; player < own.size(); ++player) MeasurePlayer(player, own[player], options, result);
  if (own.size() == 2 && own[0].velocities && own[1].velocities) {
    SetValue(result, "between_signatures_emd",
             Emd(*own[0].velocities, *own[1].velocities, kVelocitySupport, options.emd_bins));
  } else if (own.size() == 2) {
    SetReason(result, {"between_signatures_emd"}, own[own[0].velocities ? 1 : 0].source);
  }

  const std::string reason = MeasurePair(overlap, options, result);
  for (Metric& metric : result.metrics) {
    if (!metric.value && metric.reason.empty()) metric.reason = reason;
  }
  return result;
}

}  // namespace mirrorlab::analysis
