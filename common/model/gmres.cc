#include "common/model/gmres.h"

#include <cmath>
#include <utility>
#include <vector>

namespace mirrorlab::model {

bool Gmres(const std::function<Eigen::VectorXd(const Eigen::VectorXd&)>& product, Eigen::VectorXd& vector,
           double tolerance, int most_iterations) {
  struct Rotation {
    double cosine, sine;
  };
  std::vector<Eigen::VectorXd> basis;
  std::vector<std::vector<double>> triangle;  // The Hessenberg matrix by columns, after the rotations.
  std::vector<Rotation> rotations;
  Eigen::VectorXd next = vector;
  double length = next.norm();
  std::vector<double> rotated{length};  // Its last entry is the residual.

  while (std::abs(rotated.back()) > tolerance && std::ssize(basis) < most_iterations) {
    basis.emplace_back(next / length);
    next = product(basis.back());
    std::vector<double> column(basis.size());
    for (int pass = 0; pass < 2; ++pass) {  // Once loses orthogonality where A is nearly singular, and then stalls.
      for (size_t i = 0; i < basis.size(); ++i) {
        const double part = basis[i].dot(next);
        column[i] += part;
        next -= part * basis[i];
      }
    }
    length = next.norm();
    for (size_t i = 0; i < rotations.size(); ++i) {
      const auto [cosine, sine] = rotations[i];
      const double upper = std::exchange(column[i], cosine * column[i] + sine * column[i + 1]);
      column[i + 1] = cosine * column[i + 1] - sine * upper;
    }
    const double diagonal = std::hypot(column.back(), length);
    rotations.push_back({column.back() / diagonal, length / diagonal});
    column.back() = diagonal;
    triangle.push_back(std::move(column));
    const double residual = -rotations.back().sine * rotated.back();
    rotated.back() *= rotations.back().cosine;
    rotated.push_back(residual);
  }

  vector.setZero();
  for (size_t j = basis.size(); j-- > 0;) {
    const double coefficient = rotated[j] / triangle[j][j];
    for (size_t i = 0; i < j; ++i) rotated[i] -= coefficient * triangle[j][i];
    vector += coefficient * basis[j];
  }
  return std::abs(rotated.back()) <= tolerance;
}

}  // namespace mirrorlab::model
