# A user's method, fitted to two disjoint halves of the people.

# All that the divisions share. The arguments are those of `edge_stability()`.
halves_task <- function(x, method, y, groups, blocks) {
  if (!is.function(method)) {
    refuse(method, "method", "a function, like function(x) acerl(x, 5, 150)")
  }
  if (!is.null(y)) y <- outcome_of(x, y)
  if (is.null(y) && wants_outcome(method)) {
    fail("argument", "{.arg method} has an argument {.arg y}, so give {.arg y}
                      too.")
  }
  if (!is.null(groups)) groups <- subject_variable(x, groups, "groups")
  warn_same_people(x, groups)
  people <- people_of(x)
  if (!is.null(blocks)) blocks <- subject_variable(x, blocks, "blocks")
  list(
    x = without_order_mark(x), y = y, method = method,
    units = unname(sampling_units(people, joined_groups(people, groups))),
    strata = Filter(length, list(blocks, outcome_strata(y)))
  )
}

# The fits of the halves of one division; a redraw replaces both halves.
# `numbers` (integer): of the two halves, or of the one that is wanted.
# `fit_of`: function from what the method gave to a fit.
fit_halves <- function(numbers, task, fit_of) {
  draw <- function() draw_halves(task$units, task$strata)
  with_redraws(draw(), function(halves) {
    Map(fit_half, halves[seq_along(numbers)], numbers, list(task), list(fit_of))
  }, draw)$value
}

# `rows` (integer): its subjects.
# `number` (integer): which half it is.
fit_half <- function(rows, number, task, fit_of) {
  fit <- with_scratch_stores(tryCatch(
    fit_of(run_method(task$method, take_networks(task$x, rows), task$y[rows])),
    error = function(error) {
      fail("method", c(
        "{.arg method} failed on half {number}, of {length(rows)}
         subject{?s}.",
        i = if (inherits(error, "acerl_error_outcome")) {
          "Name a guide by its column. To have each class in each half, give
           {.arg y}."
        },
        i = if (inherits(error, "acerl_error_site")) {
          "To divide each site evenly between the halves, give {.arg blocks}."
        }
      ), parent = error)
    }
  ))
  if (nobs(fit) > length(rows)) {
    fail("method", "{.arg method} was given {length(rows)} subjects, but
      fitted {nobs(fit)}. It must fit the networks in its own argument.")
  }
  fit
}
