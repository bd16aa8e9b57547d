#' Tidy, glance and augment
#'
#' Methods for the generics that broom and tidymodels use. Each gives a tibble.
#' Attach broom or generics to call them.
#'
#' | object | `tidy()` | `glance()` | `augment()` |
#' |---|---|---|---|
#' | fit | see `matrix` | size, share explained | scores |
#' | [outcome_model] | coefficients | size, training measures | predictions |
#' | [tune_acerl()] | all candidates | the best one | scores of its fit |
#' | [find_communities()] | each community | similarities | each node |
#' | [outcome_assessment] | its `summary()` | its design | its `predict()` |
#' | [edge_table] | its rows | | |
#'
#' `augment()` of a fit or a model starts with the [subject_data()] of `data`,
#' or with its columns if it is a data frame. A fit adds the scores `.z1`, `.z2`
#' and so on. A model adds `.fitted`. For two classes it also adds the decision
#' value `.decision` (see [outcome_model]), and for more a `.decision_<class>`
#' for each. For a numeric outcome it adds `.resid`, if the outcome was given as
#' a column name and `data` has that column.
#'
#' `tidy()` of edge tests repeats `p`, `conf_low` and `conf_high` under broom's
#' names: `p.value`, `conf.low` and `conf.high`.
#'
#' The measures in `glance()` of a model start with `training_`. They are taken
#' on the training subjects, and so are optimistic.
#'
#' @param x One of the objects above.
#' @param matrix String. `"loadings"` gives the `value` of each kept edge on
#'   each `component`, and `"scores"` that of each training subject.
#'   `"components"` gives each one's `variance`, its `share` of all variance and
#'   the `cumulative` share.
#' @param exponentiate Flag: exponentiate the coefficients? For the logistic
#'   learner, this gives odds ratios.
#' @param conf.int Flag. Models have no confidence intervals, so `TRUE` gives a
#'   warning.
#' @param data,newdata Two names for one argument: networks in any form that
#'   `predict()` takes, or `NULL` for the training subjects.
#' @param ... For `augment()` of a fit or tuning, arguments of `predict()`; for
#'   `tidy()` of an assessment, those of `summary()`. Otherwise unused.
#' @return A tibble.
#' @family embeddings
#' @examplesIf requireNamespace("generics", quietly = TRUE)
#' set.seed(1)
#' sim <- simulate_networks(100, nodes = 20, rank = 3, noise = 2)
#' fit <- acerl(sim$x, rank = 3, sparsity = 60)
#' generics::tidy(fit, "components")
#' generics::glance(fit)
#' head(generics::augment(fit_outcome(fit, sim$x, sim$y), sim$x))
#' @name tidiers
NULL

# A tibble, made without that package.
# `columns`: data frame, or list of vectors of one length.
as_tidy <- function(columns) {
  table <- list2DF(lapply(columns, unname))
  class(table) <- c("tbl_df", "tbl", "data.frame")
  table
}

# The loadings of the kept edges, one a row.
tidy_loadings <- function(fit) {
  kept <- kept_edges(fit)
  loadings <- coef(fit)[kept, , drop = FALSE]
  edges <- kept[row(loadings)]
  as_tidy(c(
    list(edge = edges), edge_nodes(fit_layout(fit), edges),
    list(component = c(col(loadings)), value = c(loadings))
  ))
}

# The table of some subjects, with columns that were predicted for them.
# `data`: what they were predicted from, or `NULL`.
# `ids` (character or `NULL`): their names.
# `columns`: data frame, whose names get a dot.
with_predictions <- function(data, ids, columns) {
  if (is_layered(data)) data <- as_layers(data)[[1]]
  table <- if (inherits(data, "networks")) {
    subject_data(data)
  } else if (is.data.frame(data) && nrow(data) == nrow(columns)) {
    ids <- ids %||% as.character(seq_len(nrow(data)))
    c(if (!"id" %in% names(data)) list(id = ids), data)
  } else {
    data.frame(id = ids %||% as.character(seq_len(nrow(columns))))
  }
  table[paste0(".", names(columns))] <- columns
  as_tidy(table)
}

note_optimism <- function(fit) {
  caveat <- fit_caveat(fit, "training")
  if (!is.null(caveat)) notify("{caveat}")
}

# nolint start: object_name_linter. The generics are in a suggested package.

#' @rdname tidiers
#' @exportS3Method generics::tidy
tidy.edge_embedding <- function(x,
                                matrix = c("loadings", "scores", "components"),
                                ...) {
  matrix <- check_choice(matrix)
  if (matrix == "loadings") {
    return(tidy_loadings(check_fit(x)))
  }
  if (matrix == "components") {
    return(as_tidy(summary(x)$components))
  }
  note_optimism(x)
  scores <- predict(x)
  ids <- rownames(scores) %||% as.character(seq_len(nrow(scores)))
  as_tidy(list(
    id = ids[row(scores)], component = c(col(scores)), value = c(scores)
  ))
}

