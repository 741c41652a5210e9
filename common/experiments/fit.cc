#include "common/experiments/fit.h"

#include <Eigen/Core>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <utility>

#include "common/analysis/correspondence.h"
#include "common/base/errors.h"
#include "common/experiments/minimise.h"
#include "common/experiments/parallel.h"

namespace mirrorlab::experiments {
namespace {

// A Point holds, for each player, the logits of theta_p and of theta_sigma/(theta_sigma + theta_v). So any point
// gives valid weights.
constexpr double kLargestLogit = 4.6;  ///< Shares from 0.01 to 0.99.
constexpr int kScatteredStarts = 24;
/// The search ends once the sum of squares < this, which is when every metric is within 0.5%.
constexpr double kGoodEnough = 2.5e-5;
constexpr double kProfileStride = 0.15;
constexpr int kProfileEvaluations = 35;
constexpr double kLeastMetricError = 0.05;
constexpr double kSmallestMetric = 1e-9;

double Share(double logit) { return 1 / (1 + std::exp(-logit)); }
double Logit(double share) {
  return std::clamp(std::log((share + 1e-12) / (1 - share + 1e-12)), -kLargestLogit, kLargestLogit);
}

model::Weights WeightsAt(const Point& point, int player) {
  const double theta_p = Share(point[2 * player]);
  const double theta_sigma = (1 - theta_p) * Share(point[2 * player + 1]);
  return {theta_p, theta_sigma, 1 - theta_p - theta_sigma};
}

Search SearchFrom(const Point& start, int most_evaluations, double good_enough) {
  Search search{start, {}, {}, most_evaluations, good_enough};
  search.lower.fill(-kLargestLogit);
  search.upper.fill(kLargestLogit);
  return search;
}

/// The given weights, then Halton's sequence, which spreads evenly without a seed.
std::vector<Point> StartingPoints(const Setting& given) {
  std::vector<Point> points(1 + kScatteredStarts);
  for (int player = 0; player < 2; ++player) {
    const auto [theta_p, theta_sigma, theta_v] = model::WeightsOf(given.players[player]);
    points[0][2 * player] = Logit(theta_p);
    points[0][2 * player + 1] = Logit(theta_sigma / (theta_sigma + theta_v + 1e-12));
  }
  constexpr std::array kBases{2, 3, 5, 7};
  for (int n = 1; n <= kScatteredStarts; ++n) {
    for (size_t axis = 0; axis < kBases.size(); ++axis) {
      double share = 0.0;
      double place = 1.0;
      for (int rest = n; rest > 0; rest /= kBases[axis]) share += (rest % kBases[axis]) * (place /= kBases[axis]);
      points[n][axis] = Logit(share);
    }
  }
  return points;
}

class Objective {
 public:
  Objective(const Dyad& dyad, const FitOptions& options)
      : options_(options), pooled_(PooledSignatures(dyad)), settings_(Pairings(dyad, options.common)) {
    for (const Setting& setting : settings_) GameOf(setting);
    Observe(dyad);
  }

  /// Simulates every pairing, and remembers the best point so far.
  double Cost(const Point& point) {
    const FittedMetrics metrics = Predict(point);
    double cost = 0.0;
    for (size_t m = 0; m < metrics.size(); ++m) cost += std::pow(std::log(metrics[m] / result_.observed[m]), 2);
    if (cost < best_cost_) {
      best_cost_ = cost;
      best_ = point;
      result_.fitted = metrics;
    }
    options_.progress(++result_.evaluations);
    return cost;
  }

  [[nodiscard]] int evaluations_left() const { return options_.most_evaluations - result_.evaluations; }
  [[nodiscard]] bool solved() const { return best_cost_ < kGoodEnough; }

