// Conversions between R's objects and the core's.
#pragma once

#include "core/edge_data.h"
#include "host.h"

inline acerl::mat to_matrix(const Rcpp::NumericMatrix& x) {
  return {x.begin(), static_cast<acerl::uword>(x.nrow()),
          static_cast<acerl::uword>(x.ncol())};
}

inline acerl::vec to_vector(const Rcpp::NumericVector& x) {
  return {x.begin(), static_cast<acerl::uword>(x.size())};
}

inline Rcpp::NumericMatrix from_matrix(const acerl::mat& x) {
  return {static_cast<int>(x.n_rows), static_cast<int>(x.n_cols), x.begin()};
}

inline Rcpp::NumericVector from_vector(const acerl::vec& x) {
  return {x.begin(), x.end()};
}

// R counts from 1.
inline Rcpp::IntegerVector from_indices(const acerl::uvec& x) {
  Rcpp::IntegerVector indices(x.begin(), x.end());
  for (int& index : indices) ++index;
  return indices;
}

// No copy: `x` is stored as doubles, and outlives the result.
inline acerl::DataMatrix to_data_matrix(SEXP x) {
  return {REAL_RO(x), static_cast<acerl::uword>(Rf_nrows(x)),
          static_cast<acerl::uword>(Rf_ncols(x))};
}

// From the list that R's edge_view() returns.
inline acerl::EdgeData to_edge_data(acerl::Runtime& runtime,
                                    const Rcpp::List& view) {
  const Rcpp::IntegerVector columns = view["columns"];
  acerl::uvec indices(columns.size());
  std::transform(columns.begin(), columns.end(), indices.begin(),
                 [](int column) { return column - 1; });
  acerl::DataMatrix x = to_data_matrix(view["x"]);
  x.complete = Rcpp::as<bool>(view["complete"]);
  return {runtime,
          x,
          indices,
          to_vector(view["mean"]),
          to_vector(view["scale"]),
          to_vector(view["variance"])};
}
