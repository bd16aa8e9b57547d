# A tuning: its constructor and methods.

# `best` (data frame): the best row of the results.
# `tested` (integer): the subjects that each fold tests.
new_tuning <- function(best, fit, search, measure, folds, tested) {
  results <- search$results
  # The folds differ far more than the fits do, so fits are compared in each.
  difference_se <- vapply(results$by_fold, function(errors) {
    pooled <- pool_splits(errors - best$by_fold[[1]], tested)
    pooled[["sd"]] / sqrt(pooled[["splits"]])
  }, 0)
  results$by_fold <- NULL
  tuning <- structure(
    list(
      rank = best$rank, sparsity = best$sparsity, fit = fit, results = results,
      difference_se = difference_se, measure = measure, folds = folds,
      at_edge = grid_edges(best, search)
    ),
    class = "acerl_tuning"
  )
  if (length(tuning$at_edge) > 0) notify(edge_template(tuning$at_edge))
  tuning
}

# The edges of the grid on which the best pair lies, and past which there is
# more to try.
grid_edges <- function(best, search) {
  ends <- function(value, tried, least, most) {
    length(unique(tried)) > 1 &
      value == range(tried) & c(value > least, value < most)
  }
  results <- search$results
  edges <- edge_budget(best$sparsity)
  at <- c(
    ends(best$rank, results$rank, 1, min(search$most_rank, edges)),
    ends(edges, edge_budget(unique(results$sparsity)), best$rank, Inf)
  )
  paste(c("smallest", "largest"), rep(c("rank", "sparsity"), each = 2))[at]
}

# `at_edge`: character from `grid_edges()`.
edge_template <- function(at_edge) {
  paste0(
    "The best pair is on the edge of the grid, at the ",
    paste(at_edge, collapse = " and the "), ": try beyond it."
  )
}

# `pair`: list of a `rank` and a `sparsity`.
describe_pair <- function(pair) {
  edges <- if (is.finite(pair$sparsity)) as.integer(pair$sparsity) else "all"
  if (is_auto(pair$sparsity)) edges <- "learned"
  paste0("rank ", pair$rank, ", ", edges, " edges")
}

describe_tuning <- function(x) {
  say(
    "<acerl_tuning> best of {nrow(x$results)}: {describe_pair(x)}",
    if (is_guided(x$fit)) "Guided by {guide_label(x$fit)}",
    if (length(x$at_edge) > 0) edge_template(x$at_edge)
  )
  describe_processing(fit_layout(x$fit))
}

#' @rdname tune_acerl
#' @export
print.acerl_tuning <- function(x, ...) {
  describe_tuning(x)
  say("{x$measure}, over {length(x$folds)} folds:")
  print(utils::head(x$results[order(x$results$error), ], 5), row.names = FALSE)
  invisible(x)
}

#' @rdname tune_acerl
#' @export
summary.acerl_tuning <- function(object, ...) {
  results <- object$results
  best <- results[which.min(results$error), ]
  # A tuning saved by version 0.3.0 or earlier has no paired errors.
  margin <- object$difference_se %||% best$se
  behind <- results$error - best$error
  close <- results[which(behind == 0 | behind <= margin), ]
  ranked <- results[order(results$rank, results$error), ]
  structure(
    list(
      tuning = object, best = best,
      simplest = close[order(close$rank, close$sparsity)[1], ],
      by_rank = take_rows(ranked, which(!duplicated(ranked$rank)))
    ),
    class = "summary.acerl_tuning"
  )
}

#' @rdname tune_acerl
#' @export
print.summary.acerl_tuning <- function(x, ...) {
  describe_tuning(x$tuning)
  say(
    "Simplest within one standard error: {describe_pair(x$simplest)}", "",
    "{x$tuning$measure} at each rank's best sparsity:"
  )
  print(x$by_rank, digits = 4, row.names = FALSE)
  invisible(x)
}

#' @rdname tune_acerl
#' @export
predict.acerl_tuning <- function(object, newdata = NULL, ...) {
  predict(object$fit, newdata, ...)
}
