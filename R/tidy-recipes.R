#' ACERL scores as a step of a recipe
#'
#' For the recipes package: replaces the edges of each subject by their scores
#' from [acerl()], which `prep()` fits to the training set alone.
#'
#' `rank` and `sparsity` can be marked with `tune()`. The default range is 1 to
#' 10 for `rank`, and 50 to 1,000 for `sparsity`. Case weights are not used.
#'
#' @param recipe A recipe.
#' @param ... Selectors of the edges: numeric columns, or one matrix column. See
#'   [recipes::selections()].
#' @param role String: the role of the scores.
#' @param trained Flag: has the step been prepared?
#' @param rank,sparsity Integers, as in [acerl()].
#' @param outcome `NULL`, or the outcome column that chooses the edges (the
#'   `guide` of [acerl()]): a name, a string or a selector. It needs a number as
#'   `sparsity`. New data need not have this column.
#' @param options List of other arguments of [acerl()], such as `weighting`.
#'   With `smoothing`, the edges must be those of whole networks, as
#'   [as_networks()] takes them.
#' @param prefix String: how the names of the scores start.
#' @param keep_original_cols Flag: keep the edges too?
#' @param res,columns The fit and the names of the selected columns, once the
#'   step is prepared.
#' @param skip Flag: skip the step when new data are baked?
#' @param id String that names the step.
#' @return The recipe with one more step. `tidy()` of that step gives a tibble
#'   of the loadings: each kept edge's name in `terms`, the `value`, the
#'   `component` and the step's `id`.
#' @family embeddings
#' @examplesIf requireNamespace("recipes", quietly = TRUE)
#' set.seed(1)
#' sim <- simulate_networks(100, nodes = 20, rank = 3, noise = 2)
#' study <- data.frame(y = sim$y, as.matrix(sim$x), check.names = FALSE)
#' prepared <- recipes::recipe(y ~ ., study[1:95, ]) |>
#'   step_acerl(recipes::all_predictors(), rank = 3, sparsity = 60) |>
#'   recipes::prep()
#' recipes::bake(prepared, study[96:100, ])
#' recipes::tidy(prepared, number = 1)
#' @export
step_acerl <- function(recipe, ..., role = "predictor", trained = FALSE,
                       rank = 5, sparsity = NULL, outcome = NULL,
                       options = list(), prefix = "z",
                       keep_original_cols = FALSE, res = NULL, columns = NULL,
                       skip = FALSE, id = recipes::rand_id("acerl")) {
  check_given()
  require_package("recipes", "This step")
  if (!inherits(recipe, "recipe")) refuse(recipe, "recipe", "a recipe")
  known <- c("weighting", "missing", "control", "smoothing")
  if (!is.list(options) || !all(rlang::names2(options) %in% known)) {
    refuse(options, "options", paste("a list with some of", listing(known)))
  }
  recipes::add_step(recipe, recipes::step(
    subclass = "acerl", terms = rlang::enquos(...), role = role,
    trained = trained, rank = rank, sparsity = sparsity,
    outcome = outcome_selectors(rlang::enquo(outcome)), options = options,
    prefix = check_string(prefix),
    keep_original_cols = check_flag(keep_original_cols), res = res,
    columns = columns, skip = skip, id = id
  ))
}

# The outcome of a step as selectors, or `NULL`.
# `outcome` (quosure): a name, a string, a selector or a call of `vars()`.
outcome_selectors <- function(outcome) {
  if (rlang::quo_is_call(outcome, "vars")) {
    return(rlang::as_quosures(
      rlang::call_args(outcome), rlang::quo_get_env(outcome)
    ))
  }
  if (!rlang::quo_is_null(outcome)) rlang::new_quosures(list(outcome))
}

