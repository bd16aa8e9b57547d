# Edges that have the same weights as another in every subject, as is common in
# binary networks.

# Fingerprints, which are correlations, are equal if they differ by less.
fingerprint_tolerance <- 1e-12

#' The edges that copy an earlier one
#'
#' Only edges with the same mean and variance as another are read. They are told
#' apart by their product with a fixed vector that has no pattern.
#' @param edges Integer: increasing positions of edges that vary.
#' @param moments List with the `mean` and `variance` of every edge of `x`.
#' @return A data frame of each such `edge`, and the `original` that it copies.
#' @noRd
copied_edges <- function(x, edges, moments) {
  keys <- complex(
    real = moments$mean[edges], imaginary = moments$variance[edges]
  )
  suspects <- keys %in% keys[duplicated(keys)]
  if (!any(suspects)) {
    return(list2DF(list(edge = integer(), original = integer())))
  }
  edges <- edges[suspects]
  kind <- match(keys[suspects], keys[suspects])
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
