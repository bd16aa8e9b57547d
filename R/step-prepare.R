# Steps inside a split: learned on one side, and replayed on the other.

# `x` (networks): all subjects.
# Returns `prepare`.
check_prepare <- function(prepare, x) {
  if (!is.null(prepare) && !is.function(prepare)) {
    refuse(prepare, "prepare", "a function from networks to networks")
  }
  learned <- vapply(steps_of(layout_of(x)), `[[`, 0, "subjects") > 0
  steps <- labels_of_steps(layout_of(x))[learned]
  if (length(steps) > 0) {
    caution("leak", c(
      "{.arg x} has steps that were learned on all subjects, those that will be
       tested too: {listing(steps)}.",
      i = "Give the networks without them, and the steps as {.arg prepare}, such
           as {.code prepare = function(x) adjust_for(x, \"site\")}."
    ))
  }
  prepare
}

# The two sides of a split, after the steps of its training side.
# `label` (string): what to call the split.
prepare_split <- function(x, y, train, prepare, label) {
  parts <- divide(without_order_mark(x), y, train)
  if (!is.null(prepare)) {
    tryCatch(
      {
        parts$train$x <- run_prepare(prepare, parts$train$x)
        parts$test$x <- new_data(parts$test$x, layout_of(parts$train$x))
      },
      error = function(error) {
        fail("prepare", "{.arg prepare} failed in {label}.", parent = error)
      }
    )
  }
  if (!is.null(y)) check_untouched(parts$train$x, parts$train$y)
  parts
}

# Call `prepare`, and make sure that all that it did can be replayed.
run_prepare <- function(prepare, x) {
  prepared <- check_networks(prepare(x), "the result of prepare")
  if (nrow(prepared) != nrow(x) ||
    !identical(subject_names(prepared), subject_names(x))) {
    fail("prepare", "{.arg prepare} must keep the subjects, and their order.
                     Choose them beforehand, with {.fn subset}.")
  }
  ends <- unique(c(1L, nrow(x)))
  replayed <- new_data(take_networks(x, ends), layout_of(prepared))
  expected <- edge_weights(prepared, ends)
  if (!isTRUE(all.equal(edge_weights(replayed), expected))) {
    fail("prepare", c(
      "{.arg prepare} changes the weights in a way that cannot be replayed on
       the test subjects.",
      i = "It may use the steps, a {.arg transform}, and subsets of the nodes or
           edges."
    ))
  }
  prepared
}

# The two sides of a split.
# `x`: anything with one row a subject.
# `train` (integer): the training subjects.
divide <- function(x, y, train) {
  list(
    train = list(x = x[train, ], y = y[train]),
    test = list(x = x[-train, ], y = y[-train])
  )
}

# Draws of a resample before a site that is too small for its steps is an error.
resample_attempts <- 50

# Work on a random resample, and draw again while it has too few of some site.
# `rows` (integer): the subjects drawn.
# `work` (function of such rows).
# `redraw`: function that gives other rows, or `NULL` if they are fixed.
# Returns a list of the `rows` that were used, and the `value` of the work.
with_redraws <- function(rows, work, redraw) {
  too_few <- c("acerl_error_site", "acerl_error_unseen")
  for (attempt in seq_len(resample_attempts)) {
    last <- is.null(redraw) || attempt == resample_attempts
    value <- rlang::try_fetch(list(work(rows)), error = function(error) {
      if (last || !rlang::cnd_inherits(error, too_few)) rlang::zap()
    })
    if (!is.null(value)) break
    rows <- redraw()
  }
  if (attempt > 1) {
    notify("A resample held too few subjects of a small site for the steps, and
            was drawn again.")
  }
  list(rows = rows, value = value[[1]])
}
