# Random divisions of the subjects, stratified by class, with groups whole.

#' The subjects that stay together: a group, or else the scans of a person
#' @param people Integer: one a subject.
#' @param groups Atomic vector, as long, or `NULL`.
#' @return A list of integer vectors, named by group.
#' @noRd
sampling_units <- function(people, groups = NULL) {
  labels <- groups %||% people
  units <- split(seq_along(labels), match(labels, unique(labels)))
  names(units) <- if (!is.null(groups)) unique(labels)
  if (length(units) < 2) {
    fail("groups", "Splitting needs at least 2 people, in at least 2
                    {.arg groups}.")
  }
  parted <- sum(!is_constant_within(labels, people))
  if (parted > 0) {
    caution("groups", c(
      "{.arg groups} part the scans of {parted} {?person/people}.",
      i = "A method can then recognise a person, and the error is too low. Give
           all scans of a person one group."
    ))
  }
  units
}

#' For each group, whether its values are all the same
#' @param values,groups Atomic vectors of one length.
#' @noRd
is_constant_within <- function(values, groups) {
  differing <- values != values[match(groups, groups)]
  !unique(groups) %in% groups[differing]
}

#' Units by class; those that mix classes, as sites do, make one stratum
#'
#' A stratum of one unit could not give to both sides, so it is merged.
#' @return A list of lists of units.
#' @noRd
stratify <- function(units, y) {
  units <- unname(units)
  if (!is.factor(y)) {
    return(list(units))
  }
  class <- vapply(units, function(unit) {
    if (all(y[unit] == y[unit[1]])) as.integer(y[unit[1]]) else 0L
  }, 0L)
  lone <- !class %in% class[duplicated(class)]
  merged <- if (sum(lone) == 1 && !all(lone)) class[!lone][1] else -1L
  unname(split(units, replace(class, lone, merged)))
}

#' @param x Vector or list.
#' @noRd
shuffle <- function(x) x[sample.int(length(x))]

# Draws of a split before one without every class in training is accepted.
split_attempts <- 200

#' The training subjects of each of several random splits
#' @param share Number: the share that trains.
#' @noRd
draw_splits <- function(units, count, share, y) {
  pinned <- holds_whole_class(units, y)
  if (all(pinned)) refuse_split()
  if (any(pinned) && !is.null(names(units))) {
    caution("untested", "Group {listing(names(units)[pinned])} cannot be tested:
      it holds all of a class, and so always trains.")
  }
  always <- unlist(units[pinned], use.names = FALSE)
  strata <- stratify(units[!pinned], y)
  wanted <- if (is.factor(y)) length(unique(y)) else 2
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

#' Which units hold every subject of some class
#' @noRd
holds_whole_class <- function(units, y) {
  if (!is.factor(y)) {
    return(logical(length(units)))
  }
  owner <- rep(seq_along(units), lengths(units))
  classes <- y[unlist(units)]
  whole <- unique(classes)[is_constant_within(owner, classes)]
  seq_along(units) %in% owner[classes %in% whole]
}

#' About a share of a stratum's subjects, with at least one unit left to test
#' @noRd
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

#' The training subjects of each fold, with test sets as equal as can be
#' @noRd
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

#' The training subjects when each of some sets is left out in turn
#' @param tests List of integer vectors, which divide the subjects.
#' @param labels Character: what to call each set.
#' @noRd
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

#' Warn of classes that no split both learns and tests, or some cannot learn
#' @param trains List: the training subjects of each split.
#' @noRd
warn_untested <- function(trains, y) {
  if (!is.factor(y)) {
    return(invisible())
  }
  y <- droplevels(y)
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

# Draws of a resample before a site that is too small for its steps is an error.
resample_attempts <- 50

#' Work on a random resample, and draw again while it has too few of some site
#' @param rows Integer: the subjects drawn.
#' @param work Function of such rows.
#' @param redraw Function that gives other rows, or `NULL` if they are fixed.
#' @return A list of the `rows` that were used, and the `value` of the work.
#' @noRd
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

#' The mean of a figure over splits, each weighted by its test subjects
#' @param values Numeric; `NA` is left out.
#' @param sizes Numeric, as long.
#' @return Numeric: the `mean`, the `sd`, and the effective number of `splits`.
#' @noRd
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

#' The two sides of a split
#' @param x Anything with one row a subject.
#' @param train Integer: the training subjects.
#' @noRd
divide <- function(x, y, train) {
  list(
    train = list(x = x[train, ], y = y[train]),
    test = list(x = x[-train, ], y = y[-train])
  )
}
