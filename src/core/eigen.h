// Eigen's symmetric eigensolver. Its vector types draw hundreds of warnings of
// ignored attributes from GCC, so it is read as a system header.
#pragma once
#pragma GCC system_header

#define EIGEN_DONT_PARALLELIZE
#include <Eigen/Eigenvalues>
