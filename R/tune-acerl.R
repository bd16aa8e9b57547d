#' Choose the rank and the sparsity by cross-validation
#'
#' Without `y`, each pair is judged by the Gaussian likelihood of held-out
#' subjects under the factor model \eqn{QQ^\top + \Psi}. With `y`, it is judged
#' by the held-out error of [fit_outcome()]. The best pair is refitted on all
#' subjects; a tie goes to the smaller rank, then to fewer edges.
#'
#' On real connectomes, all edges usually predict better than 150. Sparsity then
#' buys a short list of edges, not accuracy. The error of the chosen pair is
#' optimistic: for an honest one, tune inside a method of [assess_outcome()].
#'
#' @section Grids:
#' The default ranks are 1 to 12. While the best is among the two largest, 6
#' more are tried, up to 36. The default sparsities double from 12.5 (rounded)
#' to 200, then quadruple, and end with all edges; without `y`, they are then
#' refined twice around the best pair. Pairs that the training folds cannot
#' carry are left out. Along the sparsities each fit starts from its neighbour,
#' and stops at a tolerance of \eqn{10^{-3}} unless `control` is given.
#'
#' @inheritSection assess_outcome Workers
#' @param x Networks, or anything that [as_networks()] takes. For the methods,
#'   the result.
#' @param rank Integer vector, or `NULL` for the default grid.
#' @param sparsity Numeric vector in which `Inf` means all edges, or `NULL` for
#'   the default grid.
#' @param y `NULL`, or an outcome as in [fit_outcome()].
#' @param folds Integer. Folds are stratified by class.
#' @param ... With `y`, arguments of [fit_outcome()], such as `learner`.
#' @inheritParams acerl
#' @inheritParams assess_outcome
#' @return A list of class `acerl_tuning`: the best `rank` and `sparsity` (`Inf`
#'   for all edges), the refitted `fit`, and `results`, a data frame of each
#'   `rank` and `sparsity` with its mean `error` and the `se` of that over the
#'   folds. Without `y`, the error is the negative log-likelihood per subject.
#'   `plot()` gives a ggplot of the results.
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(150, nodes = 20, rank = 3, noise = 2)
#' tuned <- tune_acerl(sim$x, rank = 1:5, sparsity = c(25, 50, Inf), folds = 3)
#' tuned
#' plot(tuned)
#' @export
tune_acerl <- function(x, rank = NULL, sparsity = NULL, y = NULL, folds = 5,
                       ..., groups = NULL, weighting = c("none", "noise"),
                       missing = c("error", "mean"),
                       control = acerl_control()) {
  if (is.null(y)) check_no_dots(...)
  shared <- list(
    learning = learner_options(...), weighting = check_choice(weighting),
    missing = check_choice(missing), control = check_control(control)
  )
  if (base::missing(control)) shared$control$tol <- 1e-3
  shared$control$progress <- FALSE
  data <- prepare_training(x, shared$missing)
  x <- shared$x <- data$networks
  if (!is.null(y)) {
    y <- check_outcome(y, nrow(x), subject_names(x), shared$learning$learner)
    shared$y <- y
  }
  shared$folds <- draw_folds(
    sampling_units(nrow(x), subject_names(x), y, groups),
    check_count(folds, min = 2), y
  )
  shared$sparsities <- sparsity_grid(sparsity, length(data$varying))
  results <- search_ranks(rank, shared, length(data$varying))
  if (is.null(sparsity) && is.null(y)) {
    for (pass in 1:2) results <- refine_sparsity(results, shared, data)
  }
  best <- results[which.min(results$error), ]
  fit <- acerl(
    x, best$rank, best$sparsity, shared$weighting, shared$missing, control
  )
  structure(
    list(
      rank = best$rank, sparsity = best$sparsity, fit = fit, results = results,
      measure = if (is.null(y)) "Negative log-likelihood" else error_name(y),
      folds = shared$folds
    ),
    class = "acerl_tuning"
  )
}

#' @rdname tune_acerl
#' @export
print.acerl_tuning <- function(x, ...) {
  edges <- if (is.finite(x$sparsity)) as.integer(x$sparsity) else "all"
  say(
    "<acerl_tuning> best of {nrow(x$results)}: rank {x$rank}, {edges} edges",
    "{x$measure}, over {length(x$folds)} folds:"
  )
  print(utils::head(x$results[order(x$results$error), ], 5), row.names = FALSE)
  invisible(x)
}
