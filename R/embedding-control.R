#' Choose how ACERL is fitted
#'
#' The defaults suit most data. ACERL learns by splitting each network in two
#' with a random *mask*, which sends each edge to one part, to the other, or
#' half to each. These settings choose the masks and the algorithm;
#' `vignette("method")` explains both.
#'
#' The nearest to the paper's Algorithm 1 is
#' `acerl_control(solver = "sampled", masking = "unsquared", init = "fantope")`.
#' It still differs in its step size and its start, as that vignette says.
#'
#' @section Solvers:
#' `"expected"` minimises the average of the loss over all masks. It draws no
#' random numbers, and leaves the random seed alone. In each of at most `outer`
#' rounds, it takes at most `inner` steps on the kept edges, and then looks
#' through the other edges for better ones. It has converged when each
#' component's relative gradient is below `tol`, and the kept edges no longer
#' change or the loss no longer gains: by less than the share `tol` for every
#' 1,000 kept edges. In a few percent of fits, some borderline edges keep
#' entering and leaving in a cycle; the set with the smallest loss is then
#' returned.
#'
#' `"sampled"` follows Algorithm 1. It makes `outer` rounds of `inner` gradient
#' steps. Each step draws a new mask, and then sets all but the `sparsity`
#' longest embeddings to zero. The probability that a mask halves an edge is 0
#' in the first round, and is updated after each. This solver obeys
#' [set.seed()]. It has no stopping rule, so `converged` is `NA`.
#'
#' @section Starts:
#' `"spectral"` starts from the leading eigenvectors of the edges' covariance
#' matrix, with its diagonal set to zero. It uses the edges that stand out in
#' those eigenvectors or by their variance.
#'
#' `"fantope"` starts from the Fantope relaxation, a convex form of sparse PCA
#' (Vu and others 2013), on `fantope_edges` edges that are screened in the same
#' way. It takes at most 100 steps of the alternating direction method of
#' multipliers. The penalty is \eqn{\mathrm{median}(m_e) \sqrt{\log(d) / n}},
#' for \eqn{n} subjects and \eqn{d} edges with the variances \eqn{m_e}.
#'
#' @param solver String; see Solvers.
#' @param masking String: the probability that a mask halves an edge. With
#'   `"adaptive"` it is the estimated share of signal in the edge's variance,
#'   with `"unsquared"` the square root of that share, and with `"fixed"` 0.
#'   Only the first gives a consistent estimator.
#' @param init A string (see Starts), a numeric edges x rank matrix, or an
#'   earlier fit of the same rank and edges.
#' @param step Positive number: the sampled solver's step size. It is divided by
#'   the largest eigenvalue of the covariance matrix without its diagonal. With
#'   noise weighting, that divisor is recomputed in each round, and is at least
#'   the variance of the largest component.
#' @param inner,outer Integers or `NULL`: the steps in a round, and the rounds.
#'   For the sampled solver both default to `ceiling(log(n))`, with `n`
#'   subjects. For the expected solver `inner` is 200, and `outer` is 200, or 20
#'   if all edges are kept or a `guide` chose them.
#' @param tol Positive number below 1: the expected solver's tolerance.
#' @param threads Integer, or `NULL` for the `acerl.threads` option; see
#'   [acerl-package]. Results do not depend on it.
#' @param progress Flag: show progress once a fit has run for two seconds?
#' @param fantope_edges Integer of at most 600: the number of edges in the
#'   Fantope start, whose time grows with the cube of this number.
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

# The `inner` and `outer` that stand in for `NULL`.
# `dense` (flag): are the edges given, so that no support is sought?
iteration_defaults <- function(solver, subjects, dense) {
  if (solver == "sampled") {
    steps <- max(1, ceiling(log(subjects)))
    return(list(inner = steps, outer = steps))
  }
  list(inner = 200, outer = if (dense) 20 else 200)
}

# `control`: a control object, or a list of its arguments.
check_control <- function(control) {
  known <- names(formals(acerl_control))
  if (!is.list(control) || !all(rlang::names2(control) %in% known)) {
    refuse(control, "control", "the result of acerl_control()")
  }
  do.call(acerl_control, unclass(control))
}

# The start that the user gave, on the core's scale, or an empty matrix.
# `init` (a string, matrix or fit).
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

# `wanted`, `found` (layouts): of the data and of the start.
match_start <- function(wanted, found) {
  tryCatch(match_edges(wanted, found), acerl_error = function(error) {
    fail("argument", "{.arg init} has other edges than the data.")
  })
}

# The control that would make a fit again.
# `dense` (flag): did it keep all the edges that it saw?
# `changed` (character): the arguments of acerl() that will be replaced.
control_arguments <- function(fit, dense, changed) {
  known <- names(formals(acerl_control))
  control <- fit$settings[names(fit$settings) %in% known]
  if (control$init == "given") require_again("control", changed)
  # A default stays a default, since it depends on the data and the sparsity.
  usual <- iteration_defaults(control$solver, fit$subjects, dense)
  control[names(usual)[unlist(usual) == unlist(control[names(usual)])]] <- NULL
  control
}

require_again <- function(name, changed) {
  if (!name %in% changed) {
    fail("argument", "The fit does not hold the values that it was given in
                      {.arg {name}}. Give {.arg {name}} again.")
  }
}
