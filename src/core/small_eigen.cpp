#include "small_eigen.h"

#include "eigen.h"

namespace acerl {

bool small_symmetric_eigen(double* a, std::size_t order, double* values) {
  if (order == 0) return true;
  const auto n = static_cast<Eigen::Index>(order);
  Eigen::Map<Eigen::MatrixXd> matrix(a, n, n);
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(matrix);
  if (solver.info() != Eigen::Success) return false;
  matrix = solver.eigenvectors();
  Eigen::Map<Eigen::VectorXd>(values, n) = solver.eigenvalues();
  return true;
}

}  // namespace acerl
