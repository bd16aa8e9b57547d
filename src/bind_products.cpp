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

// What eigen() gives for a symmetric matrix.
// [[Rcpp::export(rng = false)]]
SEXP cpp_eigen(const Rcpp::NumericMatrix& a, const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    const acerl::EigenPairs pairs =
        acerl::large_symmetric_eigen(runtime, to_matrix(a));
    return Rcpp::List::create(
        Rcpp::Named("values") = from_vector(pairs.values),
        Rcpp::Named("vectors") = from_matrix(pairs.vectors));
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
