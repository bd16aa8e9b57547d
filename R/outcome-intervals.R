# The standard errors and intervals of an assessment.
#
# Where each subject is tested once in a round, the variance comes from the
# subjects. A few folds would give it from a few numbers, which change with the
# seed.

interval_level <- 0.95

# For each held-out prediction, the `influence()` on each measure, with its
# `split`, `method`, `round` and the `unit` of its subject.
# `found` (list): the result of `assess_split()` for each split.
# `units` (integer): one a subject, equal for those who stay together.
influence_rows <- function(found, y, rule, rounds, units) {
  kind <- outcome_kind(y)
  measures <- measures_of(y)
  of <- function(predictions, observed) {
    values <- kind$influence(predictions, observed)
    `colnames<-`(
      values[, match(measures, colnames(values)), drop = FALSE], measures
    )
  }
  tests <- lapply(found, function(split) setdiff(seq_along(y), split$train))
  rows_of <- function(method, splits) {
    values <- do.call(rbind, lapply(splits, function(k) {
      of(found[[k]]$predictions[[method]], y[tests[[k]]])
    }))
    if (rule != "each") {
      pooled <- pooled_predictions(found[splits], method, y, rule)
      values[, -1] <- of(pooled, pooled$observed)[, -1]
    }
    data.frame(
      split = rep(splits, lengths(tests[splits])), method,
      round = rounds[splits[1]],
      unit = units[unlist(tests[splits])], values, row.names = NULL
    )
  }
  methods <- names(found[[1]]$predictions)
  splits <- split(seq_along(found), rounds)
  do.call(rbind, unname(Map(
    rows_of, rep(methods, length(splits)), rep(splits, each = length(methods))
  )))
}

# For each method, the `se` of a measure's mean, or of its difference from that
# of the method `against`, with its degrees of freedom `df`.
standard_errors <- function(object, measure, against = NULL) {
  influence <- attr(object, "influence")
  rows <- paste(object$split, object$method)
  by_subject <- all(rows %in% paste(influence$split, influence$method))
  table <- if (by_subject) influence else object
  table <- as.data.frame(table)[paste(table$split, table$method) %in% rows, ]
  values <- table[[measure]]
  if (!is.null(against)) {
    within <- stats::ave(
      seq_along(values), table$split, table$method, FUN = seq_along
    )
    key <- paste(table$split, within)
    own <- table$method == against
    values <- values - values[own][match(key, key[own])]
  }
  t(vapply(unique(object$method), function(method) {
    splits <- object[object$method == method, ]
    own <- table$method == method
    if (by_subject) {
      subjects_error(values[own], table[own, ], splits)
    } else {
      splits_error(values[own], splits)
    }
  }, c(se = 0, df = 0)))
}

# Of a mean over splits that share subjects (Nadeau and Bengio 2003).
splits_error <- function(values, splits) {
  # Assessments of the first release lack the sizes.
  sizes <- splits$n_test %||% rep(1, length(values))
  ratio <- if (is.null(splits$n_test)) NA else sum(sizes) / sum(splits$n_train)
  pooled <- as.list(pool_splits(values, sizes))
  c(se = pooled$sd * sqrt(1 / pooled$splits + ratio), df = pooled$splits - 1)
}

# Of a mean over subjects, with the same correction for the training that the
# folds share. More rounds bring no more subjects, so their variances are
# averaged.
# `rows` (data frame): the `round` and the `unit` of each value.
subjects_error <- function(values, rows, splits) {
  known <- which(!is.na(values))
  each <- vapply(split(known, rows$round[known]), function(own) {
    sums <- rowsum(values[own] - mean(values[own]), rows$unit[own])
    df <- length(sums) - 1
    shared <- if (isTRUE(attr(splits, "frozen"))) 0 else length(own) / mean(
      splits$n_train
    )
    c(sum(sums^2) / length(own)^2 * (df + 1) / df * (1 + shared), df)
  }, numeric(2))
  if (length(known) == 0 || any(each[2, ] == 0)) {
    return(c(se = NA, df = NA))
  }
  c(se = sqrt(mean(each[1, ])), df = mean(each[2, ]))
}

interval_quantile <- function(df) {
  stats::qt((1 + interval_level) / 2, replace(df, df <= 0, NA))
}

# The two ends of the interval of each mean, on a scale that respects its range.
# `errors`: matrix from `standard_errors()`.
# `squared` (flag): is the measure a mean squared error?
measure_interval <- function(mean, errors, measure, squared) {
  quantile <- interval_quantile(errors[, "df"])
  margin <- outer(quantile * errors[, "se"], c(-1, 1))
  if (squared) {
    return(mean * exp(margin / pmax(mean, .Machine$double.xmin)))
  }
  if (measure == "correlation") {
    return(tanh(atanh(mean) + margin / pmax(1 - mean^2, .Machine$double.eps)))
  }
  # A share of 0 or 1 has no spread, and is not certain for all that.
  inside <- mean > 0 & mean < 1
  count <- ifelse(
    inside, mean * (1 - mean) / errors[, "se"]^2, errors[, "df"] / 2
  )
  wilson_interval(mean, count, quantile)
}

# Wilson's interval for a share of `count` independent subjects.
wilson_interval <- function(share, count, quantile) {
  pull <- quantile^2 / count
  margin <- sqrt(pull * share * (1 - share) + pull^2 / 4)
  pmin(pmax((share + pull / 2 + outer(margin, c(-1, 1))) / (1 + pull), 0), 1)
}
