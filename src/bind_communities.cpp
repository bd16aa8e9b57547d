#include "convert.h"
#include "core/communities.h"

// [[Rcpp::export(rng = false)]]
SEXP cpp_communities(const Rcpp::NumericMatrix& similarity, int clusters,
                     int restarts, bool normalise_rows,
                     const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    const acerl::Clustering found = acerl::spectral_clustering(
        runtime, to_matrix(similarity),
        {static_cast<acerl::uword>(clusters),
         static_cast<acerl::uword>(restarts), normalise_rows});
    return Rcpp::List::create(
        Rcpp::Named("labels") = from_indices(found.labels),
        Rcpp::Named("coordinates") = from_matrix(found.coordinates));
  });
}
