#' Choose how ACERL is fitted
#'
#' The defaults give the fastest and most accurate fit. The nearest to the
#' paper's Algorithm 1 is
#' `acerl_control(solver = "sampled", masking = "unsquared", init = "fantope")`.
#' It still scales the step and screens the start; see `vignette("method")`.
#'
#' @section Solvers:
#' `"expected"` minimises the loss averaged over masks, and neither reads nor
#' moves the random seed. In each of at most `outer` rounds it takes at most
#' `inner` steps on the kept edges, and sweeps the other edges for better ones.
#' It has converged when each component's relative gradient is below `tol` and
#' the sweep keeps the same edges. In a few percent of fits, marginal edges swap
#' in a cycle instead, and the set with the least loss is returned.
#'
#' `"sampled"` is Algorithm 1: `outer` rounds of `inner` gradient steps, with a
#' fresh mask and hard thresholding at each step. The mask probabilities are 0
#' in the first round and are updated after each. It obeys [set.seed()]. It has
#' no stopping rule, so `converged` is `NA`.
#'
#' @section Starts:
#' `"spectral"` takes the leading eigenvectors of the covariance without its
#' diagonal, on the edges that stand out in them or by their variance.
#' `"fantope"` solves the Fantope relaxation (Vu and others 2013) on
#' `fantope_edges` edges screened in that way, by at most 100 steps of ADMM with
#' the penalty \eqn{\mathrm{median}(m_e) \sqrt{\log(d) / n}}.
#'
#' @param solver String; see Solvers.
#' @param masking String: the chance \eqn{\pi_e} that an edge is shared between
#'   the two views. `"adaptive"` is \eqn{\min(1, \|q_e\|^2 / m_e)},
#'   `"unsquared"` its square root, and `"fixed"` is 0. Only the first is
#'   consistent.
#' @param init A string (see Starts), a numeric edges x rank matrix, or an
#'   earlier fit of the same rank and edges.
#' @param step Positive number: the sampled solver's step, over the top
#'   eigenvalue of the covariance without its diagonal. With noise weighting the
#'   divisor is recomputed each round, and is at least the largest component's
#'   variance.
#' @param inner,outer Integers or `NULL`. Both default to `ceiling(log(n))` for
#'   the sampled solver. For the expected solver `inner` is 200, and `outer` is
#'   200, or 20 without sparsity or with a guide.
#' @param tol Positive number: the expected solver's tolerance.
#' @param threads Integer, or `NULL` for the `acerl.threads` option; see
#'   [acerl-package]. Results do not depend on it.
#' @param progress Flag: show progress once a fit has run for two seconds?
#' @param fantope_edges Integer of at most 600, since each step of ADMM is
#'   cubic in it.
#' @return A list of class `acerl_control`.
#' @references Vu, Cho, Lei and Rohe (2013). Fantope projection and selection.
#'   Advances in Neural Information Processing Systems 26.
#' @family embeddings
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(100, nodes = 20, rank = 3, noise = 2)
#' printed <- acerl_control(solver = "sampled", masking = "unsquared")
#' acerl(sim$x, rank = 3, sparsity = 60, control = printed)
#' @export
acerl_control <- function(solver = c("expected", "sampled"),
                          masking = c("adaptive", "unsquared", "fixed"),
                          init = c("spectral", "fantope"), step = 0.5,
                          inner = NULL, outer = NULL, tol = 1e-5,
                          threads = NULL, progress = interactive(),
                          fantope_edges = 300) {
  if (inherits(init, "edge_embedding")) {
    init <- check_fit(init)
  } else if (!is.matrix(init)) {
    init <- check_choice(init)
  } else if (!is.numeric(init) || !all(is.finite(init))) {
    fail("argument", "A matrix in {.arg init} must hold finite numbers.")
  }
  fantope_edges <- check_count(fantope_edges)
  if (fantope_edges > limits$fantope_edges) {
    fail("limit", "{.arg fantope_edges} = {fantope_edges} is above the limit of
      {limits$fantope_edges}: each step of the Fantope start is cubic in it.")
  }
  structure(
    list(
      solver = check_choice(solver), masking = check_choice(masking),
      init = init, step = check_number(step, open = TRUE),
      inner = optional(inner, check_count),
      outer = optional(outer, check_count),
      tol = check_number(tol, max = 1, open = TRUE),
      threads = optional(threads, check_count, max = 1024),
      progress = check_flag(progress), fantope_edges = fantope_edges
    ),
    class = "acerl_control"
  )
}

#' The `inner` and `outer` that stand in for `NULL`
#' @param dense Flag: are the edges given, so that no support is sought?
#' @noRd
iteration_defaults <- function(solver, subjects, dense) {
  if (solver == "sampled") {
    steps <- max(1, ceiling(log(subjects)))
    return(list(inner = steps, outer = steps))
  }
  list(inner = 200, outer = if (dense) 20 else 200)
}

#' @param control A control object, or a list of its arguments.
#' @noRd
check_control <- function(control) {
  known <- names(formals(acerl_control))
  if (!is.list(control) || !all(rlang::names2(control) %in% known)) {
    refuse(control, "control", "the result of acerl_control()")
  }
  do.call(acerl_control, unclass(control))
}

#' The start that the user gave, on the core's scale, or an empty matrix
#' @param init A string, matrix or fit.
#' @noRd
given_start <- function(init, data, rank) {
  if (is.character(init)) {
    return(matrix(0, 0, 0))
  }
  layout <- layout_of(data$networks)
  carried <- rank
  if (is.list(init)) {
    carried <- carried_rank(init)
    init <- init$loadings[match_start(layout, init$layout), , drop = FALSE]
  } else if (!is.null(rownames(init))) {
    rows <- match_start(layout, bare_layout(nrow(init), rownames(init)))
    init <- init[rows, , drop = FALSE]
  }
  if (nrow(init) != layout$edges || ncol(init) != rank) {
    fail("argument", "{.arg init} must be {layout$edges} x {rank} (edges x
                      rank), not {nrow(init)} x {ncol(init)}.")
  }
  start <- init[data$varying, seq_len(carried), drop = FALSE] / data$unit
  used <- rowSums(start != 0) > 0 | seq_len(nrow(start)) <= carried
  values <- svd(start[used, , drop = FALSE], 0, 0)$d
  if (values[carried] <= 1e-7 * values[1]) {
    fail("argument", "The columns of {.arg init} must be linearly independent
                      on the edges that can be kept.")
  }
  start
}

#' @param wanted,found Layouts: of the data and of the start.
#' @noRd
match_start <- function(wanted, found) {
  tryCatch(match_edges(wanted, found), acerl_error = function(error) {
    fail("argument", "{.arg init} has other edges than the data.")
  })
}
