# The permutation p-values of test_edges(): of edges, and of their components.

#' Each tested edge's component, or `NA`; the largest is 1
#' @param layout The layout of the tested edges.
#' @param tests Data frame from `edge_statistics()`.
#' @noRd
edge_components <- function(layout, tests, threshold) {
  component <- rep(NA_integer_, nrow(tests))
  size <- length(layout$nodes)
  if (size > 0) {
    passed <- which(tests$p < threshold)
    # Negative edges join a second copy of the nodes.
    shift <- ifelse(tests$statistic[passed] < 0, size, 0L)
    roots <- cpp_pieces(
      layout$from[passed] + shift, layout$to[passed] + shift, 2L * size
    )
    seen <- unique(roots)
    component[passed] <- match(roots, seen[order(-tabulate(roots)[seen])])
  }
  component
}

#' The columns `p_fwe`, `component` and `p_component` of the tested edges
#' @param view List from `scanned_view()`.
#' @param squares Numeric: each edge's sum of squares beyond the covariates.
#' @param design List from `test_design()`, with `blocks` and `permutations`.
#' @param component Integer, from `edge_components()`.
#' @noRd
permutation_tests <- function(view, squares, design, layout, component,
                              threshold) {
  if (design$permutations == 0) {
    return(data.frame(p_fwe = NA_real_, component, p_component = NA_real_))
  }
  rule <- list(
    from = as.integer(layout$from), to = as.integer(layout$to),
    nodes = length(layout$nodes),
    # Under the null hypothesis the partial R^2 has this beta distribution.
    threshold = stats::qbeta(
      threshold, ncol(design$outcome) / 2, design$df / 2,
      lower.tail = FALSE
    )
  )
  counts <- run_core(
    cpp_permute_edges, view, squares, design, rule,
    progress = rlang::is_interactive()
  )
  p_value <- function(count) (1 + count) / (1 + design$permutations)
  data.frame(
    p_fwe = p_value(counts$edges), component,
    p_component = p_value(counts$components[tabulate(component)[component]])
  )
}

#' The lines of the print that say what the permutations found
#' @param tests Data frame: the columns of the tested edges.
#' @noRd
describe_permutations <- function(tests, design, threshold) {
  if (design$permutations == 0) {
    return(NULL)
  }
  blocks <- max(design$blocks)
  edges <- sum(tests$p_fwe < significance_level)
  components <- length(unique(
    tests$component[which(tests$p_component < significance_level)]
  ))
  c(
    cli::pluralize(
      "{design$permutations} permutation{?s}",
      if (blocks > 1) " in {blocks} blocks" else "",
      ": {edges} edge{?s} and {components} component{?s} (of edges with p < ",
      "{threshold}) are significant family-wise, at {significance_level}."
    ),
    if (!spans_blocks(design)) {
      "The blocks are not among the covariates, so p and p_fdr ignore them."
    }
  )
}

#' Do the covariates account for every block's mean?
#' @noRd
spans_blocks <- function(design) {
  kept <- rowSums(rowsum(design$nuisance, design$blocks)^2)
  isTRUE(all.equal(unname(kept), tabulate(design$blocks)))
}
