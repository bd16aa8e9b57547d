# Measures over all held-out predictions at once, for test sets that are too
# small to have a correlation or an AUC of their own.

least_tested <- 20

#' For each subject, the one split that tests it or 0; `NULL` if tests overlap
#' @param trains List: the training subjects of each split.
#' @noRd
test_folds <- function(trains, subjects) {
  tests <- lapply(trains, function(train) seq_len(subjects)[-train])
  if (!anyDuplicated(unlist(tests))) {
    replace(
      integer(subjects), unlist(tests), rep(seq_along(tests), lengths(tests))
    )
  }
}

#' Is each subject tested at most once, and most in sets too small or too plain?
#' @noRd
needs_pooling <- function(trains, y) {
  folds <- test_folds(trains, length(y))
  if (is.null(folds) || length(trains) < 2) {
    return(FALSE)
  }
  tests <- split(y[folds > 0], folds[folds > 0])
  poor <- lengths(tests) < least_tested | lengths(lapply(tests, unique)) < 2
  sum(lengths(tests)[poor]) > sum(lengths(tests)) / 2
}

#' The rows of an assessment, with values whose weighted mean is the pooled
#' measure. They are the jackknife's, and so carry its standard error.
#'
#' Each fold's model carries its training mean, which is lowest where the test
#' subjects are highest. Unless it is taken out, pooling is biased below chance.
#' @param found List: the result of `assess_split()` for each split.
#' @param spread Flag: is the standard error wanted?
#' @noRd
pooled_rows <- function(found, y, spread = TRUE) {
  rows <- do.call(rbind, lapply(found, `[[`, "measures"))
  tests <- lapply(found, function(split) seq_along(y)[-split$train])
  split <- rep(seq_along(tests), lengths(tests))
  observed <- y[unlist(tests)]
  measures <- setdiff(measures_of(y), "error")
  for (method in unique(rows$method)) {
    own <- lapply(found, function(split) split$predictions[[method]])
    pooled <- pool_predictions(own, y)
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
  structure(rows, centres = if (is.factor(y)) decision_centres(found, rows, y))
}

#' What was taken from each column of decision values, for each of the `rows`
#' @noRd
decision_centres <- function(found, rows, y) {
  classes <- levels(droplevels(y))
  if (length(classes) == 2) classes <- classes[2]
  each <- unlist(lapply(found, `[[`, "predictions"), recursive = FALSE)
  centres <- lapply(each, function(a) a$centre[match(classes, names(a$centre))])
  `rownames<-`(do.call(rbind, centres), paste(rows$split, rows$method))
}

#' @param predictions List: those of `held_predictions()` in each split.
#' @noRd
pool_predictions <- function(predictions, y) {
  # What is left of a constant prediction must tie.
  centred <- function(values, centre) {
    left <- values - centre
    replace(left, which(abs(left) <= 1e-12 * abs(centre)), 0)
  }
  if (!is.factor(y)) {
    each <- lapply(predictions, function(a) centred(a$predicted, a$centre))
    return(list(predicted = unlist(each)))
  }
  classes <- levels(droplevels(y))
  decisions <- lapply(predictions, function(a) {
    values <- t(centred(t(a$decision), a$centre))
    values[, match(classes, colnames(values)), drop = FALSE]
  })
  predicted <- lapply(predictions, function(a) as.character(a$predicted))
  list(
    predicted = unlist(predicted),
    decision = `colnames<-`(do.call(rbind, decisions), classes)
  )
}
