#include "convert.h"
#include "core/findings/edge_tests.h"
#include "core/findings/sandwich.h"

namespace {

// R counts from 1.
acerl::uvec to_positions(const Rcpp::IntegerVector& x) {
  acerl::uvec positions(x.size());
  std::transform(x.begin(), x.end(), positions.begin(),
                 [](int position) { return position - 1; });
  return positions;
}

acerl::TestDesign to_test_design(const Rcpp::List& list) {
  acerl::TestDesign design{
      to_positions(list["rows"]),   to_matrix(list["nuisance"]),
      to_matrix(list["outcome"]),   {},
      to_positions(list["blocks"]), Rcpp::as<bool>(list["flips"])};
  for (SEXP unit : Rcpp::List(list["units"]))
    design.units.push_back(to_positions(unit));
  return design;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
SEXP cpp_resample_edges(const Rcpp::List& view, const Rcpp::List& design,
                        const Rcpp::NumericMatrix& variances,
                        const Rcpp::List& rule, int draws,
                        const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    const acerl::Exceedances counts = acerl::resample_edges(
        to_edge_data(runtime, view), to_test_design(design),
        to_matrix(variances),
        {to_positions(rule["from"]), to_positions(rule["to"]),
         Rcpp::as<acerl::uword>(rule["nodes"]),
         Rcpp::as<double>(rule["threshold"])},
        draws);
    return Rcpp::List::create(
        Rcpp::Named("observed") = from_vector(counts.observed),
        Rcpp::Named("edges") = from_vector(counts.edges),
        Rcpp::Named("pooled") = from_vector(counts.pooled),
        Rcpp::Named("components") = from_vector(counts.components));
  });
}

// `scores` has a row for each edge; `forms` are their quadratic forms.
// [[Rcpp::export(rng = false)]]
SEXP cpp_sandwich(const Rcpp::List& view, const Rcpp::NumericMatrix& basis,
                  const Rcpp::NumericMatrix& weights,
                  const Rcpp::IntegerVector& groups,
                  const Rcpp::NumericMatrix& scores,
                  const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    const acerl::Sandwich found =
        acerl::edge_sandwich(to_edge_data(runtime, view), to_matrix(basis),
                             to_matrix(weights), to_positions(groups));
    acerl::mat u = to_matrix(scores);
    acerl::mat v = found.middle;
    acerl::vec forms(u.n_rows);
    acerl::quadratic_forms({u.memptr(), u.n_rows}, {v.memptr(), v.n_rows},
                           u.n_rows, u.n_cols, forms.memptr());
    return Rcpp::List::create(Rcpp::Named("middle") = from_matrix(found.middle),
                              Rcpp::Named("powers") = from_matrix(found.powers),
                              Rcpp::Named("forms") = from_vector(forms));
  });
}
