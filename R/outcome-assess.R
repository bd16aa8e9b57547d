#' Compare methods on held-out subjects
#'
#' Each split trains on some subjects and tests on the rest. All methods get the
#' same splits, and everything is learned inside each: the steps of `prepare`,
#' the embedding, the standardising and the learner. By default there are 50
#' random splits, in each of which 60% train, as in the paper.
#'
#' @section Methods and references:
#' The default methods are `acerl`, on all edges, and `guided`, on 150 edges (at
#' most half of all) chosen by the outcome. Both have rank 10, or less for small
#' data, and fill gaps with means.
#'
#' The references show what an embedding buys. `"majority"` (`"mean"` for a
#' trait) ignores the networks. `"ridge"` is [fit_ridge()]. Where `prepare`
#' removes variables, `"covariates"` predicts from those alone, by least
#' squares. Where the SVM counts a rare class as much as a common one (see
#' [fit_outcome()]), the last two do so too.
#'
#' @section Splits:
#' Random splits and `folds` are stratified by class.
#' The scans of one person (see
#' [subject_data()]) stay on one side. With `groups`, each group does instead;
#' groups of a single class are stratified, and mixed ones are dealt at random.
#' A group that holds all of a class always trains. A class or group that cannot
#' be tested gets a warning. Without `groups`, a split that trains on too few
#' subjects of a small site for the steps is drawn again, with a message.
#'
#' @section Permutations:
#' Each permutation shuffles the outcome, draws new splits and reruns
#' everything. It shuffles by person. With `groups`, it shuffles within each and
#' exchanges whole groups of one size, or any whole groups if each has one
#' outcome. Given splits that test each subject once keep their outcomes; other
#' given splits move with the outcomes. The column of the
#' subject table that holds the outcome is shuffled too. A method must read the
#' outcome from that column or from its argument `y`, and not from a variable of
#' its own.
#'
#' @section Workers:
#' [future::plan()] spreads the fits over cores or a cluster. The data go once
#' to each worker, which then uses one thread. Results obey [set.seed()] and do
#' not depend on the plan. An interactive session shows a progress bar; the
#' handlers of the progressr package change it, and
#' `options(progressr.enable = FALSE)` turns it off.
#'
#' @param x Networks, or anything that [as_networks()] takes.
#' @inheritParams fit_outcome
#' @param methods A function from training networks to a fit, a tuning or an
#'   [outcome_model]; a named list of them; or `NULL` for the defaults. One with
#'   a required argument `y` is given the training outcome.
#' @param splits Integer: the number of random splits. Or `"each_group"`, to
#'   leave out each of the `groups` in turn. Or a list with the training rows of
#'   each split.
#' @param train Number: the share of subjects that train in a random split.
#' @param groups `NULL`, or one site or family a subject, given like `y`.
#' @param ... Arguments of [fit_outcome()], such as `learner` or `kernel`.
#' @param prepare `NULL`, or a function from networks to networks that takes
#'   [steps]. It is learned once in each split, on the training subjects.
#' @param references Flag: add the references?
#' @param permutations Integer: how many, for a p-value.
#' @param blocks `NULL`, or one label a subject, given like `y`. The outcome is
#'   shuffled within these, such as sites.
#' @param folds `NULL`, or an integer: so many folds, each tested once, in place
#'   of `splits` and `train`.
#' @return A data frame of class [outcome_assessment].
#' @family outcomes
#' @examples
#' folder <- system.file("extdata", "study", package = "acerl")
#' x <- read_networks(folder, transform = "fisher_z")
#' set.seed(1)
#' found <- assess_outcome(x, "diagnosis",
#'   splits = 3,
#'   prepare = function(x) adjust_for(x, c("site", "motion"))
#' )
#' summary(found)
#' @export
assess_outcome <- function(x, y, methods = NULL, splits = 50, train = 0.6,
                           groups = NULL, ..., prepare = NULL,
                           references = TRUE, permutations = 0, blocks = NULL,
                           folds = NULL) {
  check_given()
  if (!is.null(folds) && !(missing(splits) && missing(train))) {
    fail("argument", "{.arg folds} takes the place of {.arg splits} and
                      {.arg train}: give one or the other.")
  }
  learning <- learner_options(...)
  x <- as_edge_data(x)
  y <- check_untouched(x, outcome_of(x, y, learning$learner))
  taken <- if (check_flag(references)) {
    c(constant_name(y), "ridge", if (!is.null(prepare)) "covariates")
  }
  methods <- check_methods(methods, substitute(methods), taken)
  permutations <- check_count(permutations, min = 0, max = 1e5)
  if (!is.null(blocks) && permutations == 0) {
    fail("argument", "{.arg blocks} serve only {.arg permutations}. To keep
                      sites whole in the splits, use {.arg groups}.")
  }
  groups <- if (!is.null(groups)) subject_variable(x, groups, "groups")
  blocks <- if (!is.null(blocks)) subject_variable(x, blocks, "blocks")
  plan <- split_plan(x, splits, train, groups, folds)
  trains <- planned_splits(plan, y)
  warn_untested(trains, y)
  exchangeable <- if (permutations > 0) {
    # Folds that were given cannot be drawn again, so they bound the shuffle.
    fixed <- if (!is.null(plan$given)) test_folds(trains, nrow(x))
    exchangeable_sets(y, people_of(x), groups, blocks, fixed)
  }
  warn_same_people(x, groups, scan_weights(x))
  task <- assessment_task(
    x, y, plan, methods, learning, check_prepare(prepare, x), references
  )
  task$pooled <- is.null(plan$count) && needs_pooling(trains, y)
  with_ticks(length(trains) * (1 + permutations), function(tick) {
    found <- run_splits(split_jobs(trains), task, tick)
    trains[] <- lapply(found, `[[`, "train")
    structure(
      new_assessment(found, trains, x, y),
      pooled = if (task$pooled) pooled_rows(found, y),
      null = if (permutations > 0) {
        null_means(permutations, exchangeable, task, tick)
      }
    )
  })
}

#' All that the splits of an assessment share
#' @param methods Named list of functions.
#' @noRd
assessment_task <- function(x, y, plan, methods, learning, prepare,
                            references) {
  list(
    x = x, y = y, plan = plan, methods = methods, learning = learning,
    prepare = prepare, references = references,
    outcome_columns = equal_columns(x, y)
  )
}

#' @param expression The argument as it was written.
#' @param taken Character: the names of the references.
#' @return A named list of functions.
#' @noRd
check_methods <- function(methods, expression, taken) {
  if (is.null(methods)) {
    return(default_methods)
  }
  if (is.function(methods)) {
    name <- if (is.name(expression)) as.character(expression)
    return(stats::setNames(list(methods), c(setdiff(name, taken), "method")[1]))
  }
  names <- rlang::names2(methods)
  if (!is.list(methods) || length(c(methods, taken)) == 0 ||
    !all(vapply(methods, is.function, NA), names != "")) {
    refuse(methods, "methods", "a function, or a named list of functions")
  }
  twice <- names[duplicated(names) | names %in% taken]
  if (length(twice) > 0) {
    fail("argument", "The names of {.arg methods} must differ from each other
      and from those of the references, but {listing(twice)} is used twice.")
  }
  methods
}

default_methods <- list(
  acerl = function(x) acerl(x, default_rank(x), missing = "mean"),
  guided = function(x, y) {
    edges <- min(150, ceiling(ncol(x) / 2))
    acerl(x, default_rank(x), edges, missing = "mean", guide = y)
  }
)

default_rank <- function(x) max(1, min(10, dim(x) %/% c(4, 10)))

#' The mean of each measure, for each permutation and method
#' @noRd
null_means <- function(permutations, exchangeable, task, tick) {
  given <- task$plan$given
  overlap <- is.null(test_folds(given, length(task$y)))
  jobs <- lapply(seq_len(permutations), function(permutation) {
    donors <- draw_donors(exchangeable)
    # What the real splits had to say has been said.
    trains <- suppressWarnings(planned_splits(task$plan, task$y[donors]))
    # Given splits may have been made to suit the outcomes, so they follow them.
    if (overlap) trains <- lapply(given, function(a) which(donors %in% a))
    split_jobs(trains, permutation, donors)
  })
  labels <- rep(seq_along(jobs), lengths(jobs))
  found <- split(run_splits(unlist(jobs, FALSE), task, tick), labels)
  do.call(rbind, lapply(seq_len(permutations), function(permutation) {
    own <- found[[permutation]]
    rows <- if (task$pooled) {
      pooled_rows(own, task$y[jobs[[permutation]][[1]]$donors], spread = FALSE)
    } else {
      do.call(rbind, lapply(own, `[[`, "measures"))
    }
    data.frame(permutation, method_means(rows))
  }))
}
