# Random divisions of the subjects, stratified by class, with groups whole.

#' The units that are dealt out, and the strata that they are dealt within
#' @param count Integer: the number of subjects.
#' @param names Character or `NULL`: their names.
#' @param y A checked outcome, or `NULL`.
#' @param groups What the user gave, or `NULL`.
#' @return A list of strata, each a list of integer vectors of subjects.
#' @noRd
sampling_units <- function(count, names, y, groups) {
  subjects <- seq_len(count)
  if (!is.null(groups)) {
    groups <- subject_values(groups, count, names, "groups")
  }
  groups <- groups %||% subjects
  units <- unname(split(subjects, match(groups, unique(groups))))
  if (length(units) < 2) {
    fail("groups", "Splitting needs at least 2 subjects, in at least 2
                    {.arg groups}.")
  }
  if (!is.factor(y)) {
    return(list(units))
  }
  # Groups that mix classes, as sites do, make one stratum.
  class <- vapply(units, function(unit) {
    if (all(y[unit] == y[unit[1]])) as.integer(y[unit[1]]) else 0L
  }, 0L)
  if (anyDuplicated(class)) unname(split(units, class)) else list(units)
}

#' @param x Vector or list.
#' @noRd
shuffle <- function(x) x[sample.int(length(x))]

#' The training subjects of one split
#' @param strata List from `sampling_units()`.
#' @param share Number: the share that trains.
#' @inheritParams sampling_units
#' @noRd
draw_split <- function(strata, share, y) {
  for (attempt in 1:200) {
    train <- sort(unlist(lapply(strata, function(units) {
      units <- shuffle(units)
      reached <- cumsum(lengths(units)) / sum(lengths(units))
      # A stratum of two or more units gives at least one to each side.
      choices <- reached[seq_len(max(1, length(units) - 1))]
      units[seq_len(which.min(abs(choices - share)))]
    })))
    if (length(unique(y[train])) > 1) {
      return(train)
    }
  }
  fail("groups", "No split was found whose training set holds two different
                  outcomes. Check {.arg groups} and {.arg train}.")
}

#' The training subjects of each fold
#' @param folds Integer.
#' @inheritParams draw_split
#' @noRd
draw_folds <- function(strata, folds, y) {
  units <- unlist(lapply(strata, shuffle), recursive = FALSE)
  if (folds > length(units)) {
    fail("argument", "{.arg folds} = {folds} is above the number of subjects or
                      groups, {length(units)}.")
  }
  fold <- rep_len(seq_len(folds), length(units))
  lapply(seq_len(folds), function(k) {
    train <- sort(unlist(units[fold != k]))
    if (length(unique(y[train])) == 1) {
      fail("groups", "Without fold {k}, {.arg y} has a single class or value.
                      It needs more subjects or groups of each.")
    }
    train
  })
}

#' The two sides of a split
#' @param x Anything with one row a subject.
#' @param train Integer: the training subjects.
#' @inheritParams sampling_units
#' @noRd
divide <- function(x, y, train) {
  list(
    train = list(x = x[train, ], y = y[train]),
    test = list(x = x[-train, ], y = y[-train])
  )
}
