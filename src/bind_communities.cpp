#include "convert.h"
#include "core/findings/communities.h"
#include "core/findings/pieces.h"

// [[Rcpp::export(rng = false)]]
SEXP cpp_communities(const Rcpp::NumericMatrix& similarity, int clusters,
                     int restarts, bool normalise_rows, bool absolute,
                     const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    const acerl::Clustering found = acerl::spectral_clustering(
        runtime, to_matrix(similarity),
        {static_cast<acerl::uword>(clusters),
         static_cast<acerl::uword>(restarts), normalise_rows, absolute});
    return Rcpp::List::create(
        Rcpp::Named("labels") = from_indices(found.labels),
        Rcpp::Named("coordinates") = from_matrix(found.coordinates),
        Rcpp::Named("tied") = found.tied);
  });
}

// For each edge, a node that stands for its connected piece.
// [[Rcpp::export(rng = false)]]
Rcpp::IntegerVector cpp_pieces(const Rcpp::IntegerVector& from,
                               const Rcpp::IntegerVector& to, int nodes) {
  acerl::Pieces pieces(nodes);
  for (R_xlen_t e = 0; e < from.size(); ++e)
    pieces.join(from[e] - 1, to[e] - 1);
  Rcpp::IntegerVector roots(from.size());
  for (R_xlen_t e = 0; e < from.size(); ++e) {
    roots[e] = static_cast<int>(pieces.root(from[e] - 1)) + 1;
  }
  return roots;
}
