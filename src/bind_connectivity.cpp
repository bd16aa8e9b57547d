#include "core/mutual_information.h"
#include "host.h"

// [[Rcpp::export(rng = false)]]
SEXP cpp_mutual_information(const Rcpp::NumericMatrix& series, int neighbours,
                            const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    const std::vector<double> values = acerl::mutual_information(
        runtime, series.begin(), series.nrow(), series.ncol(), neighbours);
    return Rcpp::NumericMatrix(series.ncol(), series.ncol(), values.begin());
  });
}
