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
