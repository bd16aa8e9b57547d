// Conversions between R's objects and the core's.
#pragma once

#include <memory>
#include <string>

#include "core/data/edge_data.h"
#include "core/linalg/algebra.h"
#include "host.h"

inline acerl::mat to_matrix(const Rcpp::NumericMatrix& x) {
  return {x.begin(), static_cast<acerl::uword>(x.nrow()),
          static_cast<acerl::uword>(x.ncol())};
}

// No copy: x outlives the result, which is only to be read.
inline acerl::mat borrow_matrix(Rcpp::NumericMatrix x) {
  return {x.begin(), static_cast<acerl::uword>(x.nrow()),
          static_cast<acerl::uword>(x.ncol()), false, true};
}

inline acerl::vec to_vector(const Rcpp::NumericVector& x) {
  return {x.begin(), static_cast<acerl::uword>(x.size())};
}

// An uninitialised result, which may be large. R's error for a lack of memory
// does not jump over the caller's objects.
inline Rcpp::NumericMatrix new_matrix(int rows, int columns) {
  Rcpp::NumericMatrix x(Rcpp::unwindProtect(
      [&] { return Rf_allocMatrix(REALSXP, rows, columns); }));
  acerl::ask_for_huge_pages(x.begin(), x.size() * sizeof(double));
  return x;
}

inline Rcpp::NumericMatrix from_matrix(const acerl::mat& x) {
  return {static_cast<int>(x.n_rows), static_cast<int>(x.n_cols), x.begin()};
}

inline Rcpp::NumericVector from_vector(const acerl::vec& x) {
  return {x.begin(), x.end()};
}

// As eigen() gives them.
inline Rcpp::List from_pairs(const acerl::EigenPairs& pairs) {
  return Rcpp::List::create(
      Rcpp::Named("values") = from_vector(pairs.values),
      Rcpp::Named("vectors") = from_matrix(pairs.vectors));
}

// R counts from 1.
inline Rcpp::IntegerVector from_indices(const acerl::uvec& x) {
  Rcpp::IntegerVector indices(x.begin(), x.end());
  for (int& index : indices) ++index;
  return indices;
}

// Positions in a dimension of length `size`; NULL stands for all of it.
inline acerl::uvec to_indices(SEXP positions, acerl::uword size) {
  if (Rf_isNull(positions)) return acerl::all_indices(size);
  const Rcpp::IntegerVector given(positions);
  acerl::uvec indices(given.size());
  std::transform(given.begin(), given.end(), indices.begin(), [&](int index) {
    if (index < 1 || static_cast<acerl::uword>(index) > size) {
      Rcpp::stop("a position lies outside the matrix");
    }
    return index - 1;
  });
  return indices;
}

// A store is a double matrix, or a list: `values`, such a matrix or an external
// pointer to its first entry; its `dim`; and the `rows` and `columns` in use,
// or NULL for all. This gives one part of either form.
inline SEXP store_part(SEXP store, const std::string& name) {
  if (TYPEOF(store) == VECSXP) {
    const Rcpp::List parts(store);
    if (parts.containsElementNamed(name.c_str())) return parts[name];
    return R_NilValue;
  }
  if (name == "values") return store;
  return name == "dim" ? Rf_getAttrib(store, R_DimSymbol) : R_NilValue;
}

// No copy: the store outlives the result.
inline acerl::DataMatrix to_data_matrix(SEXP store) {
  SEXP values = store_part(store, "values");
  SEXP rows = store_part(store, "rows");
  acerl::DataMatrix x;
  if (TYPEOF(values) == EXTPTRSXP) {
    x.values = static_cast<const double*>(R_ExternalPtrAddr(values));
    if (x.values == nullptr) Rcpp::stop("the file of weights is not open");
  } else {
    x.values = REAL_RO(values);
  }
  const Rcpp::IntegerVector size(store_part(store, "dim"));
  x.stored_rows = size[0];
  x.stored_columns = size[1];
  if (!Rf_isNull(rows)) {
    x.rows = std::make_shared<acerl::uvec>(to_indices(rows, x.stored_rows));
  }
  return x;
}

// Where the edges of a store lie in its matrix.
inline acerl::uvec stored_columns(SEXP store) {
  return to_indices(store_part(store, "columns"),
                    Rcpp::IntegerVector(store_part(store, "dim"))[1]);
}

// From the list that R's edge_view() returns.
inline acerl::EdgeData to_edge_data(acerl::Runtime& runtime,
                                    const Rcpp::List& view) {
  acerl::DataMatrix x = to_data_matrix(view["x"]);
  x.complete = Rcpp::as<bool>(view["complete"]);
  const acerl::uvec stored = stored_columns(view["x"]);
  acerl::EdgeData data(runtime, x,
                       stored(to_indices(view["columns"], stored.n_elem)),
                       to_vector(view["mean"]), to_vector(view["scale"]),
                       to_vector(view["variance"]));
  if (!view.containsElementNamed("low")) return data;
  return data.clipped(to_vector(view["low"]), to_vector(view["high"]));
}
