#' How often each edge is chosen again
#'
#' Shows how much the choice of edges depends on the sample. The subjects are
#' repeatedly divided into two random halves, and a sparse method is fitted to
#' each half (Shah and Samworth 2013). An edge's stability is the share of those
#' fits that keep it.
#'
#' Stability is not a test, and gives no bound on false findings. The known
#' bounds make assumptions that fail when edges depend on each other.
#'
#' The scans of one person stay in the same half. Both halves have the same
#' number of people, or of `groups`; if the number is odd, one is left out each
#' time. A division is drawn again if a half has only one subject from some
#' site, and the method's steps cannot be learned from that.
#'
#' @inheritSection assess_outcome Workers
#' @inheritParams test_edges
#' @param method A function that takes networks and returns a sparse fit, a
#'   result of [tune_acerl()] or an [outcome_model]. It may apply [steps],
#'   choose nodes, and name a column as the `guide` of [acerl()]. If it has a
#'   required argument `y`, it is given the outcome of its half.
#' @param resamples Integer: the number of fits, which is twice the number of
#'   divisions.
#' @param y `NULL`, or an outcome as in [test_edges()]. Each class is divided
#'   evenly between the halves.
#' @param groups `NULL`, a column name, or a vector with one label per subject,
#'   such as a family. Each group stays in one half.
#' @param blocks `NULL`, or labels given like `groups`, such as a site. Each
#'   block is divided evenly between the halves.
#' @return An [edge_table] of class `edge_stability`, with the column
#'   `stability`.
#' @references Shah and Samworth (2013). Variable selection with error control:
#'   another look at stability selection.
#'   \doi{10.1111/j.1467-9868.2011.01034.x}
#' @family edges
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(200, nodes = 20, rank = 3, noise = 2)
#' stable <- edge_stability(sim$x, function(x) acerl(x, 3, 60), resamples = 20)
#' stable
#' table(stable = stable$stability >= 0.9, true = stable$edge %in% sim$support)
#' @export
edge_stability <- function(x, method, resamples = 100, y = NULL,
                           groups = NULL, blocks = NULL) {
  check_given()
  x <- as_edge_data(x)
  resamples <- check_count(resamples, min = 2, max = 1e5)
  task <- halves_task(x, method, y, groups, blocks)
  numbers <- seq_len(resamples)
  pairs <- unname(split(numbers, ceiling(numbers / 2)))
  kept <- do.call(c, map_jobs(pairs, kept_in_halves, task, list(method)))
  new_edge_table(
    layout_of(x), list(stability = tabulate(unlist(kept), ncol(x)) / resamples),
    "edge_stability",
    cli::pluralize(
      "The share of {resamples} fits, each to half of the {nrow(x)} subjects, ",
      "that kept the edge. They kept {round(mean(lengths(kept)))} edge{?s} on ",
      "average."
    )
  )
}

# The positions of the edges that the method keeps in each half of a pair.
kept_in_halves <- function(numbers, task) {
  lapply(fit_halves(numbers, task, sparse_fit_of), function(fit) {
    match_edges(fit_layout(fit), layout_of(task$x))[kept_edges(fit)]
  })
}

# The fit in what a method gave, with a warning if it chose no edges.
sparse_fit_of <- function(result) {
  if (inherits(result, "outcome_model")) {
    result <- model_fit(result) %||% fail("method", c(
      "Ridge keeps every edge, so its choice has no stability.",
      i = "Use a fit with a {.arg sparsity}, or see {.fn edge_importance}."
    ))
  }
  fit <- check_fit(result, "the method's result")
  if (keeps_all_edges(fit)) {
    caution("edges", "The fit kept every edge that varies, so its stability says
                      nothing. Give it a smaller number as {.arg sparsity}.")
  }
  fit
}
