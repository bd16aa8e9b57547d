#' Choose the rank and the sparsity by cross-validation
#'
#' Without `y`, each pair is judged by the Gaussian likelihood of held-out
#' subjects under the factor model \eqn{QQ^\top + \Psi}. With `y`, it is judged
#' by the held-out error of [fit_outcome()]. The best pair is refitted on all
#' subjects; a tie goes to the smaller rank, then to fewer edges. The error of
#' that pair is optimistic: for an honest one, tune inside a method of
#' [assess_outcome()].
#'
#' @section Grids:
#' Ranks that you give are tried at every sparsity. Otherwise the search goes
#' from coarse to fine: every sparsity at rank 6; then, at the best one, the
#' ranks 1, 2, 3, 4, 6, 8, 12, 16, 24 and 36, up to two past the best; then
#' those between; and so on, until the best pair's neighbours have been tried.
#'
#' Sparsities that you give are tried at each of those ranks. The default ones
#' double from 12.5 (rounded) to 200, then quadruple, and end with all edges.
#' Without `y`, one that has clearly left out signal is not tried again, and the
#' grid is at last refined twice around the best pair.
#'
#' With `smoothing`, all edges are kept and the rank alone is searched. With
#' `"auto"`, each fold chooses its strength once, from its training subjects at
#' rank 6, and the final fit chooses again at the best rank.
#'
#' Pairs that the training folds cannot carry are left out. Along the
#' sparsities each fit starts from its neighbour, and stops at a tolerance of
#' \eqn{10^{-3}} unless `control` is given. A message says when the best pair is
#' on an edge of the grid.
#'
#' @inheritSection assess_outcome Workers
#' @param x Networks, or anything that [as_networks()] takes. For the methods,
#'   the result.
#' @param rank Integer vector, or `NULL` for the default grid.
#' @param sparsity Numeric vector in which `Inf` means all edges, or `NULL` for
#'   the default grid. With `"auto"`, each fit learns it, and the rank alone is
#'   searched.
#' @param y `NULL`, or an outcome as in [fit_outcome()].
#' @param folds Integer. Folds are stratified by class and of like size, and
#'   keep each person's scans together, or each of the `groups`.
#' @param ... With `y`, arguments of [fit_outcome()], such as `learner`. For
#'   `predict()`, those of [predict.edge_embedding()].
#' @param prepare `NULL`, or a function from networks to networks after some
#'   [steps], which each fold then learns from its training subjects.
#' @param guided Flag: let `y` choose the edges, anew in each fold? See `guide`
#'   in [acerl()].
#' @param measure With `y`, what to judge by: `"error"`, for classes
#'   `"balanced_error"` or `"auc"`, or for a trait `"correlation"`. `NULL` means
#'   the error, or the AUC when one class is at least twice as large as another.
#'   A warning says if the best pair is not a standard error better than
#'   ignoring the networks.
#' @param object The result.
#' @inheritParams acerl
#' @inheritParams assess_outcome
#' @inheritParams predict.edge_embedding
#' @return A list of class `acerl_tuning`: the best `rank` and `sparsity` (`Inf`
#'   for all edges, or `"auto"`), the refitted `fit`, and `results`, a data
#'   frame of each `rank` and `sparsity` with its mean `error` and the `se` of
#'   that over the folds, which are weighted by their subjects. Without `y`, the
#'   error is the negative log-likelihood per subject; for an AUC or a
#'   correlation, it is 1 minus that.
#'
#'   `summary()` adds the `simplest` pair within one standard error of the best,
#'   and each rank's best. That standard error is of the differences from the
#'   best, fold by fold, and so is often far below `se`. `predict()` gives the
#'   scores of the refitted fit, and `plot()` a ggplot of the results.
#' @family embeddings
#' @order 1
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(150, nodes = 20, rank = 3, noise = 2)
#' tuned <- tune_acerl(sim$x, rank = 1:5, sparsity = c(25, 50, Inf), folds = 3)
#' summary(tuned)
#' plot(tuned)
#' @export
tune_acerl <- function(x, rank = NULL, sparsity = NULL, y = NULL, folds = 5,
                       ..., groups = NULL, weighting = c("none", "noise"),
                       missing = c("error", "mean"),
                       control = acerl_control(), guided = FALSE,
                       prepare = NULL, measure = NULL, smoothing = 0) {
  check_given()
  if (is.null(y)) check_no_dots(...)
  if (check_flag(guided) && is.null(y)) {
    fail("argument", "{.code guided = TRUE} needs an outcome {.arg y}.")
  }
  quick <- check_control(control)
  if (is_auto(sparsity)) {
    check_learnable(quick, guided)
  } else if (base::missing(control)) {
    quick$tol <- 1e-3
  }
  quick$progress <- FALSE
  fitting <- list(
    learning = without_chances(learner_options(...)),
    weighting = check_choice(weighting),
    missing = check_choice(missing), control = quick, guided = guided,
    smoothing = check_smoothing(smoothing)
  )
  x <- as_edge_data(x)
  if (is_smoothing(fitting$smoothing)) {
    check_smoothable(x, !keeps_all(sparsity), guided, fitting$weighting, quick)
    sparsity <- Inf
  }
  guide <- if (guided) y
  if (!is.null(y)) y <- outcome_of(x, y, learner_of(fitting$learning))
  # Values have been matched once, and need no second warning.
  if (guided && !names_columns(x, guide)) guide <- y
  groups <- if (!is.null(groups)) subject_variable(x, groups, "groups")
  units <- sampling_units(people_of(x), groups)
  folds <- draw_folds(units, check_count(folds, min = 2), y)
  warn_untested(folds, y)
  warn_same_people(x, groups)
  fitting$measure <- tuning_measure(measure, y, folds)
  with_scratch_stores({
    prepared <- x
    if (!is.null(check_prepare(prepare, x))) prepared <- run_prepare(prepare, x)
    if (!is.null(y)) warn_planted(prepared, x, check_untouched(prepared, y))
    data <- prepare_training(prepared, fitting$missing)
    task <- tuning_task(data, x, y, folds, prepare, fitting, sparsity)
    search <- search_grid(rank, sparsity, task, length(data$varying))
    best <- search$results[which.min(search$results$error), ]
    if (!is.null(guide)) prepared <- without_order_mark(prepared)
    fit <- acerl(
      prepared, best$rank, best$sparsity, fitting$weighting, fitting$missing,
      control,
      guide = if (is.finite(best$sparsity)) guide, smoothing = smoothing
    )
  })
  if (!is.null(y)) warn_no_gain(best, y, folds, fitting$measure)
  title <- loss_title(fitting$measure, y)
  new_tuning(best, fit, search, title, folds, task$tested)
}
