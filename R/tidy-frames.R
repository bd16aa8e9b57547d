#' Fits, models and tunings as data frames
#'
#' Turns a result into a plain data frame, for example to save it with
#' [write.csv()]. Communities have a method too: see [find_communities()].
#'
#' @param x A fit, an [outcome_model] or a result of [tune_acerl()].
#' @param row.names,optional As in [as.data.frame()].
#' @param ... Unused.
#' @return For a fit, a row for every edge: the columns of [select_edges()],
#'   whether it was `kept`, its `mean` and `noise_variance`, and its loadings
#'   `z1`, `z2` and so on. The scores are `predict(fit)`.
#'
#'   For a model, its `coef()`: each `term` and its `estimate`, and with more
#'   than two classes the `class`.
#'
#'   For a tuning, its `results`, and which row is the `best`.
#' @family embeddings
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(100, nodes = 20, rank = 3, noise = 2)
#' fit <- acerl(sim$x, rank = 3, sparsity = 60)
#' head(as.data.frame(fit))
#' as.data.frame(fit_outcome(fit, sim$x, sim$y))
#' @name as.data.frame.edge_embedding
NULL

# nolint start: object_name_linter. `row.names` is the generic's.

#' @rdname as.data.frame.edge_embedding
#' @export
as.data.frame.edge_embedding <- function(x, row.names = NULL, optional = FALSE,
                                         ...) {
  loadings <- coef(x)
  edges <- seq_len(nrow(loadings))
  data.frame(
    describe_edges(x, edges),
    kept = edges %in% kept_edges(x), mean = edge_means(x),
    noise_variance = residual_variance(x), loadings, row.names = row.names
  )
}

#' @rdname as.data.frame.edge_embedding
#' @export
as.data.frame.outcome_model <- function(x, row.names = NULL, optional = FALSE,
                                        ...) {
  estimates <- as.matrix(coef(x))
  classes <- colnames(estimates)
  columns <- list(
    class = if (!is.null(classes)) factor(classes[col(estimates)], classes),
    term = rownames(estimates)[row(estimates)], estimate = c(estimates)
  )
  data.frame(Filter(length, columns), row.names = row.names)
}

#' @rdname as.data.frame.edge_embedding
#' @export
as.data.frame.acerl_tuning <- function(x, row.names = NULL, optional = FALSE,
                                       ...) {
  results <- x$results
  best <- results$rank == x$rank & results$sparsity == x$sparsity
  data.frame(results, best, row.names = row.names)
}

# nolint end
