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
#' `vignette("simulations")`.
#'
#' The *references* are simple predictors that show whether an embedding helps:
#' * `"majority"` always predicts the commonest class of all who train in any
#'   split, and `"mean"` the training mean of a numeric outcome.
#' * `"ridge"` is a penalised linear regression on all edges; see [fit_ridge()].
#' * `"covariates"` predicts from the `covariates` alone, by least squares.
#'   Without those, it is added if `prepare` removes or keeps variables, such as
#'   the site, and predicts from them.
#'
#' With `covariates`, ridge and every method use them too, so the difference
#' from that reference is what the networks add. The p-value of `permutations`
#' is then that of networks and covariates together.
#'
#' With layers (see [fit_ridge()]), `"ridge"` is their stack, and each layer's
#' ridge alone is a reference under its name. There are then no default methods.
#' A method is given the list of layers, and returns a model of layers or a
#' function.
#'
#' @section Other packages' models:
#' A method may return a function that takes new networks and gives a prediction
#' for each subject. For a trait that is a number. For classes it is a matrix
#' with a column named for each, or for two the probability or the log-odds of
#' the second. Labels will do, but have no AUC. Such a method takes any
#' covariates from [subject_data()] itself.
#'
#' When a class is rare, the support vector machine gives all classes equal
#' weight (see [fit_outcome()]). Ridge and `"covariates"` then do so too.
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
#' The fits run on the workers of [future::plan()]; see Workers in
#' [acerl-package].
#'
#' @inheritParams fit_ridge
#' @inheritParams fit_outcome
#' @param methods A function, a named list of functions, or `NULL` for the
#'   defaults. Each takes the training networks, and returns a fit, a result of
#'   [tune_acerl()], an [outcome_model] or a function that predicts. A function
#'   with a required argument `y` is also given the training outcome.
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
#'   With layers, it may be a list of such functions, named by layer.
#' @param references Flag: add the references?
#' @param permutations Integer: the number of permutations, or 0 for no p-value.
#' @param blocks `NULL`, or labels given like `groups`, such as a site. The
#'   outcome is permuted within each block only.
#' @param folds `NULL`, or an integer: the number of folds for cross-validation,
#'   in place of `splits` and `train`.
#' @param within Flag or `NULL`: take the correlation and the AUC within test
#'   sets, or across them? By default the design decides; see Small test sets in
#'   [outcome_assessment].
#' @param repeats Integer: how many times the `folds` are drawn.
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
                           folds = NULL, within = NULL, covariates = NULL,
                           repeats = 1) {
  check_given()
  if (!is.null(folds) && !(missing(splits) && missing(train))) {
    fail("argument", "{.arg folds} takes the place of {.arg splits} and
                      {.arg train}: give one or the other.")
  }
  learning <- without_chances(learner_options(...))
  layers <- as_layers(x)
  y <- outcome_of(layers[[1]], y, learner_of(learning))
  lapply(layers, check_untouched, y)
  added <- add_covariates(layers, covariates, y)
  layers <- added$layers
  learning$covariates <- added$names
  x <- layers[[1]]
  taken <- if (check_flag(references)) {
    reference_names(y, names(layers), !is.null(c(prepare, covariates)))
  }
  methods <- check_methods(methods, substitute(methods), taken, names(layers))
  permutations <- check_count(permutations, min = 0, max = 1e5)
  if (!is.null(blocks) && permutations == 0) {
    fail("argument", "{.arg blocks} serve only {.arg permutations}. To keep
                      sites whole in the splits, use {.arg groups}.")
  }
  groups <- if (!is.null(groups)) subject_variable(x, groups, "groups")
  blocks <- if (!is.null(blocks)) subject_variable(x, blocks, "blocks")
  plan <- split_plan(x, splits, train, groups, folds, repeats)
  trains <- planned_splits(plan, y)
  warn_untested(trains, y)
  exchangeable <- if (permutations > 0) {
    # Folds that were given cannot be drawn again, so they bound the shuffle.
    fixed <- if (!is.null(plan$given)) test_folds(trains, nrow(x))
    exchangeable_sets(y, people_of(x), groups, blocks, fixed)
  }
  warn_same_people(x, groups, scan_weights(x))
  task <- list(
    layers = layers, y = y, plan = plan, methods = methods, learning = learning,
    prepare = check_preparations(prepare, layers), references = references,
    outcome_columns = equal_columns(x, y), trained = unique(unlist(trains)),
    rounds = split_rounds(plan, trains, nrow(x))
  )
  within <- optional(within, check_flag)
  task$pooling <- pooling_rule(plan, trains, y, groups, within)
  task$pooled <- task$pooling != "each"
  with_ticks(length(trains) * (1 + permutations), function(tick) {
    found <- run_splits(split_jobs(trains), task, tick)
    trains[] <- lapply(found, `[[`, "train")
    structure(
      new_assessment(found, trains, x, y),
      pooled = if (task$pooled) pooled_rows(
        found, y, task$pooling, task$rounds
      ),
      pooling = task$pooling, layers = names(layers),
      against = if (!is.null(covariates)) "covariates",
      influence = if (!is.null(task$rounds)) {
        units <- joined_groups(people_of(x), groups) %||% people_of(x)
        influence_rows(found, y, task$pooling, task$rounds, units)
      },
      null = if (permutations > 0) {
        null_means(permutations, exchangeable, task, tick)
      }
    )
  })
}

reference_names <- function(y, layers, has_covariates) {
  names <- c(constant_name(y), "ridge", if (has_covariates) "covariates")
  if (any(layers %in% names)) {
    fail("layers", "{listing(intersect(layers, names))} is the name of a
                    reference. Give that layer another.")
  }
  c(names, layers)
}

# For each layer, its function or `NULL`.
check_preparations <- function(prepare, layers) {
  if (!is.list(prepare) || is.null(names(layers))) {
    return(lapply(layers, check_prepare, prepare = prepare))
  }
  if (!rlang::is_named(prepare) && length(prepare) == length(layers)) {
    names(prepare) <- names(layers)
  }
  if (!all(rlang::names2(prepare) %in% names(layers))) {
    wanted <- paste("a function, or a list named by", listing(names(layers)))
    refuse(prepare, "prepare", wanted)
  }
  Map(check_prepare, prepare[names(layers)], layers)
}

# `expression` (the argument as it was written).
# `taken` (character): the names of the references.
# Returns a named list of functions.
check_methods <- function(methods, expression, taken, layers) {
  if (is.null(methods) && is.null(layers)) {
    return(default_methods)
  }
  methods <- methods %||% list()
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
      pooled_rows(own, y, task$pooling, task$rounds)
    } else {
      do.call(rbind, lapply(own, `[[`, "measures"))
    }
    data.frame(permutation, method_means(rows))
  }))
}
