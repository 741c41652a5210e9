#pragma once

#include <Eigen/Core>
#include <functional>

namespace mirrorlab::model {

/// Solves A z = b by GMRES (Saad and Schultz, 1986), given only the product with A. `vector` is b, and becomes z.
/// False if |A z - b| <= tolerance was not reached; z is then the best found.
bool Gmres(const std::function<Eigen::VectorXd(const Eigen::VectorXd&)>& product, Eigen::VectorXd& vector,
           double tolerance, int most_iterations);

}  // namespace mirrorlab::model
