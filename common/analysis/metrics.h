#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "common/analysis/distribution.h"
#include "common/analysis/phase.h"
#include "common/analysis/resample.h"

namespace mirrorlab::analysis {

struct MetricInfo {
  std::string_view name;
  std::string_view meaning;
};

/// Every measurement has these, in this order.
inline constexpr std::array<MetricInfo, 14> kMetrics{{
    {"rms_position_error", "RMS position error (tracks)"},
    {"velocity_emd", "EMD between the players' velocities"},
    {"phase_mean_rad", "Mean relative phase (rad), positive where player 1 leads"},
    {"phase_locking", "Phase locking, from 0 to 1"},
    {"power_outside_band", "Share of the movement's power outside the phase band"},
    {"lag_s", "Lag (s), positive where player 1 leads"},
    {"lag_fine_s", "Lag between samples (s)"},
    {"signature_emd_1", "EMD of player 1 from their own signature"},
    {"signature_emd_2", "EMD of player 2 from their own signature"},
    {"between_signatures_emd", "EMD between the two signatures"},
    {"velocity_rms_1", "RMS velocity of player 1 (tracks/s)"},
    {"velocity_rms_2", "RMS velocity of player 2 (tracks/s)"},
    {"analysed_s", "Time analysed (s)"},
    {"gap_share", "Share of that time in which a player's position is unknown"},
}};

struct Metric {
  std::string name;
  std::optional<double> value;  ///< Always finite.
  std::string reason;           ///< Why there is no value.
};

struct Options {
  PhaseBand phase_band;
  std::optional<int> emd_bins;  ///< Empty for the exact EMD.
};

/// @throws std::invalid_argument naming the option.
void Validate(const Options& options);

/// The velocity distribution of a player alone.
struct OwnSignature {
  std::shared_ptr<const Distribution> velocities;        ///< Null if there is none; never empty.
  std::string source = "--own-signature was not given";  ///< Where it came from, or why there is none.
};

struct Measurement {
  std::vector<Series> positions;         ///< For each player.
  std::vector<Distribution> velocities;  ///< For each player; empty if their movement is unusable.
  std::optional<RelativePhase> phase;
  std::vector<Metric> metrics;

  /// @throws std::invalid_argument if no metric has the name.
  [[nodiscard]] const Metric& Find(std::string_view name) const;
};

/// All metrics of one or two players. Movement that is too short, motionless or mostly lost gets reasons for values.
/// `signatures` may be shorter than `movements`. @throws std::invalid_argument as Resample and Validate do.
Measurement Measure(std::span<const Movement> movements, const Options& options = {},
                    std::span<const OwnSignature> signatures = {});

/// A measurement of nothing, with one reason for every metric.
Measurement Unmeasured(const std::string& reason);

}  // namespace mirrorlab::analysis
