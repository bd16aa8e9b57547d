# Exact copies: edges that have the same weights as another in every subject, as
# is common in binary networks, and subjects that were read twice.

# Fingerprints, which are correlations, are equal if they differ by less.
fingerprint_tolerance <- 1e-12

# The edges that copy an earlier one.
#
# Only edges with the same mean and variance as another are read. They are told
# apart by their product with a fixed vector that has no pattern.
# `edges` (integer): increasing positions of edges that vary.
# `moments`: list with the `mean` and `variance` of every edge of `x`.
# Returns a data frame of each such `edge`, and the `original` that it copies.
copied_edges <- function(x, edges, moments) {
  keys <- complex(
    real = moments$mean[edges], imaginary = moments$variance[edges]
  )
  kind <- match(keys, keys)
  suspects <- tabulate(kind)[kind] > 1
  if (!any(suspects)) {
    return(list2DF(list(edge = integer(), original = integer())))
  }
  edges <- edges[suspects]
  kind <- kind[suspects]
  probe <- matrix(sin(seq_len(nrow(x))^2))
  prints <- run_core(
    cpp_product, networks_view(x, edges, moments$mean), probe, TRUE
  )[, 1] / (nrow(x) * sqrt(moments$variance[edges]))
  sorted <- order(kind, prints)
  starts <- diff(kind[sorted]) > 0 |
    diff(prints[sorted]) > fingerprint_tolerance
  kind[sorted] <- cumsum(c(TRUE, starts))
  copies <- duplicated(kind)
  list2DF(list(
    edge = edges[copies], original = edges[match(kind, kind)][copies]
  ))
}

# For each subject of a view, the first that has the same weights.
#
# They are told apart by their products with two vectors that have no pattern.
original_subjects <- function(view) {
  probes <- sin(outer(seq_along(view$columns)^2, 1:2))
  prints <- run_core(cpp_product, view, probes, FALSE)
  sorted <- order(prints[, 1])
  gaps <- rowSums(abs(diff(prints[c(sorted[1], sorted), , drop = FALSE])))
  kind <- cumsum(gaps > fingerprint_tolerance * max(abs(prints)))[order(sorted)]
  match(kind, kind)
}

# A view of the finite edges that vary, or `NULL` if there are none.
# `most` (number): take no more than these, evenly spaced.
varying_view <- function(x, moments, most = Inf) {
  variance <- moments$variance
  edges <- which(is.finite(variance) & variance > 0 & moments$infinite == 0)
  if (length(edges) > 0) {
    edges <- edges[spaced(length(edges), most)]
    complete <- all(moments$missing + moments$infinite == 0)
    scale <- 1 / sqrt(max(variance[edges]))
    networks_view(x, edges, moments$mean, scale, complete = complete)
  }
}

# At most `most` evenly spaced positions of `count`.
spaced <- function(count, most) {
  unique(round(seq(1, count, length.out = min(count, most))))
}
