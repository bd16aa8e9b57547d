#' Test each component against an outcome
#'
#' Fits the linear model `score ~ covariates + y` to the scores of each
#' component, and corrects for the number of components. It is [test_edges()]
#' with scores in place of edges, and has the same variances, groups and
#' handling of steps.
#'
#' The fit must not have seen the outcome. So a fit that `y` guided is refused,
#' unless none of its training subjects is in `x`. For the same reason, choose
#' the rank and the rotation before looking at these tests.
#'
#' @param fit A fit from [acerl()], [sparse_pca()] or [rotate_components()].
#' @param x Networks, in any form that [predict.edge_embedding()] takes: the
#'   training subjects or others. For `print()`, the result.
#' @inheritParams test_edges
#' @param ... Must be empty.
#' @param permutations Integer of at most a million. With 0, `p_fwe` is `NA`.
#' @return A data frame of class `score_tests`, with one row for each
#'   `component`, and the columns `estimate`, `conf_low`, `conf_high`,
#'   `statistic`, `p`, `p_fdr` and `p_fwe` of [test_edges()]. Scores have a
#'   standard deviation of about 1.
#' @family components
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(100, nodes = 20, rank = 3, noise = 2)
#' test_scores(acerl(sim$x, rank = 3), sim$x, sim$y, permutations = 1000)
#' @export
test_scores <- function(fit, x, y, covariates = NULL, ..., permutations = 5000,
                        blocks = NULL, groups = NULL,
                        variance = c("unequal", "equal"), within = NULL) {
  check_given()
  check_no_dots(...)
  fit <- check_fit(fit)
  if (carried_rank(fit) == 0) fail("rank", "The fit has no component to test.")
  with_scratch_stores({
    seen <- score_data(fit, x, score_method(fit, NULL))
    y <- outcome_of(seen$x, y)
    if (is_guided(fit)) check_other_guide(fit, seen, y)
    found <- test_columns(
      with_columns(seen$x, seen$scores), y, covariates, permutations, blocks,
      groups, check_choice(variance), within,
      networks = seen$x, unit = "component"
    )
  })
  columns <- found$columns[setdiff(names(found$columns), cluster_columns)]
  structure(
    data.frame(component = seq_len(fit_rank(fit)), columns),
    notes = found$notes, class = c("score_tests", "data.frame")
  )
}

# Refuse a guided fit's training subjects, unless `y` is known to be another
# outcome than its guide; and warn unless it is also unrelated.
# `seen`: list from `score_data()`.
check_other_guide <- function(fit, seen, y) {
  training <- predict(fit)
  rows <- match_scores(training, seen$scores)
  if (all(is.na(rows)) && !any(rownames(training) %in% subject_names(seen$x))) {
    return(invisible())
  }
  guide <- subject_data(seen$x)[[guide_column(fit) %||% ""]]
  other <- if (!is.null(guide)) {
    !anyNA(guide) && !same_variable(guide, y) && !identical(guide, y)
  } else {
    !anyNA(rows) && isTRUE(variable_digest(y[rows]) != guide_digest(fit))
  }
  if (!other) {
    fail("guided", c(
      "The fit was guided by {guide_label(fit)}, which is or may be {.arg y}.
       Its training subjects' scores then follow {.arg y} even in pure noise.",
      i = "Test an unguided fit, or subjects that this one has not seen."
    ))
  }
  if (is.null(guide) || goes_with(data.frame(guide), y)) {
    caution("guided", c(
      "The fit was guided by {guide_label(fit)}. As far as that goes with
       {.arg y}, the scores follow {.arg y} even in pure noise.",
      i = "Have the guide among the {.arg covariates}, or test an unguided fit."
    ))
  }
}

#' @rdname test_scores
#' @export
print.score_tests <- function(x, ...) {
  say("<score_tests> {nrow(x)} component{?s}")
  writeLines(strwrap(attr(x, "notes"), 80))
  print(as.data.frame(x), digits = 3, row.names = FALSE)
  invisible(x)
}
