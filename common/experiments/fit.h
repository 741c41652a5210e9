#pragma once

#include <array>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "common/experiments/dyad.h"
#include "common/model/presets.h"

namespace mirrorlab::experiments {

inline constexpr std::array<std::string_view, 4> kFittedMetrics{"rms_position_error", "velocity_emd", "signature_emd_1",
                                                                "signature_emd_2"};
using FittedMetrics = std::array<double, kFittedMetrics.size()>;

/// A weight whose standard error is above this is not determined by the data.
inline constexpr double kLargestDeterminedError = 0.1;

struct FitOptions {
  Setting common;              ///< All but the sources. Its weights are one of the starting points.
  int most_evaluations = 300;  ///< In the search. The errors take up to 424 more.
  int threads = 0;             ///< 0: one for each core.
  std::function<void(int evaluations)> progress = [](int) {};
};

struct FitResult {
  std::array<model::Weights, 2> weights{};
  /// If each observed metric is uncertain by `metric_errors`: the first-order error, or the distance to the farthest
  /// weights found whose chi-squared is within 1 of the best. At most 1.
  std::array<model::Weights, 2> standard_errors{};
  /// theta_sigma/(theta_sigma + theta_v), which the data often determines where it does not determine either weight.
  std::array<double, 2> signature_shares{};
  std::array<double, 2> signature_share_errors{};
  FittedMetrics observed{};       ///< Means over the joint trials.
  FittedMetrics fitted{};         ///< Means over the simulated pairings.
  FittedMetrics metric_errors{};  ///< Relative: the standard error of the observed mean, but at least 5%.
  double worst_mismatch = 1.0;    ///< The largest |fitted/observed - 1|.
  int evaluations = 0;
  int joint_trials = 0;
  std::vector<std::string> warnings;
};

/// Finds both players' weights that minimise the sum of log(fitted/observed)^2 over kFittedMetrics, with NLopt's
/// BOBYQA from the best of a fixed set of starting points. The result does not depend on the threads.
/// @throws std::invalid_argument if the dyad has no usable joint trial.
FitResult Fit(const Dyad& dyad, const FitOptions& options);

}  // namespace mirrorlab::experiments
