# Random divisions of the subjects, stratified by class, with groups whole.

# Units by class; those that mix classes, as sites do, make one stratum.
#
# A stratum of one unit could not give to both sides, so it is merged.
# Returns a list of lists of units.
stratify <- function(units, y) {
  units <- unname(units)
  y <- outcome_strata(y)
  if (is.null(y)) {
    return(list(units))
  }
  class <- vapply(units, function(unit) {
    if (all(y[unit] == y[unit[1]])) as.integer(y[unit[1]]) else 0L
  }, 0L)
  lone <- !class %in% class[duplicated(class)]
  merged <- if (sum(lone) == 1 && !all(lone)) class[!lone][1] else -1L
  unname(split(units, replace(class, lone, merged)))
}

# `x` (vector or list).
shuffle <- function(x) x[sample.int(length(x))]

# Draws of a split before one without every class in training is accepted.
split_attempts <- 200

# The training subjects of each of several random splits.
# `share` (number): the share that trains.
draw_splits <- function(units, count, share, y) {
  pinned <- holds_whole_class(units, y)
  if (all(pinned)) refuse_split()
  if (any(pinned) && !is.null(names(units))) {
    caution("untested", "Group {listing(names(units)[pinned])} cannot be tested:
      it holds all of a class, and so always trains.")
  }
  always <- unlist(units[pinned], use.names = FALSE)
  strata <- stratify(units[!pinned], y)
  wanted <- max(2, nlevels(outcome_strata(y)))
  lapply(seq_len(count), function(split) {
    best <- NULL
    for (attempt in seq_len(split_attempts)) {
      train <- sort(c(always, unlist(lapply(strata, draw_units, share))))
      if (length(unique(y[train])) > length(unique(y[best]))) best <- train
      if (length(unique(y[best])) >= wanted) break
    }
    if (length(unique(y[best])) < 2) refuse_split()
    best
  })
}

# Which units hold every subject of some class.
holds_whole_class <- function(units, y) {
  classes <- outcome_strata(y)[unlist(units)]
  if (is.null(classes)) {
    return(logical(length(units)))
  }
  owner <- rep(seq_along(units), lengths(units))
  whole <- unique(classes)[is_constant_within(owner, classes)]
  seq_along(units) %in% owner[classes %in% whole]
}

# About a share of a stratum's subjects, with at least one unit left to test.
draw_units <- function(units, share) {
  units <- shuffle(units)
  reached <- cumsum(lengths(units)) / sum(lengths(units))
  taken <- which.min(abs(utils::head(reached, -1) - share))
  unlist(units[seq_len(max(0, taken))])
}

refuse_split <- function() {
  fail("groups", "No split was found whose training set holds two different
                  outcomes. Check {.arg groups} and {.arg train}.")
}

# The training subjects of each fold, with test sets as equal as can be.
draw_folds <- function(units, folds, y) {
  if (folds > length(units)) {
    fail("argument", "{.arg folds} = {folds} is above the number of people or
                      groups, {length(units)}.")
  }
  tests <- vector("list", folds)
  for (stratum in lapply(stratify(units, y), shuffle)) {
    # Largest first, each to the fold that has the fewest of this stratum.
    held <- numeric(folds)
    for (unit in stratum[order(-lengths(stratum))]) {
      k <- order(held, lengths(tests))[1]
      held[k] <- held[k] + length(unit)
      tests[[k]] <- c(tests[[k]], unit)
    }
  }
  leave_out(tests, y, paste("fold", seq_len(folds)))
}

# The training subjects when each of some sets is left out in turn.
# `tests`: list of integer vectors, which divide the subjects.
# `labels` (character): what to call each set.
leave_out <- function(tests, y, labels) {
  subjects <- sort(unlist(tests, use.names = FALSE))
  Map(function(test, label) {
    train <- setdiff(subjects, test)
    if (length(unique(y[train])) == 1) {
      fail("groups", "Without {label}, {.arg y} has a single class or value.
                      It needs more subjects or groups of each.")
    }
    train
  }, tests, labels)
}

# Warn of classes that no split both learns and tests, or some cannot learn.
# `trains` (list): the training subjects of each split.
warn_untested <- function(trains, y) {
  y <- outcome_strata(y)
  if (is.null(y)) {
    return(invisible())
  }
  present <- function(sign) {
    vapply(trains, function(train) {
      tabulate(y[sign * train], nlevels(y)) > 0
    }, logical(nlevels(y)))
  }
  trained <- present(1)
  never <- rowSums(trained & present(-1)) == 0
  if (any(never)) {
    caution("untested", c(
      "Class {listing(levels(y)[never])} cannot be tested: no split has it on
       both sides.",
      i = "The errors do not say how well it is predicted."
    ))
  } else if (!all(trained)) {
    caution("untested", "Some splits do not train on class
      {listing(levels(y)[rowSums(!trained) > 0])}, and so cannot predict it.")
  }
}

# The mean of a figure over splits, each weighted by its test subjects.
# `values`: numeric; `NA` is left out.
# `sizes` (numeric, as long).
# Returns numeric: the `mean`, the `sd`, and the effective number of `splits`.
pool_splits <- function(values, sizes) {
  known <- !is.na(values)
  weights <- sizes[known] / sum(sizes[known])
  values <- values[known]
  if (length(values) < 2) {
    return(c(mean = values[1], sd = NA, splits = length(values)))
  }
  mean <- sum(weights * values)
  variance <- sum(weights * (values - mean)^2) / (1 - sum(weights^2))
  c(mean = mean, sd = sqrt(variance), splits = 1 / sum(weights^2))
}

# Two disjoint halves of the units, dealt out stratum by stratum.
# `strata`: list of vectors of labels, one a subject; it may be empty. A unit
#   has the labels of its first subject.
draw_halves <- function(units, strata) {
  units <- shuffle(units)[seq_len(length(units) - length(units) %% 2)]
  for (labels in rev(strata)) {
    units <- units[order(match(labels, labels)[vapply(units, `[`, 0L, 1)])]
  }
  first <- seq_along(units) %% 2 == 1
  list(sort(unlist(units[first])), sort(unlist(units[!first])))
}
