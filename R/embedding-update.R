#' Fit again with other arguments
#'
#' Calls [acerl()] or [sparse_pca()] again with the arguments of `object`,
#' except for those that you change in `...`. A fit does not store a start that
#' you supplied as a matrix or fit, or a `guide` that you supplied as a vector:
#' give those again.
#'
#' @param object A fit from [acerl()] or [sparse_pca()].
#' @param x Networks, in any form that [predict.edge_embedding()] takes. They
#'   get the fit's transform and [steps], which are not learned again.
#' @param ... Named arguments to change.
#' @return A fit.
#' @family embeddings
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(100, nodes = 20, rank = 3, noise = 2)
#' fit <- acerl(sim$x, rank = 3, sparsity = 60, weighting = "noise")
#' update(fit, sim$x, rank = 2)
#' @importFrom stats update
#' @export
update.edge_embedding <- function(object, x = NULL, ...) {
  fit <- check_fit(object)
  if (is.null(x)) refuse_without_data("A new fit")
  changes <- list(...)
  fitter <- if (inherits(fit, "acerl")) "acerl" else "sparse_pca"
  known <- setdiff(names(formals(fitter)), c("x", "..."))
  do.call(check_no_dots, changes[!rlang::names2(changes) %in% known])
  sparsity <- if (!keeps_all_edges(fit)) fit$sparsity
  if (is_learned(fit)) sparsity <- "auto"
  arguments <- list(rank = fit$rank, sparsity = sparsity, missing = fit$missing)
  arguments <- switch(fitter,
    acerl = acerl_arguments(fit, arguments, names(changes)),
    sparse_pca = sparse_pca_arguments(fit, arguments, names(changes))
  )
  arguments[names(changes)] <- changes
  with_scratch_stores(
    do.call(fitter, c(list(quote(watched_data(fit, x))), arguments))
  )
}

# The arguments that would make a fit again.
# `common` (list): those that every fitter has.
# `changed` (character): the names of those that will be replaced.
acerl_arguments <- function(fit, common, changed) {
  known <- names(formals(acerl_control))
  control <- fit$settings[names(fit$settings) %in% known]
  # A default stays a default, since it depends on the data and the sparsity.
  usual <- iteration_defaults(
    control$solver, fit$subjects,
    !is_learned(fit) && (keeps_all_edges(fit) || is_guided(fit))
  )
  control[names(usual)[unlist(usual) == unlist(control[names(usual)])]] <- NULL
  lost <- c(
    control = control$init == "given",
    guide = is_guided(fit) && is.null(guide_column(fit))
  )
  for (name in setdiff(names(which(lost)), changed)) {
    fail("argument", "The fit does not hold the values that it was given in
                      {.arg {name}}. Give {.arg {name}} again.")
  }
  c(common, list(
    weighting = if (is_learned(fit)) "none" else fit$weighting,
    control = control, guide = guide_column(fit)
  ))
}

sparse_pca_arguments <- function(fit, common, changed) {
  arguments <- c(common, fit$settings[c("tol", "max_iterations")])
  if (!"sparsity" %in% changed) arguments$lambda <- fit$settings$lambda
  if ("lambda" %in% c(changed, names(arguments))) arguments$sparsity <- NULL
  arguments
}
