#include "convert.h"
#include "core/findings/edge_tests.h"

namespace {

// R counts from 1.
acerl::uvec to_positions(const Rcpp::IntegerVector& x) {
  acerl::uvec positions(x.size());
  std::transform(x.begin(), x.end(), positions.begin(),
                 [](int position) { return position - 1; });
  return positions;
}

}  // namespace

// `squares` holds each edge's residual sum of squares on the covariates.
// [[Rcpp::export(rng = false)]]
SEXP cpp_permute_edges(const Rcpp::List& view,
                       const Rcpp::NumericVector& squares,
                       const Rcpp::List& design, const Rcpp::List& rule,
                       const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    const acerl::Exceedances counts = acerl::permute_edges(
        to_edge_data(runtime, view).in_units_of(to_vector(squares)),
        {to_matrix(design["nuisance"]), to_matrix(design["outcome"]),
         to_positions(design["blocks"]),
         Rcpp::as<acerl::uword>(design["permutations"])},
        {to_positions(rule["from"]), to_positions(rule["to"]),
         Rcpp::as<acerl::uword>(rule["nodes"]),
         Rcpp::as<double>(rule["threshold"])});
    return Rcpp::List::create(
        Rcpp::Named("edges") = from_vector(counts.edges),
        Rcpp::Named("components") = from_vector(counts.components));
  });
}
