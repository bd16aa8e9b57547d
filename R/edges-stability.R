#' How often each edge is chosen again
#'
#' Refits a sparse method on random halves of the subjects, drawn in
#' complementary pairs (Shah and Samworth 2013). An edge's stability is the
#' share of those fits that keep it. It shows how much a choice of edges owes to
#' the sample. It is no test, and promises no bound on false findings: edges
#' that depend on each other break the assumptions of such bounds.
#'
#' The scans of one person stay in one half. The halves of a pair have the same
#' number of people, or of `groups`, so an odd one sits the pair out.
#'
#' @inheritSection assess_outcome Workers
#' @inheritParams test_edges
#' @param method A function from networks to a sparse fit, a tuning or a model.
#'   It may learn [steps], choose nodes, and name a column as its `guide`. If it
#'   has a required argument `y`, it is given the outcome of its half.
#' @param resamples Integer: the number of halves, which is twice the number of
#'   pairs.
#' @param y `NULL`, or an outcome as in [test_edges()]. Each class is divided
#'   evenly between the halves.
#' @param groups `NULL`, or a column name or one label a subject, such as a
#'   family. A group stays in one half.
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
                           groups = NULL) {
  check_given()
  x <- as_edge_data(x)
  if (!is.function(method)) {
    refuse(method, "method", "a function, like function(x) acerl(x, 5, 150)")
  }
  resamples <- check_count(resamples, min = 2, max = 1e5)
  if (!is.null(y)) y <- outcome_of(x, y)
  if (is.null(y) && wants_outcome(method)) {
    fail("argument", "{.arg method} has an argument {.arg y}, so give {.arg y}
                      too.")
  }
  units <- whole_units(x, groups)
  pairs <- replicate(ceiling(resamples / 2), draw_halves(units, y), FALSE)
  halves <- unlist(pairs, recursive = FALSE)[seq_len(resamples)]
  kept <- map_jobs(
    Map(list, number = seq_len(resamples), rows = halves), refit_half,
    list(x = without_order_mark(x), y = y, method = method), list(method)
  )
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

#' The sets of subjects that stay together: people, joined by their groups
#' @param x Networks.
#' @inheritParams edge_stability
#' @return A list of integer vectors.
#' @noRd
whole_units <- function(x, groups) {
  unit <- people_of(x)
  if (!is.null(groups)) {
    groups <- subject_variable(x, groups, "groups")
    unit <- cpp_pieces(unit, nrow(x) + match(groups, groups), 2L * nrow(x))
  }
  if (length(unique(unit)) < 2) {
    fail("groups", "Halves need at least 2 people, in at least 2
                    {.arg groups}.")
  }
  unname(split(seq_along(unit), match(unit, unit)))
}

#' Two disjoint halves of the units, dealt out class by class
#' @param units List from `whole_units()`.
#' @param y A checked outcome, or `NULL`.
#' @noRd
draw_halves <- function(units, y) {
  units <- shuffle(units)[seq_len(length(units) - length(units) %% 2)]
  if (is.factor(y)) units <- units[order(y[vapply(units, `[`, 0L, 1)])]
  first <- seq_along(units) %% 2 == 1
  list(sort(unlist(units[first])), sort(unlist(units[!first])))
}

#' The positions of the edges that the method keeps in one half
#' @param job List of the half's `number` and its `rows`.
#' @param shared List of `x`, `y` and `method`.
#' @noRd
refit_half <- function(job, shared) {
  fit <- with_scratch_stores(tryCatch(
    {
      half <- take_networks(shared$x, job$rows)
      sparse_fit_of(run_method(shared$method, half, shared$y[job$rows]))
    },
    error = function(error) {
      fail("method", c(
        "{.arg method} failed on half {job$number}, of {length(job$rows)}
         subject{?s}.",
        i = if (inherits(error, "acerl_error_outcome")) {
          "Name a guide by its column. To have each class in each half, give
           {.arg y}."
        }
      ), parent = error)
    }
  ))
  if (nobs(fit) > length(job$rows)) {
    fail("method", "{.arg method} was given {length(job$rows)} subjects, but
      fitted {nobs(fit)}. It must fit the networks in its own argument.")
  }
  match_edges(fit_layout(fit), layout_of(shared$x))[kept_edges(fit)]
}

#' The fit in what a method gave, with a warning if it chose no edges
#' @param result Any value.
#' @noRd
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
                      nothing. Give it a smaller {.arg sparsity}.")
  }
  fit
}
