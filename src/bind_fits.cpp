#include <string>

#include "convert.h"
#include "core/data/spectrum.h"
#include "core/embedding/embedding.h"
#include "core/embedding/estimator.h"
#include "core/embedding/fantope.h"
#include "core/embedding/gram_model.h"
#include "core/embedding/guide.h"
#include "core/embedding/loss.h"
#include "core/embedding/sampled_solver.h"
#include "core/embedding/sparse_pca.h"
#include "core/smoothing/smoothed_fit.h"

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
  options.loss = says(list, "weighting", "noise") ? &acerl::weighted_loss()
                                                  : &acerl::plain_loss();
  options.fantope_edges = count(list, "fantope_edges");
  options.step = number(list, "step");
  options.inner = count(list, "inner");
  options.outer = count(list, "outer");
  options.tolerance = number(list, "tol");
  return options;
}

acerl::EdgeEnds to_edge_ends(const Rcpp::List& list) {
  const acerl::uword nodes = count(list, "nodes");
  return {to_indices(list["from"], nodes), to_indices(list["to"], nodes), nodes,
          Rcpp::as<bool>(list["directed"])};
}

Rcpp::List from_embedding(const acerl::Runtime& runtime,
                          const acerl::Embedding& found) {
  const acerl::Fit& fit = found.fit;
  acerl::mat history(fit.history.size(), 3);
  for (acerl::uword i = 0; i < history.n_rows; ++i) {
    history.at(i, 0) = fit.history[i].round;
    history.at(i, 1) = fit.history[i].loss;
    history.at(i, 2) = fit.history[i].change;
  }
  return Rcpp::List::create(
      Rcpp::Named("support") = from_indices(fit.rows.support),
      Rcpp::Named("loadings") = from_matrix(fit.rows.q),
      Rcpp::Named("shared") = from_vector(found.shared),
      Rcpp::Named("next_variance") = from_vector(found.next),
      Rcpp::Named("scree") = from_vector(found.scree),
      Rcpp::Named("converged") = fit.converged,
      Rcpp::Named("iterations") = fit.iterations,
      Rcpp::Named("history") = from_matrix(history),
      Rcpp::Named("columns_read") = static_cast<double>(runtime.columns_read));
}

}  // namespace

// [[Rcpp::export(rng = false)]]
SEXP cpp_acerl(const Rcpp::List& view, const Rcpp::List& request,
               const Rcpp::NumericMatrix& start, const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    const acerl::EdgeData data = to_edge_data(runtime, view);
    acerl::FitOptions options = to_fit_options(request);
    if (view.containsElementNamed("gram"))
      options.gram = to_matrix(view["gram"]);
    // Edges that a guide chose may carry less than the data do.
    if (!Rcpp::as<bool>(request["guided"])) {
      acerl::require_data_rank(data, options.rank);
    }
    const double strength = number(request, "smoothing");
    if (strength > 0) {
      return from_embedding(
          runtime, acerl::fit_smoothed(data, to_edge_ends(request["ends"]),
                                       options, strength, to_matrix(start)));
    }
    return from_embedding(
        runtime,
        acerl::describe_fit(data, options,
                            acerl::fit_acerl(data, options, to_matrix(start))));
  });
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_first_gram(const Rcpp::List& view, int rank, double tolerance,
                    const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    return from_matrix(
        acerl::first_gram(to_edge_data(runtime, view), rank, tolerance));
  });
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_held_out_shares(const Rcpp::List& view, const Rcpp::List& request,
                         const Rcpp::NumericVector& strengths, SEXP test,
                         const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    const acerl::EdgeData data = to_edge_data(runtime, view);
    const acerl::vec shares = acerl::held_out_shares(
        data, to_edge_ends(request["ends"]), to_fit_options(request),
        to_vector(strengths), to_indices(test, data.subjects()));
    return Rcpp::List::create(Rcpp::Named("shares") = from_vector(shares),
                              Rcpp::Named("columns_read") =
                                  static_cast<double>(runtime.columns_read));
  });
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_learn_sparsity(const Rcpp::List& view, const Rcpp::List& request,
                        const Rcpp::List& subjects,
                        const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    const acerl::EdgeData data = to_edge_data(runtime, view);
    const acerl::FitOptions options = to_fit_options(request);
    acerl::require_data_rank(data, options.rank);
    const acerl::SubjectDesign design{
        to_matrix(subjects["removed"]),
        to_indices(subjects["people"], data.subjects())};
    acerl::LearnedFit found = acerl::learn_sparsity(data, design, options);
    const acerl::Embedding embedding =
        acerl::describe_fit(data, options.further, options.rank, found);
    return Rcpp::List::create(
        Rcpp::Named("embedding") = from_embedding(runtime, embedding),
        Rcpp::Named("noise") = from_vector(found.noise),
        Rcpp::Named("inclusion") = from_vector(found.inclusion),
        Rcpp::Named("taking_part") =
            from_indices(arma::find(found.inclusion > acerl::kTakesPart)),
        Rcpp::Named("evidence") = found.evidence,
        Rcpp::Named("subject_variances") = from_vector(found.subject_variances),
        Rcpp::Named("dependence") = found.dependence,
        Rcpp::Named("independent") = found.dependence <= acerl::kMostDependence,
        Rcpp::Named("information") = from_matrix(found.information),
        Rcpp::Named("counts") = from_vector(found.counts),
        Rcpp::Named("low") = from_vector(found.clipping.low),
        Rcpp::Named("high") = from_vector(found.clipping.high),
        Rcpp::Named("mean") = from_vector(found.clipping.mean),
        Rcpp::Named("sd") = from_vector(found.clipping.sd));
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
    acerl::SparsePcaFit found = acerl::fit_sparse_pca(data, options);
    const double penalty = found.penalty;
    Rcpp::List result = from_embedding(
        runtime, acerl::describe_fit(data, options.further, std::move(found)));
    result.push_back(penalty, "penalty");
    return result;
  });
}

// [[Rcpp::export(rng = false)]]
double cpp_noise_floor() { return acerl::kNoiseFloor; }

// The next three let tests reach a step of a fit.

// [[Rcpp::export(rng = false)]]
SEXP cpp_rough_eigenpairs(const Rcpp::List& view,
                          const Rcpp::NumericMatrix& start, int depth,
                          const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    return from_pairs(acerl::rough_offdiagonal_eigenpairs(
        to_edge_data(runtime, view), to_matrix(start), depth, 1, 0));
  });
}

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
