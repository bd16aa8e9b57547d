// Bindings for making networks: connectivity, the tangent step and files.
#include <memory>

#include "core/mutual_information.h"
#include "core/tangent.h"
#include "host.h"
#include "mapping.h"

namespace {

// R counts from 1.
std::vector<std::size_t> to_nodes(const Rcpp::IntegerVector& ends, int nodes) {
  std::vector<std::size_t> result;
  result.reserve(ends.size());
  for (const int end : ends) {
    if (end < 1 || end > nodes) Rcpp::stop("an edge has no such node");
    result.push_back(end - 1);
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
                           to_nodes(form["from"], nodes),
                           to_nodes(form["to"], nodes),
                           Rcpp::as<bool>(form["fisher_z"])};
  const auto edges = static_cast<std::size_t>(block.ncol());
  if (data.from.size() != edges || data.to.size() != edges) {
    Rcpp::stop("the block has other edges");
  }
  return data;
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
  Rcpp::NumericMatrix edges(block.nrow(), block.ncol());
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
