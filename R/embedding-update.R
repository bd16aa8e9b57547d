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
#' @order 1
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
  fitter <- fitter_name(fit)
  known <- setdiff(names(formals(fitter)), c("x", "..."))
  do.call(check_no_dots, changes[!rlang::names2(changes) %in% known])
  arguments <- fit_arguments(fit, names(changes))
  arguments[names(changes)] <- changes
  with_scratch_stores(
    do.call(fitter, c(list(quote(watched_data(fit, x))), arguments))
  )
}
