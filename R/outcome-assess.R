#' Compare methods by their error on held-out subjects
#'
#' The paper's protocol for real data. Each split trains on a share of the
#' subjects and tests on the rest. All methods get the same splits, and
#' everything is refitted inside each: the embedding, the standardising and the
#' learner.
#'
#' Two references show what an embedding buys. `"majority"` (`"mean"` for a
#' trait) ignores the networks. `"ridge"` is ridge regression on all edges, of
#' the trait or of class indicators, with the penalty chosen by leave-one-out
#' error within the training set.
#'
#' @section Splits:
#' Splits are stratified by class. With `groups`, each group stays on one side;
#' groups of a single class are stratified, and mixed ones are dealt at random.
#' The splits share subjects, so the spread between them is not a standard
#' error.
#'
#' @section Workers:
#' [future::plan()] spreads the fits over cores or a cluster. The data go once
#' to each worker, which then uses one thread. Results obey [set.seed()] and do
#' not depend on the plan. For a progress bar, call
#' `progressr::handlers(global = TRUE)` first.
#'
#' @param x Networks, or anything that [as_networks()] takes. For `plot()`, the
#'   result.
#' @inheritParams fit_outcome
#' @param methods A named list of functions, each from training networks to a
#'   fit.
#' @param splits Integer.
#' @param train Number: the share of subjects that train.
#' @param groups `NULL`, or one site or family a subject, matched like `y`.
#' @param ... For `assess_outcome()`, arguments of [fit_outcome()], such as
#'   `learner` or `kernel`. Otherwise unused.
#' @param object The result.
#' @return A data frame of class `outcome_assessment` with the `split`, the
#'   `method` and its `error`: the share misclassified, or the mean squared
#'   error. Its attribute `"train"` lists the training subjects of each split.
#'
#'   `summary()`: a data frame of each `method` with the `mean` and `sd` of its
#'   errors. `plot()`: a ggplot of the errors by method.
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(100, nodes = 20, rank = 3, noise = 4)
#' methods <- list(
#'   acerl = function(x) acerl(x, rank = 3, sparsity = 60),
#'   sparse_pca = function(x) sparse_pca(x, rank = 3, sparsity = 60)
#' )
#' errors <- assess_outcome(sim$x, sim$y, methods, splits = 5)
#' summary(errors)
#' plot(errors)
#' @export
assess_outcome <- function(x, y, methods, splits = 50, train = 0.6,
                           groups = NULL, ...) {
  learning <- learner_options(...)
  x <- as_edge_data(x)
  y <- check_outcome(y, nrow(x), subject_names(x), learning$learner)
  references <- c(if (is.factor(y)) "majority" else "mean", "ridge")
  check_methods(methods, references)
  share <- check_number(train, max = 1, open = TRUE)
  strata <- sampling_units(nrow(x), subject_names(x), y, groups)
  jobs <- lapply(seq_len(check_count(splits, max = 1e5)), function(split) {
    list(split = split, train = draw_split(strata, share, y))
  })
  moments <- scan_weights(x)
  # Without gaps, each split can move the centre of one kernel.
  complete <- all(moments$missing == 0)
  shared <- list(
    x = x, y = y, methods = methods, learning = learning,
    kernel = if (complete) subject_kernel(x, moments$mean)
  )
  errors <- map_jobs(jobs, assess_split, shared, methods)
  names <- c(names(methods), references)
  structure(
    data.frame(
      split = rep(seq_along(jobs), each = length(names)), method = names,
      error = unlist(errors)
    ),
    measure = error_name(y), train = lapply(jobs, `[[`, "train"),
    class = c("outcome_assessment", "data.frame")
  )
}

#' @inheritParams assess_outcome
#' @param references Character: names that are taken.
#' @noRd
check_methods <- function(methods, references) {
  names <- rlang::names2(methods)
  if (!is.list(methods) ||
    !all(vapply(methods, is.function, NA), names != "")) {
    refuse(methods, "methods", "a named list of functions")
  }
  taken <- names[duplicated(names) | names %in% references]
  if (length(taken) > 0) {
    fail("argument", "The names of {.arg methods} must differ from each other
      and from {listing(references)}, but {listing(taken)} is used twice.")
  }
}

#' The errors of the methods and the references in one split
#' @param job List of the `split` and its `train` subjects.
#' @param shared List from `assess_outcome()`.
#' @noRd
assess_split <- function(job, shared) {
  parts <- divide(shared$x, shared$y, job$train)
  train <- parts$train
  errors <- vapply(names(shared$methods), function(name) {
    tryCatch(
      {
        fit <- check_fit(shared$methods[[name]](train$x), "the method's result")
        held_out_error(fit, train, parts$test, shared$learning)
      },
      error = function(error) {
        fail("method", "Method {listing(name)} failed in split {job$split}.",
          parent = error
        )
      }
    )
  }, 0, USE.NAMES = FALSE)
  kernel <- shared$kernel %||%
    subject_kernel(shared$x, scan_weights(train$x)$mean)
  references <- list(
    constant_prediction(train$y), ridge_prediction(kernel, job$train, train$y)
  )
  c(errors, vapply(references, prediction_error, 0, parts$test$y))
}

#' @rdname assess_outcome
#' @export
summary.outcome_assessment <- function(object, ...) {
  methods <- unique(object$method)
  errors <- unname(split(object$error, match(object$method, methods)))
  data.frame(
    method = methods, mean = vapply(errors, mean, 0),
    sd = vapply(errors, stats::sd, 0)
  )
}
