#' Compare methods on held-out subjects
#'
#' Estimates how well an outcome is predicted in new subjects. Each split of the
#' data trains on some subjects and tests on the rest, and all methods get the
#' same splits. Everything is learned anew from the training subjects of each
#' split: the steps of `prepare`, the embedding, the standardising of the
#' scores, and the classifier or regression. By default there are 50 random
#' splits, each with 60% of the subjects for training.
#'
#' @section Methods and references:
#' There are two default methods. `acerl` keeps all edges. `guided` keeps 150
#' edges (at most half of all), which the outcome chooses; see Guided fits in
#' [acerl()]. Both have rank 10, or less for small data, and replace missing
#' values by means. They are not the paper's protocol: for that, see
#' `vignette("brain-studies")`.
#'
#' The *references* are simple predictors that show whether an embedding helps:
#' * `"majority"` always predicts the commonest class of all who train in any
#'   split, and `"mean"` the training mean of a numeric outcome.
#' * `"ridge"` is a penalised linear regression on all edges; see [fit_ridge()].
#' * `"covariates"` is added if `prepare` removes or keeps variables, such as
#'   the site. It predicts from those variables alone, by least squares.
#'
#' When a class is rare, the support vector machine gives all classes equal
#' weight (see [fit_outcome()]). The last two references then do so too.
#'
#' @section Splits:
#' Random splits and `folds` are stratified by class. The scans of one person
#' (see [subject_data()]) all train or all test, and so do the members of each
#' of the `groups`. Groups that hold a single class are stratified by it, and
#' mixed groups are assigned at random. A group that holds every member of a
#' class always trains. A warning names any class or group that is never tested.
#'
#' A random split may leave a small site too few training subjects for the steps
#' of `prepare`. Unless there are `groups`, that split is drawn again, with a
#' message.
#'
#' @section Permutations:
#' `permutations` gives a p-value for predicting better than chance. Each
#' permutation shuffles the outcome, draws new splits and repeats the whole
#' assessment. The shuffle respects the design:
#' * The scans of one person move together.
#' * If each of the `groups` has a single outcome, outcomes are shuffled between
#'   groups. Otherwise they are shuffled within each group, and groups of equal
#'   size are exchanged whole.
#' * A list of `splits` cannot be drawn again. If it tests no subject twice,
#'   outcomes are shuffled within each test set. Otherwise each outcome keeps
#'   its training or test role as it moves to another subject.
#'
#' The column of the subject table that holds the outcome is shuffled too. A
#' method must take the outcome from that column or from its argument `y`. A
#' copy of its own would not be shuffled.
#'
#' @section Workers:
#' [future::plan()] spreads the fits over cores or a cluster. The data are sent
#' once to each worker, which then uses one thread. Results obey [set.seed()]
#' and do not depend on the plan. If the plan limits the size of what is sent,
#' lift that with `plan(multisession, maxSizeOfObjects = Inf)`.
#'
#' An interactive session shows a progress bar. Change it with the handlers of
#' the progressr package, or turn it off with [progressr::without_progress()] or
#' `options(progressr.enable = FALSE)`.
#'
#' @param x Networks, or anything that [as_networks()] takes.
#' @inheritParams fit_outcome
#' @param methods A function, a named list of functions, or `NULL` for the
#'   defaults. Each takes the training networks, and returns a fit, a result of
#'   [tune_acerl()] or an [outcome_model]. A function with a required argument
#'   `y` is also given the training outcome.
#' @param splits Integer: the number of random splits. Or `"each_group"`, to
#'   leave out each of the `groups` in turn. Or a list with the training rows of
#'   each split.
#' @param train Number: the share of subjects that train in a random split.
#' @param groups `NULL`, or labels of subjects who must stay together, such as a
#'   site or family: a column name, or a vector with one label per subject.
#' @param ... Arguments of [fit_outcome()], such as `learner` or `kernel`.
#' @param prepare `NULL`, or a function that takes networks and returns them
#'   after some [steps], such as [adjust_for()]. In each split the steps are
#'   learned from the training subjects, and then applied to the test subjects.
#' @param references Flag: add the references?
#' @param permutations Integer: the number of permutations, or 0 for no p-value.
#' @param blocks `NULL`, or labels given like `groups`, such as a site. The
#'   outcome is permuted within each block only.
#' @param folds `NULL`, or an integer: the number of folds for cross-validation,
#'   in place of `splits` and `train`.
#' @param within Flag or `NULL`: take the correlation and the AUC within test
#'   sets, or across them? By default the design decides; see Small test sets in
#'   [outcome_assessment].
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
                           folds = NULL, within = NULL) {
  check_given()
  if (!is.null(folds) && !(missing(splits) && missing(train))) {
    fail("argument", "{.arg folds} takes the place of {.arg splits} and
                      {.arg train}: give one or the other.")
  }
  learning <- without_chances(learner_options(...))
  x <- as_edge_data(x)
  y <- check_untouched(x, outcome_of(x, y, learner_of(learning)))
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
  task$trained <- unique(unlist(trains))
  within <- optional(within, check_flag)
  task$pooling <- pooling_rule(plan, trains, y, groups, within)
  task$pooled <- task$pooling != "each"
  with_ticks(length(trains) * (1 + permutations), function(tick) {
    found <- run_splits(split_jobs(trains), task, tick)
    trains[] <- lapply(found, `[[`, "train")
    structure(
      new_assessment(found, trains, x, y),
      pooled = if (task$pooled) pooled_rows(found, y, task$pooling),
      pooling = task$pooling,
      null = if (permutations > 0) {
        null_means(permutations, exchangeable, task, tick)
      }
    )
  })
}

# All that the splits of an assessment share.
# `methods` (named list of functions).
assessment_task <- function(x, y, plan, methods, learning, prepare,
                            references) {
  list(
    x = x, y = y, plan = plan, methods = methods, learning = learning,
    prepare = prepare, references = references,
    outcome_columns = equal_columns(x, y)
  )
}

# `expression` (the argument as it was written).
# `taken` (character): the names of the references.
# Returns a named list of functions.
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

# The mean of each measure, for each permutation and method.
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
      y <- task$y[jobs[[permutation]][[1]]$donors]
      pooled_rows(own, y, task$pooling, spread = FALSE)
    } else {
      do.call(rbind, lapply(own, `[[`, "measures"))
    }
    data.frame(permutation, method_means(rows))
  }))
}
