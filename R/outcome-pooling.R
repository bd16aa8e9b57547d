# Measures over all held-out predictions at once, for test sets that are too
# small to have a correlation or an AUC of their own.

least_tested <- 20

# For each subject, the one split that tests it or 0; `NULL` if tests overlap.
# `trains` (list): the training subjects of each split.
test_folds <- function(trains, subjects) {
  tests <- lapply(trains, function(train) seq_len(subjects)[-train])
  if (!anyDuplicated(unlist(tests))) {
    replace(
      integer(subjects), unlist(tests), rep(seq_along(tests), lengths(tests))
    )
  }
}

# Test sets of at most so many groups are those groups, not samples of them.
most_groups_a_set <- 2
# Or their outcomes differ by more than chance would give this often.
unlike_sets_level <- 0.001

# How the correlation and the AUC are taken: "each", in each test set; "within",
# from the differences within all test sets together; or "across" all subjects.
#
# Where the test sets are sites, the last asks another question than the others:
# it rewards telling the sites apart. So their size must not bring it in.
# `within` is the user's flag, or NULL.
pooling_rule <- function(plan, trains, y, groups, within) {
  trains <- utils::head(trains, plan$folds %||% Inf)
  folds <- if (is.null(plan$count)) test_folds(trains, length(y))
  if (is.null(folds) || length(trains) < 2) {
    if (isFALSE(within)) {
      fail("argument", "{.code within = FALSE} needs several splits that test no
                        subject twice, such as {.arg folds}.")
    }
    return("each")
  }
  tested <- folds > 0
  sets <- split(y[tested], folds[tested])
  mostly <- function(kind) sum(lengths(sets)[kind]) > sum(tested) / 2
  plain <- lengths(lapply(sets, unique)) < 2
  if (isFALSE(within)) {
    return("across")
  }
  if (!mostly(plain | lengths(sets) < least_tested)) {
    return("each")
  }
  sites <- if (is.null(groups)) {
    !is.null(plan$given) && sets_differ(y[tested], folds[tested])
  } else {
    length(unique(groups[tested])) <= most_groups_a_set * length(sets)
  }
  if (!(within %||% (sites && !mostly(plain)))) {
    return("across")
  }
  # A small set's AUC is noisy but unbiased, which its correlation is not.
  if (outcome_kind(y)$biased) "within" else "each"
}

# Do the outcomes of some sets differ beyond chance, by the F test?
sets_differ <- function(y, sets) {
  df <- c(length(unique(sets)) - 1, length(y) - length(unique(sets)))
  targets <- outcome_matrix(y)
  means <- apply(targets, 2, stats::ave, sets)
  share <- apply(means, 2, stats::var) / apply(targets, 2, stats::var)
  p <- stats::pbeta(share, df[1] / 2, df[2] / 2, lower.tail = FALSE)
  df[2] > 0 && any(p < unlike_sets_level, na.rm = TRUE)
}

# The predictions of one method in some splits as one set, with their outcomes.
#
# Each fold's model carries its training mean, which is lowest where the test
# subjects are highest. Unless it is taken out, pooling is biased below chance.
# `found` (list): the result of `assess_split()` for each split.
# `rule`: string from `pooling_rule()`.
pooled_predictions <- function(found, method, y, rule) {
  tests <- lapply(found, function(split) seq_along(y)[-split$train])
  split <- rep(seq_along(tests), lengths(tests))
  about_means <- function(a) {
    if (rule == "within") a - stats::ave(a, split) else a
  }
  own <- lapply(found, function(split) split$predictions[[method]])
  pooled <- outcome_kind(y)$pool(own, y)
  pooled$predicted <- about_means(pooled$predicted)
  c(pooled, list(observed = about_means(y[unlist(tests)])))
}

# The rows of an assessment, with each round's pooled measures in all its rows.
# `rounds` (integer): one a split.
pooled_rows <- function(found, y, rule, rounds) {
  rows <- do.call(rbind, lapply(found, `[[`, "measures"))
  measures <- setdiff(measures_of(y), "error")
  for (splits in split(seq_along(found), rounds)) {
    for (method in unique(rows$method)) {
      pooled <- pooled_predictions(found[splits], method, y, rule)
      rows[rows$method == method & rows$split %in% splits, measures] <-
        as.list(outcome_measures(pooled, pooled$observed)[measures])
    }
  }
  structure(rows, centres = decision_centres(found, y))
}

# What was taken from each column of decision values, for each row.
decision_centres <- function(found, y) {
  classes <- levels(outcome_strata(y))
  if (is.null(classes)) {
    return(NULL)
  }
  if (length(classes) == 2) classes <- classes[2]
  each <- unlist(lapply(found, `[[`, "predictions"), recursive = FALSE)
  centres <- lapply(each, function(a) a$centre[match(classes, names(a$centre))])
  unname(do.call(rbind, centres))
}
