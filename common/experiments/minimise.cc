#include "common/experiments/minimise.h"

#include <nlopt.h>

#include <cmath>
#include <exception>
#include <memory>

#include "common/base/errors.h"

namespace mirrorlab::experiments {

Point Minimise(const std::function<double(const Point&)>& cost, const Search& search) {
  struct Run {
    const std::function<double(const Point&)>& cost;
    std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)> optimiser{nlopt_create(NLOPT_LN_BOBYQA, 4), &nlopt_destroy};
    std::exception_ptr error;  // It must not unwind through C.
  } run{cost};
  const nlopt_func call = [](unsigned, const double* at, double*, void* data) {
    Run& running = *static_cast<Run*>(data);
    if (running.error) return HUGE_VAL;
    try {
      return running.cost({at[0], at[1], at[2], at[3]});
    } catch (...) {
      running.error = std::current_exception();
      nlopt_force_stop(running.optimiser.get());
      return HUGE_VAL;
    }
  };
  nlopt_opt optimiser = run.optimiser.get();
  nlopt_set_min_objective(optimiser, call, &run);
  nlopt_set_lower_bounds(optimiser, search.lower.data());
  nlopt_set_upper_bounds(optimiser, search.upper.data());
  nlopt_set_initial_step1(optimiser, 0.5);
  nlopt_set_xtol_abs1(optimiser, 1e-3);
  nlopt_set_stopval(optimiser, search.good_enough);
  nlopt_set_maxeval(optimiser, search.most_evaluations);
  Point point = search.start;
  double least = 0.0;
  const nlopt_result outcome = nlopt_optimize(optimiser, point.data(), &least);
  if (run.error) std::rethrow_exception(run.error);
  if (outcome < 0 && outcome != NLOPT_ROUNDOFF_LIMITED)
    Fail("the optimiser failed: {}", nlopt_result_to_string(outcome));
  return point;
}

}  // namespace mirrorlab::experiments
