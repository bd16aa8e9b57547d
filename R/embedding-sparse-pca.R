#' Sparse principal components, the baseline
#'
#' The method that the paper compares ACERL with. It is that of Seghouane,
#' Shokouhi and Koch, in which all components share one set of edges. With
#' \eqn{X} the centred data of \eqn{n} subjects and \eqn{d} edges, it minimises
#' \deqn{\|X - UV^\top\|_F^2 +
#'   \lambda \sqrt{d} \sum_e \|v_e\| / \|v_{0e}\|}
#' subject to \eqn{U^\top U = I}. Here \eqn{v_e} is the row of \eqn{V} for edge
#' \eqn{e}, and \eqn{v_{0e}} is that edge's row of the leading right singular
#' vectors of \eqn{X}. The algorithm alternates between soft thresholding of the
#' rows of \eqn{V} and a polar decomposition for \eqn{U}, so at a fixed
#' \eqn{\lambda} the objective never rises. The loadings are \eqn{V / \sqrt{n}},
#' which puts them on the same scale as those of [acerl()].
#'
#' @inheritParams acerl
#' @param sparsity Integer: the number of edges to keep. In each iteration,
#'   \eqn{\lambda} is set so that this many remain.
#' @param lambda Number: a fixed penalty, instead of `sparsity`. With neither,
#'   or with 0, the result is plain PCA.
#' @param ... Must be empty.
#' @param tol Positive number: stop when the columns of \eqn{U} change by less
#'   than this.
#' @param max_iterations Integer: the most iterations to make.
#' @inheritParams acerl_control
#' @return A list of class `sparse_pca` and `edge_embedding`; see
#'   [edge_embedding]. `lambda` holds the last penalty.
#' @references Seghouane, Shokouhi and Koch (2019). Sparse principal component
#'   analysis with preserved sparsity pattern. IEEE Transactions on Image
#'   Processing 28, 3274-3285.
#' @family embeddings
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(150, nodes = 30, rank = 4, noise = 4)
#' embedding_error(sparse_pca(sim$x, 4, sparsity = 100), sim$loadings)
#' embedding_error(acerl(sim$x, 4, sparsity = 100), sim$loadings)
#' @export
sparse_pca <- function(x, rank, sparsity = NULL, lambda = NULL, ...,
                       missing = c("error", "mean"), tol = 1e-5,
                       max_iterations = 5000, threads = NULL,
                       progress = interactive()) {
  check_given()
  check_no_dots(...)
  lambda <- optional(lambda, check_number)
  if (!is.null(sparsity) && !is.null(lambda)) {
    fail("argument", "Give {.arg sparsity} or {.arg lambda}, not both.")
  }
  settings <- list(
    tol = check_number(tol, max = 1, open = TRUE),
    max_iterations = check_count(max_iterations)
  )
  threads <- optional(threads, check_count, max = 1024)
  data <- prepare_training(x, check_choice(missing), threads)
  size <- check_size(data, rank, sparsity)
  # The core's data are X / scale, and its penalty includes sqrt(d).
  scale <- data$unit * sqrt(nrow(data$networks))
  per_lambda <- sqrt(ncol(data$networks)) / scale
  penalty <- if (!is.null(lambda)) lambda * per_lambda
  core <- run_core(
    cpp_sparse_pca, data$view, sparse_pca_request(size, penalty, settings),
    threads = threads, progress = check_flag(progress)
  )
  fit <- new_embedding(core, data, size$rank, scale^2, "sparse_pca")
  fit$lambda <- lambda %||% (core$penalty / per_lambda)
  fit$settings <- c(settings, list(lambda = lambda))
  warn_unconverged(fit, "Raise `max_iterations`, or lower `rank`.")
  warn_lost_components(fit)
  add_training_scores(fit, data, threads)
}

# What the core is asked for; to it, a sparsity of 0 means a fixed penalty.
# `penalty`: number on the core's scale, or `NULL` to meet the sparsity.
# `settings`: list of `tol` and `max_iterations`.
sparse_pca_request <- function(size, penalty, settings) {
  list(
    rank = size$rank, sparsity = if (is.null(penalty)) size$sparsity else 0,
    further = further_components, penalty = penalty %||% 0,
    tol = settings$tol, max_iterations = settings$max_iterations
  )
}

#' @export
describe_fit.sparse_pca <- function(fit) paste("Lambda:", signif(fit$lambda, 4))

#' @export
fit_arguments.sparse_pca <- function(fit, changed) {
  arguments <- c(NextMethod(), fit$settings[c("tol", "max_iterations")])
  if (!"sparsity" %in% changed) arguments$lambda <- fit$settings$lambda
  if ("lambda" %in% c(changed, names(arguments))) arguments$sparsity <- NULL
  arguments
}