# The selected columns as a subjects x edges table.
# `columns` (character).
selected_edges <- function(data, columns) {
  edges <- as.data.frame(data)[columns]
  numeric <- vapply(edges, is_numeric_like, NA)
  if (!all(numeric)) {
    fail("type", "Edges must be numbers, unlike {listing(columns[!numeric])}.")
  }
  whole <- vapply(edges, is.matrix, NA)
  if (any(whole) && length(columns) > 1) {
    fail("type", "Select numeric columns or one matrix column, but not
                  {listing(columns[whole])} among others.")
  }
  if (any(whole)) unclass(edges[[1]]) else edges
}

# The guide of a step, or `NULL`.
# `columns` (character): its edges.
# `training`, `info`: the data and their description, as `prep()` gets them.
selected_guide <- function(step, columns, training, info) {
  if (is.null(step$outcome)) {
    return(NULL)
  }
  name <- recipes::recipes_eval_select(step$outcome, training, info)
  if (length(name) != 1 || name %in% columns) {
    fail("outcome", "{.arg outcome} must select one column that is no edge, but
                     it selects {length(name)}: {listing(name)}.")
  }
  unname(training[[name]])
}

# nolint start: object_name_linter. The generics are in suggested packages.

#' @exportS3Method recipes::prep
prep.step_acerl <- function(x, training, info = NULL, ...) {
  columns <- recipes::recipes_eval_select(x$terms, training, info)
  outcomes <- intersect(columns, info$variable[info$role %in% "outcome"])
  if (length(outcomes) > 0) {
    fail("outcome", c(
      "The outcome {listing(outcomes)} is among the edges.",
      i = "Select the edges with {.fn all_numeric_predictors}."
    ))
  }
  fit <- NULL
  if (length(columns) > 0) {
    edges <- selected_edges(training, columns)
    if (is_smoothing(check_smoothing(x$options$smoothing %||% 0))) {
      edges <- as_networks(edges)
    }
    fit <- rlang::inject(acerl(
      edges, x$rank, x$sparsity, !!!x$options,
      guide = selected_guide(x, columns, training, info)
    ))
  }
  x[c("trained", "res", "columns")] <- list(TRUE, fit, columns)
  x
}

#' @exportS3Method recipes::bake
bake.step_acerl <- function(object, new_data, ...) {
  columns <- unname(object$columns)
  recipes::check_new_data(columns, object, new_data)
  if (length(columns) == 0) {
    return(new_data)
  }
  scores <- predict(object$res, selected_edges(new_data, columns))
  if (!object$keep_original_cols) {
    new_data <- new_data[!names(new_data) %in% columns]
  }
  names <- recipes::names0(ncol(scores), object$prefix)
  scores <- recipes::check_name(scores, new_data, object, names)
  new_data[names] <- as.data.frame(unname(scores))
  new_data
}

#' @export
print.step_acerl <- function(x, width = max(20, getOption("width") - 30), ...) {
  title <- if (is.null(x$outcome)) "ACERL" else "Guided ACERL"
  recipes::print_step(
    x$columns, x$terms, x$trained, paste(title, "scores from "), width
  )
  invisible(x)
}

#' @exportS3Method generics::tidy
tidy.step_acerl <- function(x, ...) {
  if (is.null(x$res)) {
    terms <- if (x$trained) character() else recipes::sel2char(x$terms)
    return(as_tidy(list(
      terms = terms, value = rep(NA_real_, length(terms)),
      component = rep(NA_character_, length(terms)),
      id = rep(x$id, length(terms))
    )))
  }
  loadings <- tidy_loadings(x$res)
  as_tidy(list(
    terms = edge_names(fit_layout(x$res), loadings$edge) %||%
      paste0(x$columns, "[, ", loadings$edge, "]"),
    value = loadings$value,
    component = recipes::names0(fit_rank(x$res), x$prefix)[loadings$component],
    id = rep(x$id, nrow(loadings))
  ))
}

#' @exportS3Method generics::tunable
tunable.step_acerl <- function(x, ...) {
  as_tidy(list(
    name = c("rank", "sparsity"),
    call_info = list(
      list(pkg = "dials", fun = "num_comp", range = c(1L, 10L)),
      list(pkg = "dials", fun = "num_terms", range = c(50L, 1000L))
    ),
    source = rep("recipe", 2), component = rep("step_acerl", 2),
    component_id = rep(x$id, 2)
  ))
}

#' @exportS3Method generics::required_pkgs
required_pkgs.step_acerl <- function(x, ...) "acerl"

# nolint end
