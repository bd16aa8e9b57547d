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
