#pragma once

#include <vector>

/// One step of the paper's model. On [0, T] each player moves by
///
///     x'' + (alpha x'^2 + beta x^2 - gamma) x' + omega^2 x = u
///
/// and chooses the function u that minimises
///
///     theta_p/2 (x - r)^2 at T  +  the integral of  theta_sigma/2 (x' - sigma)^2 + theta_v/2 (x' - r_v)^2 + eta/2 u^2.
///
/// With v = x' and the costates scaled to p = lambda_1/eta and u = -lambda_2/eta, the optimum solves
///
///     v' = -(alpha v^2 + beta x^2 - gamma) v - omega^2 x + u
///     p' = -(2 beta x v + omega^2) u
///     u' = (3 alpha v^2 + beta x^2 - gamma) u + p + (theta_sigma (v - sigma) + theta_v (v - r_v))/eta
///     x, v given at 0;  p = theta_p (x - r)/eta and u = 0 at T.
///
/// The paper's appendix swaps alpha and beta; this is its main text.
namespace mirrorlab::model {

/// The linear end effector x'' + a x' + b x = u has alpha = beta = 0, gamma = -a and omega_squared = b.
struct OptimalPlayer {
  double theta_p = 0.2;
  double theta_sigma = 0.4;
  double theta_v = 0.4;
  double eta = 1e-4;
  double alpha = 1.0;          ///< [s/track^2], >= 0
  double beta = 1.0;           ///< [1/(track^2 s)], >= 0
  double gamma = 1.0;          ///< [1/s]; positive values feed energy in
  double omega_squared = 1.0;  ///< [1/s^2]
  bool operator==(const OptimalPlayer&) const = default;
};

/// Adds `share` times another player's true motion within the step to r and r_v.
struct Link {
  int player = 0;
  double share = 1.0;
};

/// What stays the same from step to step.
struct StepProblem {
  double period_s = 0.0;
  std::vector<OptimalPlayer> players;
  std::vector<std::vector<Link>> links;  ///< One list for each player.
};

struct Motion {
  double x = 0.0;
  double v_per_s = 0.0;
};

/// What one player starts a step with. r and r_v are only the parts that do not come through links.
struct StepInput {
  Motion start;
  double r_end = 0.0;  ///< r at T.
  double r_v_per_s = 0.0;
  double sigma_start_per_s = 0.0;  ///< sigma is a straight line between these two.
  double sigma_end_per_s = 0.0;
};

/// Collocation at Gauss points is far more accurate at a step's end than inside it, so the end alone is cheaper.
enum class Need { kEnd, kWholeStep };

}  // namespace mirrorlab::model
