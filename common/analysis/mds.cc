#include "common/analysis/mds.h"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

#include "common/base/errors.h"

namespace mirrorlab::analysis {

Distances EmdMatrix(std::span<const Distribution> velocities, std::optional<int> bins) {
  Distances distances(velocities.size(), std::vector<double>(velocities.size()));
  for (size_t i = 0; i < velocities.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      distances[i][j] = distances[j][i] = Emd(velocities[i], velocities[j], kVelocitySupport, bins);
    }
  }
  return distances;
}

MdsMap Mds(const Distances& distances) {
  const Eigen::Index count = std::ssize(distances);
  MdsMap map{.points = std::vector<std::array<double, 2>>(count)};
  if (count < 2) return map;

  // Centring the squared distances by rows and by columns gives the points' inner products.
  std::vector<double> row_means(count);
  double mean = 0.0;
  for (Eigen::Index i = 0; i < count; ++i) {
    for (const double distance : distances[i]) row_means[i] += distance * distance / count;
    mean += row_means[i] / count;
  }
  if (mean == 0) return map;
  Eigen::MatrixXd products(count, count);
  for (Eigen::Index i = 0; i < count; ++i) {
    for (Eigen::Index j = 0; j < count; ++j) {
      products(i, j) = -0.5 * (distances[i][j] * distances[i][j] - row_means[i] - row_means[j] + mean);
    }
  }

  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(products);
  if (solver.info() != Eigen::Success) Fail("the MDS of {} distributions did not converge", count);
  const Eigen::VectorXd variances = solver.eigenvalues().cwiseMax(0.0);
  for (int axis = 0; axis < 2; ++axis) {
    const Eigen::Index column = count - 1 - axis;
    const double length = std::copysign(std::sqrt(variances[column]), -solver.eigenvectors()(0, column));
    for (Eigen::Index i = 0; i < count; ++i) map.points[i][axis] = length * solver.eigenvectors()(i, column);
  }
  map.explained_share = (variances[count - 1] + variances[count - 2]) / variances.sum();
  return map;
}

}  // namespace mirrorlab::analysis
