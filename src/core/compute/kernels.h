// The register-tiled loops under every tall product, compiled once for each
// instruction set. Matrices are column-major.
#pragma once

#include <cstddef>
#include <limits>
#include <vector>

namespace acerl {

template <typename T>
struct Strided {
  T* data;
  std::size_t stride;  // between columns
  T* at(std::size_t row, std::size_t column) const {
    return data + row + column * stride;
  }
};

// `a` is rows x inner; the other two operands have `columns` columns.
struct Product {
  Strided<const double> a;
  Strided<const double> b;
  Strided<double> c;
  std::size_t rows;
  std::size_t inner;
  std::size_t columns;
  // Memory that the caller reads next, or null. It is fetched bit by bit during
  // the product, so that waiting and arithmetic overlap.
  const double* upcoming = nullptr;
  // `a` is this many times as large as that memory.
  std::size_t upcoming_divisor = 1;
  // For data that are read where they lie, and else null: the number to take
  // from each column of `a`, and how far from `a.data` each column begins.
  const double* centres = nullptr;
  const std::ptrdiff_t* offsets = nullptr;
  // Does NaN in `a` stand for its centre? It needs `centres`.
  bool gaps = false;
};

// A value is brought within the limits, and the mean is taken from it.
struct Centring {
  double mean = 0;
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
};

struct Kernels {
  const char* name;
  // c += a b
  void (*multiply)(const Product&);
  // c += a' b
  void (*cross)(const Product&);
  // sum(a * b)
  double (*dot)(const double* a, const double* b, std::size_t n);
  // y += a * x, for one number and for a vector a
  void (*add_multiple)(double a, const double* x, std::size_t n, double* y);
  void (*add_products)(const double* a, const double* x, std::size_t n,
                       double* y);
  // y *= a
  void (*multiply_by)(const double* a, std::size_t n, double* y);
  // out = x centred, with 0 for NaN
  void (*centre)(const double* x, std::size_t n, Centring by, double* out);
  // sums[0] = sum(x - shift) and sums[1] = sum((x - shift)^2)
  void (*shifted_sums)(const double* x, std::size_t n, double shift,
                       double* sums);
};

// The kernels that this processor can run, fastest first. The last is portable.
const std::vector<Kernels>& available_kernels();

}  // namespace acerl
