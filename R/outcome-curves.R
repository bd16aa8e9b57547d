# Held-out predictions, summed up over the splits of an assessment. Each
# function takes the data frame of its predict().

# The false positive rates at which curves are averaged.
roc_grid <- seq(0, 1, length.out = 401)

# Each method's mean ROC curve, for the second of two classes or for each class.
#
# Every split has a model with a scale of its own, so their curves are averaged
# and not their decision values. Weights are the test subjects, as for the AUC.
# `held` (data frame of predictions).
# Returns a data frame of `method`, `class`, the `false` and the `true` positive
# rate; `NULL` if no split tests two classes.
mean_roc_curves <- function(held) {
  columns <- grep("^decision", names(held), value = TRUE)
  classes <- sub("^decision_", "", columns)
  if (length(columns) == 1) classes <- utils::tail(tested_classes(held), 1)
  cells <- expand.grid(k = seq_along(columns), method = unique(held$method))
  do.call(rbind, Map(function(k, method) {
    own <- which(held$method == method)
    splits <- split(own, held$split[own])
    rates <- vapply(splits, function(rows) {
      true_rates(held[[columns[k]]][rows], held$observed[rows] == classes[k])
    }, roc_grid)
    known <- !is.na(rates[1, ])
    if (any(known)) {
      shares <- proportions(lengths(splits)[known])
      true <- c(0, rates[, known, drop = FALSE] %*% shares)
      data.frame(method, class = classes[k], false = c(0, roc_grid), true)
    }
  }, cells$k, as.character(cells$method)))
}

tested_classes <- function(held) levels(droplevels(held$observed))

# One ROC curve on the grid; tied values join by a slope.
# `values` (numeric), `case` (logical, as long).
true_rates <- function(values, case) {
  if (anyNA(values) || all(case) || !any(case)) {
    return(NA * roc_grid)
  }
  counts <- rowsum(cbind(as.numeric(!case), case), -values)
  false <- c(0, cumsum(counts[, 1])) / sum(!case)
  true <- c(0, cumsum(counts[, 2])) / sum(case)
  stats::approx(false, true, roc_grid, ties = "ordered")$y
}

# Each subject's observed trait and mean prediction, for each method.
mean_predictions <- function(held) {
  stats::aggregate(cbind(observed, predicted) ~ subject + method, held, mean)
}

# The `share` of each observed class that each method puts into each class.
confusion_shares <- function(held) {
  counts <- table(held[c("method", "observed", "predicted")])
  shares <- as.data.frame(proportions(counts, 1:2), responseName = "share")
  used <- union(held$observed, held$predicted)
  shares[!is.na(shares$share) & shares$predicted %in% used, ]
}

calibration_bins <- 10
least_binned <- 15

# The mean `observed` value, with its interval, in bins of the `predicted`.
# `shares` (flag): are they indicators and probabilities?
binned_means <- function(predicted, observed, shares) {
  bins <- min(calibration_bins, max(2, length(predicted) %/% least_binned))
  bin <- ceiling(bins * rank(predicted) / length(predicted))
  by_bin <- function(values, f) c(tapply(values, bin, f))
  mean <- by_bin(observed, mean)
  count <- by_bin(observed, length)
  ends <- if (shares) {
    wilson_interval(mean, count, interval_quantile(Inf))
  } else {
    error <- by_bin(observed, stats::sd) / sqrt(count)
    mean + outer(interval_quantile(count - 1) * error, c(-1, 1))
  }
  data.frame(
    predicted = by_bin(predicted, base::mean), observed = mean, low = ends[, 1],
    high = ends[, 2]
  )
}

# The bins of each `panel`: a method, or with probabilities a class.
calibration_curves <- function(held) {
  if (!is.factor(held$observed)) {
    means <- mean_predictions(held)
    parts <- split(means, factor(means$method, unique(held$method)))
    bins <- lapply(
      parts, function(a) binned_means(a$predicted, a$observed, FALSE)
    )
  } else {
    columns <- grep("^probability_", names(held), value = TRUE)
    if (length(columns) == 0) {
      fail("argument", "The calibration of classes needs probabilities, which
                        only {.fn assess_model} keeps.")
    }
    if (length(columns) == 2) columns <- columns[2]
    classes <- stats::setNames(nm = sub("^probability_", "", columns))
    bins <- Map(function(class, column) {
      binned_means(held[[column]], held$observed == class, TRUE)
    }, classes, columns)
  }
  curves <- do.call(rbind, unname(bins))
  curves$panel <- factor(rep(names(bins), vapply(bins, nrow, 0L)), names(bins))
  curves
}