  FitResult Finish() {
    result_.weights = {WeightsAt(best_, 0), WeightsAt(best_, 1)};
    result_.worst_mismatch = 0.0;
    for (size_t m = 0; m < kFittedMetrics.size(); ++m) {
      result_.worst_mismatch = std::max(result_.worst_mismatch, std::abs(result_.fitted[m] / result_.observed[m] - 1));
    }
    if (std::ranges::any_of(best_, [](double logit) { return std::abs(logit) > kLargestLogit - 0.01; })) {
      result_.warnings.emplace_back(
          "the best weights lie on the edge of those searched, where a share is 0.01 or 0.99");
    }
    EstimateErrors();
    for (int player = 0; player < 2; ++player) WidenErrors(player);
    return result_;
  }

 private:
  void Observe(const Dyad& dyad) {
    std::vector<FittedMetrics> trials;
    for (const Dyad::Joint& joint : dyad.joints) {
      const analysis::Measurement measurement = analysis::Measure(joint.movements, {}, pooled_);
      FittedMetrics values{};
      std::string reason;
      for (size_t m = 0; m < values.size(); ++m) {
        const analysis::Metric& metric = measurement.Find(kFittedMetrics[m]);
        values[m] = metric.value.value_or(0.0);
        if (values[m] < kSmallestMetric) reason = metric.value ? metric.name + " is 0" : metric.reason;
      }
      if (reason.empty()) trials.push_back(values);
      if (!reason.empty()) result_.warnings.push_back(fmt::format("{} is left out: {}", joint.name, reason));
    }
    if (trials.empty()) {
      Refuse("dyad {} has no usable joint trial to fit{}", dyad.name,
             result_.warnings.empty() ? "" : "; " + result_.warnings.front());
    }
    const auto count = static_cast<double>(trials.size());
    result_.joint_trials = static_cast<int>(trials.size());
    result_.observed = Mean(trials);
    for (size_t m = 0; m < kFittedMetrics.size(); ++m) {
      double squares = 0.0;
      for (const FittedMetrics& trial : trials) squares += std::pow(trial[m] / result_.observed[m] - 1, 2);
      result_.metric_errors[m] = std::max(kLeastMetricError, std::sqrt(squares / std::max(count - 1, 1.0) / count));
    }
  }

  static FittedMetrics Mean(const std::vector<FittedMetrics>& trials) {
    FittedMetrics mean{};
    for (const FittedMetrics& trial : trials) {
      for (size_t m = 0; m < mean.size(); ++m) mean[m] += trial[m] / static_cast<double>(trials.size());
    }
    for (double& value : mean) value = std::max(value, kSmallestMetric);
    return mean;
  }

  /// Only the fitted metrics, since the wavelets of analysis::Measure would be wasted here.
  [[nodiscard]] FittedMetrics MeasureSimulation(const Setting& setting) const {
    MovementRecorder recorder(setting);
    PlayThrough(setting, [&](model::Play& play) { recorder.Record(play); });
    const std::vector<analysis::Series> positions = analysis::ResampleTogether(recorder.movements());
    if (const std::string why = analysis::WhyUnusable(positions[0]); !why.empty()) {
      Refuse("the simulations cannot be measured ({}); give a longer --duration", why);
    }
    const analysis::Distribution first = analysis::VelocityDistribution(positions[0]);
    const analysis::Distribution second = analysis::VelocityDistribution(positions[1]);
    return {analysis::RmsPositionError(positions[0], positions[1]).value_or(0.0), analysis::Emd(first, second),
            analysis::Emd(first, *pooled_[0].velocities), analysis::Emd(second, *pooled_[1].velocities)};
  }

  FittedMetrics Predict(const Point& point) {
    std::vector<FittedMetrics> trials(settings_.size());
    ParallelFor(trials.size(), options_.threads, [&](size_t i) {
      for (int player = 0; player < 2; ++player)
        model::SetWeights(settings_[i].players[player], WeightsAt(point, player));
      trials[i] = MeasureSimulation(settings_[i]);
    });
    return Mean(trials);
  }

