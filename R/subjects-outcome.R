# The kinds of outcome, and the checks that make values one of them.

# A kind is a list. Its functions take a checked outcome `y`.
# `name`, and `holds(y)`: is `y` of this kind?
# `describe(y)` and `tests(y)`: it, and the edge tests of it, in words.
# `strata(y)`: a factor of the sets that each split should hold, or `NULL`.
# `columns(y)`: `y` as a numeric matrix. `contrasts(y)` leaves out a column that
#   follows from the others.
# `fields(y)`: what a model must know of it. `target(y, fields)` is what a
#   learner is trained on.
# `constant`: the name of the reference that ignores the networks. Given the
#   outcome of all who train, `commonest(y)` is its prediction, or `NULL` for
#   the mean of each split.
# `measures(y)`: the names of the measures. `measure(predictions, y)` gives them
#   for a list from `held_predictions()`, with `NA` for what is undefined.
# `error_title`: what the measure `error` is. The others need a test set of
#   `least_distinct` values, and if they are `biased` in small ones, are pooled.
# `pool(predictions, y)` joins those of several splits, each about its centre.
# `influence(predictions, y)`: for each subject and measure, the measure plus
# that
#   subject's influence on it, so that the mean over subjects is the measure.
# `read_predictions(test, train, y)` makes such a list of what a user's function
#   gave for the test and the training subjects.
# `table(predictions, y)`: the columns that `predict()` of an assessment has.
outcome_kinds <- function() list(classes_outcome(), trait_outcome())

outcome_kind <- function(y) Find(function(kind) kind$holds(y), outcome_kinds())

outcome_strata <- function(y) if (!is.null(y)) outcome_kind(y)$strata(y)

outcome_matrix <- function(y) outcome_kind(y)$columns(y)

# A class is rare if another is this many times as large.
rare_ratio <- 2

has_rare_class <- function(y) {
  counts <- table(outcome_strata(y))
  length(counts) > 0 && max(counts) >= rare_ratio * min(counts)
}

# An outcome as a factor of classes, or as a double trait.
# `y`: vector from `subject_values()`.
# `learner`: `NULL`, or a list of its `name` and the `outcomes` that it takes.
as_outcome <- function(y, learner, arg) {
  count <- length(y)
  distinct <- length(unique(y))
  if (distinct < 2) {
    fail("outcome", "{.arg {arg}} has a single class or value,
                     {listing(unique(y))}: at least two are needed.")
  }
  takes <- function(kind) is.null(learner) || kind %in% learner$outcomes
  trait <- is.numeric(y) && (distinct > 2 || !takes("classes"))
  if (trait && !takes("trait")) {
    fail("outcome", "The {learner$name} learner needs classes, but {.arg {arg}}
      is a number with {distinct} values. If they are labels, make it a
      factor.")
  }
  if (!trait && !takes("classes")) {
    fail("outcome", "The {learner$name} learner needs a numeric {.arg {arg}}.
      For classes, use \"svm\", \"logistic\" or \"probit\".")
  }
  if (!trait && distinct == count && count > 4) {
    fail("outcome", "Every subject has a class of its own in {.arg {arg}}. If it
                     is a trait, make it numeric.")
  }
  if (is.character(y)) warn_numbers_as_text(y, arg)
  if (trait) as.double(y) else as_classes(y)
}