#' @exportS3Method generics::glance
glance.edge_embedding <- function(x, ...) {
  as_tidy(list(
    method = fitter_name(x), rank = fit_rank(x),
    sparsity = length(kept_edges(x)), edges = fit_layout(x)$edges,
    guided = is_guided(x), explained = sum(explained_variance(x)),
    iterations = nrow(fit_history(x)), converged = has_converged(x),
    nobs = nobs(x)
  ))
}

#' @rdname tidiers
#' @exportS3Method generics::augment
augment.edge_embedding <- function(x, data = NULL, newdata = data, ...) {
  scores <- predict(x, newdata, type = "scores", ...)
  if (is.null(newdata)) note_optimism(x)
  with_predictions(newdata, rownames(scores), as.data.frame(scores))
}

#' @rdname tidiers
#' @exportS3Method generics::tidy
tidy.outcome_model <- function(x, ..., exponentiate = FALSE, conf.int = FALSE) {
  table <- as.data.frame(x)
  if (check_flag(exponentiate)) table$estimate <- exp(table$estimate)
  if (exponentiate && x$learner != "logistic") {
    caution("generic", "Only the logistic learner's coefficients are log-odds,
                        so these are no odds ratios.")
  }
  if (check_flag(conf.int)) {
    caution("generic", c(
      "A model has no intervals, since its scores were learned from the data.",
      i = "{.fn test_edges} has them for each edge."
    ))
  }
  as_tidy(table)
}

#' @exportS3Method generics::glance
glance.outcome_model <- function(x, ...) {
  fit <- model_fit(x)
  measures <- as.list(summary(x)$training)
  names(measures) <- sprintf("training_%s", names(measures))
  as_tidy(c(
    list(
      learner = x$learner,
      rank = if (is.null(fit)) NA_integer_ else fit_rank(fit),
      sparsity = count_edges(x), guided = has_guide(x), nobs = nobs(x)
    ),
    measures
  ))
}

#' @rdname tidiers
#' @exportS3Method generics::augment
augment.outcome_model <- function(x, data = NULL, newdata = data, ...) {
  check_no_dots(...)
  scores <- learner_inputs(x, newdata)
  columns <- data.frame(fitted = unname(apply_learner(x, scores)))
  if (is.factor(columns$fitted)) {
    decision <- as.matrix(apply_learner(x, scores, "decision"))
    suffix <- if (ncol(decision) > 1) paste0("_", colnames(decision))
    columns[paste0("decision", suffix)] <- as.data.frame(decision)
  }
  if (!is.null(newdata)) {
    newdata <- as_given(given_layers(newdata, names(model_layers(x))))
  }
  table <- with_predictions(newdata, rownames(scores), columns)
  observed <- if (!is.null(x[["outcome_column"]])) table[[x$outcome_column]]
  if (is.numeric(observed) && is.numeric(columns$fitted)) {
    table$.resid <- observed - columns$fitted
  }
  table
}

#' @exportS3Method generics::tidy
tidy.acerl_tuning <- function(x, ...) as_tidy(as.data.frame(x))

#' @exportS3Method generics::glance
glance.acerl_tuning <- function(x, ...) {
  as_tidy(c(summary(x)$best, list(
    measure = x$measure, pairs = nrow(x$results), folds = length(x$folds),
    nobs = nobs(x$fit)
  )))
}

#' @exportS3Method generics::augment
augment.acerl_tuning <- function(x, ...) augment.edge_embedding(x$fit, ...)

#' @exportS3Method generics::tidy
tidy.node_communities <- function(x, ...) as_tidy(summary(x)$communities)

#' @exportS3Method generics::glance
glance.node_communities <- function(x, ...) {
  about <- summary(x)
  as_tidy(c(
    list(communities = nrow(about$communities)),
    about[c("nodes", "within", "between", "eigenvalues")]
  ))
}

#' @exportS3Method generics::augment
augment.node_communities <- function(x, ...) {
  nodes <- as.data.frame(x)
  added <- names(nodes) %in% c("community", "within", "outside")
  names(nodes)[added] <- paste0(".", names(nodes)[added])
  as_tidy(nodes[order(added)])
}

#' @exportS3Method generics::tidy
tidy.outcome_assessment <- function(x, ...) as_tidy(summary(x, ...))

#' @exportS3Method generics::glance
glance.outcome_assessment <- function(x, ...) {
  as_tidy(list(
    measure = attr(x, "measure") %||% NA_character_,
    methods = length(unique(x$method)), splits = length(unique(x$split)),
    n_train = mean(x$n_train %||% NA), n_test = mean(x$n_test %||% NA),
    permutations = length(unique(attr(x, "null")$permutation))
  ))
}

#' @exportS3Method generics::augment
augment.outcome_assessment <- function(x, ...) as_tidy(predict(x))

#' @exportS3Method generics::tidy
tidy.edge_table <- function(x, ...) {
  broom <- c(p.value = "p", conf.low = "conf_low", conf.high = "conf_high")
  table <- as.list(as.data.frame(x))
  broom <- broom[broom %in% names(table)]
  as_tidy(c(table, stats::setNames(table[broom], names(broom))))
}

# nolint end