  /// The covariance of the four shares is the inverse of J'J, where J holds the slopes of the metrics in units of
  /// their errors. Adding the identity keeps it finite where the data says nothing.
  void EstimateErrors() {
    Eigen::Matrix4d slopes;
    for (int axis = 0; axis < 4; ++axis) {
      Point moved = best_;
      moved[axis] += best_[axis] > 0 ? -0.05 : 0.05;
      const FittedMetrics metrics = Predict(moved);
      for (int m = 0; m < 4; ++m) {
        slopes(m, axis) = std::log(metrics[m] / result_.fitted[m]) / result_.metric_errors[m] /
                          (Share(moved[axis]) - Share(best_[axis]));
      }
    }
    const Eigen::Matrix4d covariance = (slopes.transpose() * slopes + Eigen::Matrix4d::Identity()).inverse();
    for (int player = 0; player < 2; ++player) {
      const int i = 2 * player;
      const double theta_p = Share(best_[i]);
      const double share = Share(best_[i + 1]);
      const auto error = [&](double by_theta_p, double by_share) {
        return std::min(1.0, std::sqrt(by_theta_p * by_theta_p * covariance(i, i) +
                                       2 * by_theta_p * by_share * covariance(i, i + 1) +
                                       by_share * by_share * covariance(i + 1, i + 1)));
      };
      result_.signature_shares[player] = share;
      result_.signature_share_errors[player] = error(0, 1);
      result_.standard_errors[player] = {error(1, 0), error(-share, 1 - theta_p), error(share - 1, theta_p - 1)};
    }
  }

  [[nodiscard]] double ChiSquared(const FittedMetrics& metrics) const {
    double sum = 0.0;
    for (size_t m = 0; m < metrics.size(); ++m) {
      sum += std::pow(std::log(metrics[m] / result_.observed[m]) / result_.metric_errors[m], 2);
    }
    return sum;
  }

  /// Weights that fit alike lie along curved valleys, of which slopes at one point see little. So this holds a
  /// player's theta_p at other values and refits the rest, and widens the errors to take in every set of weights whose
  /// chi-squared is within 1 of the best.
  void WidenErrors(int player) {
    const double plausible = ChiSquared(result_.fitted) + 1;
    const auto cost = [&](const Point& point) {
      const double chi_squared = ChiSquared(Predict(point));
      for (int k = 0; k < 2 && chi_squared < plausible; ++k) {
        const auto widen = [](double& error, double distance) { error = std::max(error, std::abs(distance)); };
        for (int w = 0; w < 3; ++w)
          widen(result_.standard_errors[k][w], WeightsAt(point, k)[w] - result_.weights[k][w]);
        widen(result_.signature_share_errors[k], Share(point[2 * k + 1]) - result_.signature_shares[k]);
      }
      return chi_squared;
    };
    const int axis = 2 * player;
    for (const double stride : {-kProfileStride, kProfileStride}) {
      Point point = best_;
      for (int n = 1;; ++n) {
        const double theta_p = Share(best_[axis]) + n * stride;
        if (theta_p < 0.01 || theta_p > 0.99) break;
        Search search = SearchFrom(point, kProfileEvaluations, plausible);
        search.start[axis] = search.lower[axis] = search.upper[axis] = Logit(theta_p);
        point = Minimise(cost, search);
      }
    }
  }

  const FitOptions& options_;
  std::array<analysis::OwnSignature, 2> pooled_;
  std::vector<Setting> settings_;
  FitResult result_;
  Point best_{};
  double best_cost_ = HUGE_VAL;
};

}  // namespace

FitResult Fit(const Dyad& dyad, const FitOptions& options) {
  Objective objective(dyad, options);
  std::vector<std::pair<double, Point>> starts;
  for (const Point& point : StartingPoints(options.common)) starts.emplace_back(objective.Cost(point), point);
  std::ranges::sort(starts);
  for (const auto& [cost, point] : starts) {
    if (objective.solved() || objective.evaluations_left() <= 0) break;
    Minimise([&](const Point& at) { return objective.Cost(at); },
             SearchFrom(point, objective.evaluations_left(), kGoodEnough));
  }
  return objective.Finish();
}

}  // namespace mirrorlab::experiments
