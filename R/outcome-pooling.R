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

# The rows of an assessment, with values whose weighted mean is the pooled
# measure. They are the jackknife's, and so carry its standard error.
#
# Each fold's model carries its training mean, which is lowest where the test
# subjects are highest. Unless it is taken out, pooling is biased below chance.
# `found` (list): the result of `assess_split()` for each split.
# `rule`: string from `pooling_rule()`.
# `spread` (flag): is the standard error wanted?
pooled_rows <- function(found, y, rule, spread = TRUE) {
  rows <- do.call(rbind, lapply(found, `[[`, "measures"))
  tests <- lapply(found, function(split) seq_along(y)[-split$train])
  split <- rep(seq_along(tests), lengths(tests))
  observed <- y[unlist(tests)]
  about_means <- function(a) {
    if (rule == "within") a - stats::ave(a, split) else a
  }
  observed <- about_means(observed)
  measures <- setdiff(measures_of(y), "error")
  for (method in unique(rows$method)) {
    own <- lapply(found, function(split) split$predictions[[method]])
    pooled <- outcome_kind(y)$pool(own, y)
    pooled$predicted <- about_means(pooled$predicted)
    measure <- function(kept) {
      part <- list(
        predicted = pooled$predicted[kept],
        decision = pooled$decision[kept, , drop = FALSE]
      )
      outcome_measures(part, observed[kept])[measures]
    }
    whole <- measure(TRUE)
    values <- matrix(whole, length(tests), length(whole), byrow = TRUE)
    if (spread) {
      without <- lapply(seq_along(tests), function(k) measure(split != k))
      changes <- (values - do.call(rbind, without)) *
        (length(split) / lengths(tests) - 1)
      drift <- apply(changes, 2, pool_splits, lengths(tests))["mean", ]
      changes <- sweep(changes, 2, drift)
      values <- values + replace(changes, is.na(changes), 0)
    }
    rows[rows$method == method, measures] <- values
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
