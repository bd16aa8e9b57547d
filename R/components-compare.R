#' Compare the components of two fits
#'
#' Matches the components of two fits one to one, as those of two cohorts or of
#' two methods. Two components agree as far as their loadings correlate
#' (Pearson's r, over the edges that vary in both). The matching has the largest
#' total absolute correlation. Neither fit is turned towards the other, since
#' that would make noise agree: rotate each by itself, with
#' [rotate_components()].
#'
#' Edges are matched by the names of their nodes. One fit may have more nodes
#' than the other. Only fits of disjoint subjects show that a component
#' replicates; for one cohort, see [component_stability()].
#'
#' @param a,b Fits from [acerl()] or [sparse_pca()]. Their ranks may differ.
#' @param x The result.
#' @param ... For `plot()`, must be empty.
#' @return A data frame of class `component_comparison`, with one row for each
#'   `component` of `a`: its `match` in `b`, the `sign` of their correlation,
#'   and its size, the `agreement`. They are `NA` if no match is left. `plot()`
#'   gives a ggplot of all the correlations, with the matches framed.
#' @family components
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(200, nodes = 20, rank = 3, noise = 2)
#' halves <- list(acerl(sim$x[1:100, ], 3), acerl(sim$x[101:200, ], 4))
#' found <- compare_components(halves[[1]], halves[[2]])
#' found
#' plot(found)
#' @export
compare_components <- function(a, b) {
  check_given()
  correlations <- loading_correlations(check_fit(a), check_fit(b))
  structure(
    match_components(correlations),
    correlations = correlations,
    class = c("component_comparison", "data.frame")
  )
}

# The correlation of each component of one fit with each of another.
loading_correlations <- function(a, b) {
  edges <- common_edges(fit_layout(a), fit_layout(b))
  varying <- edge_variance(a)[edges[, 1]] > 0 & edge_variance(b)[edges[, 2]] > 0
  # A component that is zero has none.
  suppressWarnings(stats::cor(
    fit_loadings(a)[edges[varying, 1], , drop = FALSE],
    fit_loadings(b)[edges[varying, 2], , drop = FALSE]
  ))
}

# The positions in both layouts of the edges of the smaller, as two columns.
common_edges <- function(a, b) {
  if (a$edges > b$edges) {
    return(common_edges(b, a)[, 2:1, drop = FALSE])
  }
  found <- tryCatch(match_edges(a, b), acerl_error = function(error) {
    fail("edges", c(
      "Neither fit has all the edges of the other.",
      i = "Fit both to the nodes that they share; see {.fn subset}."
    ), parent = error)
  })
  cbind(seq_along(found), found)
}

# The table of `compare_components()`.
match_components <- function(correlations) {
  sizes <- matrix(0, max(dim(correlations)), max(dim(correlations)))
  rows <- seq_len(nrow(correlations))
  sizes[rows, seq_len(ncol(correlations))] <- abs(correlations)
  sizes[is.na(sizes)] <- 0
  match <- as.integer(clue::solve_LSAP(sizes, maximum = TRUE))[rows]
  match[match > ncol(correlations)] <- NA
  found <- correlations[cbind(rows, match)]
  data.frame(
    component = rows, match = replace(match, is.na(found), NA),
    sign = sign(found), agreement = abs(found)
  )
}
