// Bindings for making networks: connectivity, the tangent step and stores.
#include <memory>

#include "convert.h"
#include "core/connectivity/correlation.h"
#include "core/connectivity/mutual_information.h"
#include "core/connectivity/tangent.h"
#include "mapping.h"

namespace {

// R counts from 1.
std::vector<std::size_t> to_offsets(const Rcpp::IntegerVector& positions,
                                    int size) {
  std::vector<std::size_t> result;
  result.reserve(positions.size());
  for (const int position : positions) {
    if (position < 1 || position > size) Rcpp::stop("a position is outside");
    result.push_back(position - 1);
  }
  return result;
}

// `form` is the list that R's correlation_form() returns.
acerl::Correlations to_correlations(const Rcpp::NumericMatrix& block,
                                    const Rcpp::List& form) {
  const int nodes = Rcpp::as<int>(form["nodes"]);
  acerl::Correlations data{block.begin(),
                           static_cast<std::size_t>(block.nrow()),
                           static_cast<std::size_t>(nodes),
                           to_offsets(form["from"], nodes),
                           to_offsets(form["to"], nodes),
                           Rcpp::as<bool>(form["fisher_z"])};
  const auto edges = static_cast<std::size_t>(block.ncol());
  if (data.from.size() != edges || data.to.size() != edges) {
    Rcpp::stop("the block has other edges");
  }
  return data;
}

Rcpp::NumericMatrix products_of(const acerl::Runtime& runtime,
                                const acerl::mat& z, double most) {
  const auto size = static_cast<int>(z.n_cols);
  Rcpp::NumericMatrix means = new_matrix(size, size);
  acerl::mean_products(runtime, z, most, means.begin());
  return means;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
SEXP cpp_correlation_sums(const Rcpp::NumericMatrix& block,
                          const Rcpp::List& form, const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    return Rcpp::wrap(
        acerl::correlation_sums(runtime, to_correlations(block, form)));
  });
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_tangent(const Rcpp::NumericMatrix& block, const Rcpp::List& form,
                 const Rcpp::NumericMatrix& whitener, double shrinkage,
                 double least, const Rcpp::List& settings) {
  Rcpp::NumericMatrix edges = new_matrix(block.nrow(), block.ncol());
  std::fill(edges.begin(), edges.end(), 0.0);
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    const acerl::Correlations data = to_correlations(block, form);
    const auto nodes = static_cast<int>(data.nodes);
    if (whitener.nrow() != nodes || whitener.ncol() != nodes) {
      Rcpp::stop("the matrices do not conform");
    }
    const std::vector<double> lowest = acerl::tangent_edges(
        runtime, data, shrinkage, least, whitener.begin(), edges.begin());
    return Rcpp::List::create(Rcpp::Named("edges") = edges,
                              Rcpp::Named("lowest") = lowest);
  });
}

// The `live` regions, and their correlations `r` or else their series `z`.
// Series that are not `regular` give only that.
// [[Rcpp::export(rng = false)]]
SEXP cpp_standardise(const Rcpp::NumericMatrix& series, bool correlate,
                     const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    const acerl::StandardSeries found =
        acerl::standardise_regions(runtime, to_matrix(series));
    if (!found.regular) {
      return Rcpp::List::create(Rcpp::Named("regular") = false);
    }
    return Rcpp::List::create(
        Rcpp::Named(correlate ? "r" : "z") =
            correlate ? products_of(runtime, found.z, 1) : from_matrix(found.z),
        Rcpp::Named("live") = from_indices(found.live),
        Rcpp::Named("regular") = true);
  });
}

// The means are kept within `most` of 0.
// [[Rcpp::export(rng = false)]]
SEXP cpp_mean_products(const Rcpp::NumericMatrix& z, double most,
                       const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    return products_of(runtime, to_matrix(z), most);
  });
}

// [[Rcpp::export(rng = false)]]
SEXP cpp_mutual_information(const Rcpp::NumericMatrix& series, int neighbours,
                            const Rcpp::List& settings) {
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    const std::vector<double> values = acerl::mutual_information(
        runtime, series.begin(), series.nrow(), series.ncol(), neighbours);
    return Rcpp::NumericMatrix(series.ncol(), series.ncol(), values.begin());
  });
}

// The address of a file's first byte, which keeps the mapping alive, or NULL.
// [[Rcpp::export(rng = false)]]
SEXP cpp_map_file(const std::string& path, double bytes) {
  auto mapping =
      std::make_unique<Mapping>(path.c_str(), static_cast<std::size_t>(bytes));
  if (mapping->data() == nullptr) return R_NilValue;
  const Rcpp::XPtr<Mapping> owner(mapping.release());
  return R_MakeExternalPtr(owner->data(), R_NilValue, owner);
}

// matrix(0, rows, columns) in large pages, which are quicker to fill by rows.
// Nothing else refers to it, so R does not copy it when it is first written to.
// [[Rcpp::export(rng = false)]]
SEXP cpp_zero_matrix(int rows, int columns) {
  SEXP x = Rf_allocMatrix(REALSXP, rows, columns);
  const auto size = static_cast<std::size_t>(Rf_xlength(x));
  acerl::ask_for_huge_pages(REAL(x), size * sizeof(double));
  std::fill_n(REAL(x), size, 0.0);
  return x;
}

// x[rows, columns], on threads.
// [[Rcpp::export(rng = false)]]
SEXP cpp_submatrix(SEXP x, const Rcpp::IntegerVector& rows,
                   const Rcpp::IntegerVector& columns,
                   const Rcpp::List& settings) {
  const std::vector<std::size_t> down = to_offsets(rows, Rf_nrows(x));
  const std::vector<std::size_t> across = to_offsets(columns, Rf_ncols(x));
  const double* const from = REAL_RO(x);
  const std::size_t stride = Rf_nrows(x);
  Rcpp::NumericMatrix result = new_matrix(static_cast<int>(rows.size()),
                                          static_cast<int>(columns.size()));
  double* const to = result.begin();
  return with_runtime(settings, [&](acerl::Runtime& runtime) -> SEXP {
    const acerl::Blocks blocks(across.size(), 64);
    const double flops = 8.0 * static_cast<double>(Rf_xlength(result));
    runtime.for_each(blocks.count(), flops, [&](std::size_t block) {
      for (auto j = blocks.begin(block); j < blocks.begin(block + 1); ++j) {
        const double* const column = from + across[j] * stride;
        std::transform(down.begin(), down.end(), to + j * down.size(),
                       [column](std::size_t i) { return column[i]; });
      }
    });
    return result;
  });
}
