# Kept edges that are exact copies of each other in the training data.

#' How many of some kept edges differ from each other
#' @param fit A fit. One saved by version 0.1.0 knows of no copies.
#' @param edges Integer: positions.
#' @noRd
distinct_edges <- function(fit, edges = fit$support) {
  copy <- match(edges, fit$copies$edge, nomatch = 0L)
  edges[copy > 0] <- fit$copies$original[copy]
  length(unique(edges))
}

#' The copies among some kept edges in a sentence, or `NULL` if there are none
#' @noRd
describe_copies <- function(fit, edges = fit$support) {
  distinct <- distinct_edges(fit, edges)
  if (distinct < length(edges)) {
    cli::pluralize(
      "The {length(edges)} edges are exact copies of {distinct} distinct ",
      "column{?s} of the training data, and hubs count every copy."
    )
  }
}
