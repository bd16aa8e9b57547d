#include <string>

#include "convert.h"
#include "core/estimator.h"
#include "core/fantope.h"
#include "core/guide.h"
#include "core/sampled_solver.h"
#include "core/scree.h"
#include "core/sparse_pca.h"
#include "core/spectrum.h"

namespace {

acerl::uword count(const Rcpp::List& list, const char* name) {
  return Rcpp::as<int>(list[name]);
}

double number(const Rcpp::List& list, const char* name) {
  return Rcpp::as<double>(list[name]);
}

bool says(const Rcpp::List& list, const char* name, const char* value) {
  return Rcpp::as<std::string>(list[name]) == value;
}

acerl::FitOptions to_fit_options(const Rcpp::List& list) {
  acerl::FitOptions options;
  options.rank = count(list, "rank");
  options.sparsity = count(list, "sparsity");
  options.further = count(list, "further");
  if (says(list, "solver", "sampled")) options.solver = acerl::Solver::kSampled;
  if (says(list, "masking", "fixed")) options.masking = acerl::Masking::kFixed;
  if (says(list, "masking", "unsquared")) {
    options.masking = acerl::Masking::kUnsquared;
  }
  options.weighted = says(list, "weighting", "noise");
  options.fantope_edges = count(list, "fantope_edges");
  options.step = number(list, "step");
  options.inner = count(list, "inner");
  options.outer = count(list, "outer");
  options.tolerance = number(list, "tol");
  return options;
}

// `shared` is the share of each kept edge's variance on the diagonal of N. A
// fit without a `scree` gets the variances of its `further` components.
Rcpp::List from_fit(const acerl::EdgeData& data, const acerl::Fit& fit,
                    const acerl::vec& shared, const acerl::vec& scree,
                    acerl::uword further) {
  acerl::Runtime& runtime = data.runtime();
  const acerl::mat q = acerl::canonical_form(runtime, fit.rows.q);
  acerl::vec next;
  if (!scree.empty()) {
    next = scree.tail(further);
  } else if (further > 0) {
    const acerl::EdgeData kept = data.subset(fit.rows.support);
    next = acerl::next_variances(kept, (1 - shared) % kept.variance(), fit,
                                 further);
  }
  acerl::mat history(fit.history.size(), 3);
  for (acerl::uword i = 0; i < history.n_rows; ++i) {
    history.at(i, 0) = fit.history[i].round;
    history.at(i, 1) = fit.history[i].loss;
    history.at(i, 2) = fit.history[i].change;
  }
  return Rcpp::List::create(
      Rcpp::Named("support") = from_indices(fit.rows.support),
      Rcpp::Named("loadings") = from_matrix(q),
      Rcpp::Named("shared") = from_vector(shared),
      Rcpp::Named("next_variance") = from_vector(next),
      Rcpp::Named("scree") = from_vector(scree),
      Rcpp::Named("converged") = fit.converged,
      Rcpp::Named("history") = from_matrix(history),
      Rcpp::Named("columns_read") = static_cast<double>(runtime.columns_read));
}

}  // namespace

// [[Rcpp::export(rng = false)]]
SEXP cpp_acerl(const Rcpp::List& view, const Rcpp::List& request,
               const Rcpp::NumericMatrix& start, const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    const acerl::EdgeData data = to_edge_data(runtime, view);
    const acerl::FitOptions options = to_fit_options(request);
    // Edges that a guide chose may carry less than the data do.
    if (!Rcpp::as<bool>(request["guided"])) {
      acerl::require_data_rank(data, options.rank);
    }
    const acerl::Fit fit = acerl::fit_acerl(data, options, to_matrix(start));
    const acerl::vec shared =
        acerl::mask_probabilities(runtime, options.masking, fit.rows.q,
                                  data.variance()(fit.rows.support));
    runtime.stage = "further components";
    const acerl::vec scree =
        fit.candidates.empty()
            ? acerl::vec()
            : acerl::sparse_scree(data, options, fit.candidates);
    return from_fit(data, fit, shared, scree, options.further);
  });
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_guided_merit(const Rcpp::List& view, const Rcpp::NumericMatrix& basis,
                      int rank, const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    const acerl::EdgeData data = to_edge_data(runtime, view);
    acerl::require_data_rank(data, rank);
    const acerl::vec merit = acerl::guided_merit(data, to_matrix(basis), rank);
    return Rcpp::List::create(Rcpp::Named("merit") = from_vector(merit),
                              Rcpp::Named("columns_read") =
                                  static_cast<double>(runtime.columns_read));
  });
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_sparse_pca(const Rcpp::List& view, const Rcpp::List& request,
                    const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    const acerl::EdgeData data = to_edge_data(runtime, view);
    const acerl::SparsePcaOptions options{
        count(request, "rank"),           count(request, "sparsity"),
        number(request, "penalty"),       number(request, "tol"),
        count(request, "max_iterations"), count(request, "further")};
    acerl::require_data_rank(data, options.rank);
    const acerl::SparsePcaFit found = acerl::fit_sparse_pca(data, options);
    const acerl::vec whole(found.fit.rows.support.n_elem, arma::fill::ones);
    Rcpp::List result =
        from_fit(data, found.fit, whole, found.scree, options.further);
    result.push_back(found.penalty, "penalty");
    return result;
  });
}

// [[Rcpp::export(rng = false)]]
double cpp_noise_floor() { return acerl::kNoiseFloor; }

// The next two let tests reach a step of a fit.

// [[Rcpp::export(rng = false)]]
SEXP cpp_masked_loss(const Rcpp::List& view, const Rcpp::NumericMatrix& q,
                     const Rcpp::NumericVector& mask,
                     const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    const acerl::MaskedLoss loss = acerl::masked_loss(
        to_edge_data(runtime, view),
        {acerl::all_indices(q.nrow()), to_matrix(q)}, to_vector(mask));
    return Rcpp::List::create(
        Rcpp::Named("value") = loss.value,
        Rcpp::Named("gradient") = from_matrix(loss.gradient));
  });
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_fantope(const Rcpp::NumericMatrix& s, const Rcpp::List& request,
                 const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    const acerl::EigenPairs h = acerl::solve_fantope(
        runtime, to_matrix(s),
        {count(request, "rank"), number(request, "penalty"),
         number(request, "tol"), count(request, "max_iterations")});
    return from_matrix(h.compose(h.values));
  });
}
