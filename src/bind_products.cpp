#include "convert.h"

// [[Rcpp::export(rng = false)]]
SEXP cpp_moments(SEXP x, const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    const acerl::Moments moments =
        acerl::edge_moments(runtime, to_data_matrix(x), stored_columns(x));
    return Rcpp::List::create(
        Rcpp::Named("mean") = from_vector(moments.mean),
        Rcpp::Named("variance") = from_vector(moments.variance),
        Rcpp::Named("missing") = from_vector(moments.missing),
        Rcpp::Named("infinite") = from_vector(moments.infinite));
  });
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_product(const Rcpp::List& view, const Rcpp::NumericMatrix& b,
                 bool transposed, const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    const acerl::EdgeData data = to_edge_data(runtime, view);
    const acerl::mat right = to_matrix(b);
    if (right.n_rows != (transposed ? data.subjects() : data.edges())) {
      Rcpp::stop("the matrices do not conform");
    }
    return from_matrix(transposed ? data.cross(right) : data.times(right));
  });
}

// With Q the rows `edges` of the loadings, and W = diag(1 / u) Q side by side
// for each u of the `units`: X W and Q'W.
// [[Rcpp::export(rng = false)]]
SEXP cpp_score_sums(const Rcpp::List& view, const Rcpp::NumericMatrix& loadings,
                    SEXP edges, const Rcpp::List& units,
                    const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    const acerl::EdgeData data = to_edge_data(runtime, view);
    const acerl::mat q =
        borrow_matrix(loadings).rows(to_indices(edges, loadings.nrow()));
    acerl::mat weighted(q.n_rows, q.n_cols * units.size(), arma::fill::none);
    for (R_xlen_t k = 0; k < units.size(); ++k) {
      const acerl::vec unit = to_vector(units[k]);
      if (unit.n_elem != q.n_rows || unit.n_elem != data.edges()) {
        Rcpp::stop("the matrices do not conform");
      }
      for (acerl::uword j = 0; j < q.n_cols; ++j) {
        weighted.col(k * q.n_cols + j) = q.col(j) / unit;
      }
    }
    return Rcpp::List::create(
        Rcpp::Named("right") = from_matrix(data.times(weighted)),
        Rcpp::Named("left") = from_matrix(acerl::cross(runtime, q, weighted)));
  });
}

// rowSums(x^2), without the squares.
// [[Rcpp::export(rng = false)]]
SEXP cpp_row_squares(const Rcpp::NumericMatrix& x, const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    return from_vector(acerl::squared_row_norms(runtime, borrow_matrix(x)));
  });
}

// X X', subjects x subjects
// [[Rcpp::export(rng = false)]]
SEXP cpp_gram(const Rcpp::List& view, const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    return from_matrix(to_edge_data(runtime, view).gram());
  });
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_definite_inverse(const Rcpp::NumericMatrix& a,
                          const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    return from_matrix(acerl::definite_inverse(runtime, to_matrix(a)));
  });
}

// What eigen() gives for a symmetric matrix.
// [[Rcpp::export(rng = false)]]
SEXP cpp_eigen(const Rcpp::NumericMatrix& a, const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    return from_pairs(acerl::large_symmetric_eigen(runtime, to_matrix(a)));
  });
}

// c + a b
// [[Rcpp::export(rng = false)]]
SEXP cpp_add_product(const Rcpp::NumericMatrix& c, const Rcpp::NumericMatrix& a,
                     const Rcpp::NumericMatrix& b, const Rcpp::List& settings) {
  if (a.nrow() != c.nrow() || a.ncol() != b.nrow() || b.ncol() != c.ncol()) {
    Rcpp::stop("the matrices do not conform");
  }
  Rcpp::NumericMatrix sum = new_matrix(c.nrow(), c.ncol());
  std::copy(c.begin(), c.end(), sum.begin());
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    acerl::mat view(sum.begin(), c.nrow(), c.ncol(), false, true);
    acerl::add_product(runtime, view, to_matrix(a), to_matrix(b));
    return sum;
  });
}

// This lets tests reach a product that only fits use.
// [[Rcpp::export(rng = false)]]
SEXP cpp_reduced_covariance(const Rcpp::List& view,
                            const Rcpp::NumericMatrix& b,
                            const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    const acerl::EdgeData data = to_edge_data(runtime, view);
    return from_matrix(data.reduced_covariance(data.variance(), to_matrix(b)));
  });
}
