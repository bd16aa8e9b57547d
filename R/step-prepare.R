# Steps inside a split: learned on one side, and replayed on the other.

#' @param x Networks: all subjects.
#' @return `prepare`.
#' @noRd
check_prepare <- function(prepare, x) {
  if (!is.null(prepare) && !is.function(prepare)) {
    refuse(prepare, "prepare", "a function from networks to networks")
  }
  steps <- vapply(layout_of(x)$steps, `[[`, "", "label")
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

#' The two sides of a split, after the steps of its training side
#' @param label String: what to call the split.
#' @noRd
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

#' Call `prepare`, and make sure that all that it did can be replayed
#' @noRd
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
