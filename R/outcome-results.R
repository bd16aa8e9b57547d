#' The result of an assessment
#'
#' [assess_outcome()] returns a data frame with a row for each `split` and
#' `method`. Its attribute `"train"` lists the training subjects of each split.
#' Its other columns are:
#' * `error`: the share misclassified, or the mean squared error.
#' * For classes, the `auc`, which is the area under the ROC curve of the
#'   decision values (see [outcome_model]), and the `balanced_error`, which is
#'   the mean of the classes' error rates. Both are `NA` if the test set holds
#'   only one class. With more than two classes, the AUC is the mean of those of
#'   each class against the rest. Subjects are then ranked by the class's
#'   *lead*: its decision value minus the largest of the others.
#' * For two classes, the `sensitivity` and `specificity`: the shares of the
#'   second and of the first class that are predicted correctly.
#' * For a numeric outcome, the `correlation` of predicted and observed values;
#'   `NA` for a constant prediction.
#' * `n_train` and `n_test`: the numbers of training and test subjects.
#'
#' @section Standard errors, intervals and p-values:
#' Means over splits weight each split by its number of test subjects. Splits
#' share subjects, so the usual standard error would be too small. For a mean
#' over \eqn{J} random splits it is taken as
#' \deqn{\mathrm{sd} \sqrt{1 / J + n_{test} / n_{train}}}
#' (Nadeau and Bengio 2003).
#'
#' Where no subject is tested twice, as in `folds`, the variance comes from the
#' subjects instead, and so barely changes with the seed. It is that of their
#' influence on the measure, summed within each person or group, times
#' \eqn{1 + J n_{test} / n_{train}}. Repeated folds take the mean of their
#' rounds' variances. [assess_model()] needs no such factor.
#'
#' The 95% intervals use the t distribution: in Wilson's form for shares and the
#' AUC, on Fisher's z for a correlation, and on the logarithm of a squared
#' error. The same errors serve for the paired differences between two methods,
#' with a two-sided `difference_p`. That comparison is cautious, and misses
#' small gains: an interval that holds 0 means that no gain was shown, not that
#' there is none.
#'
#' The p-value against chance is \eqn{(1 + b) / (1 + B)}, where \eqn{b} of the
#' \eqn{B} permutations had a mean at least as good as the observed one.
#'
#' @section Small test sets:
#' A correlation or AUC from a few subjects is of little use. So `summary()`
#' pools the predictions of all splits, and says so, if no subject is tested
#' twice and most are tested in sets of fewer than 20 or of a single class.
#'
#' Plain pooling is biased below chance: holding out subjects with high outcomes
#' lowers the training mean, and with it their predictions. So each split's
#' training mean is first subtracted from its decision values. This removes most
#' of the bias, but on pure noise the pooled AUC of ridge regression is still a
#' little below 0.5. To test against chance, use `permutations`.
#'
#' Test sets may be sites rather than samples: they hold one or two of the
#' `groups` each, or were given and differ in their outcomes. Pooling would then
#' reward a method for telling the sites apart, which it does not with large
#' ones. So only differences within a test set count, whatever its size: the
#' correlation is pooled about each set's means, and the AUC is not pooled. If
#' the outcome is constant in most test sets, only differences between them can
#' count. The summary says which do, and `within` overrules that.
#'
#' @section Several assessments:
#' Assessments of the same splits can be bound and compared, such as those of
#' two sets of networks. Name them, as in `rbind(rest = a, task = b)`: methods
#' that occur in both then become `"rest: ridge"` and `"task: ridge"`.
#'
#' @param object A result of [assess_outcome()].
#' @param measure String: the column to summarise.
#' @param against String: the method that the others are compared with. `NULL`
#'   means `"covariates"` if any were given, else `"ridge"`, or the first method
#'   if there are no references.
#' @param ... Unused.
#' @return `summary()`: a data frame of each `method` with the `mean`, `sd` and
#'   `se` of the measure, its `difference` from `against` with the
#'   `difference_se`, the means of the other measures, and with permutations
#'   `p`. Then come the intervals, `conf_low` to `conf_high` and
#'   `difference_low` to `difference_high`, and `difference_p`.
#'
#'   `predict()`: a data frame of every held-out prediction, with the `split`,
#'   `method`, `subject`, `observed`, `predicted` and `decision` (see
#'   [outcome_model]). With more than two classes, a column `decision_<class>`
#'   holds each class's lead.
#' @references Nadeau and Bengio (2003). Inference for the generalization error.
#'   *Machine Learning* 52, 239-281.
#' @family outcomes
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(100, nodes = 20, rank = 3, noise = 4)
#' sparse <- function(x) acerl(x, rank = 3, sparsity = 60)
#' found <- assess_outcome(sim$x, sim$y, sparse, splits = 5)
#' summary(found, "auc")
#' head(predict(found))
#' @name outcome_assessment
NULL

# `found` (list): the result of `assess_split()` for each split.
# `trains` (list): the training subjects of each split.
new_assessment <- function(found, trains, x, y) {
  predictions <- lapply(seq_along(trains), function(split) {
    test <- setdiff(seq_along(y), trains[[split]])
    own <- found[[split]]$predictions
    Map(function(prediction, method) {
      data.frame(
        split, method,
        subject = subject_labels(x, test), observed = y[test],
        outcome_kind(y)$table(prediction, y), check.names = FALSE
      )
    }, unname(own), names(own))
  })
  structure(
    do.call(rbind, lapply(found, `[[`, "measures")),
    measure = error_name(y), train = trains,
    positive = positive_class(outcome_fields(y)),
    predictions = data.table::setDF(
      data.table::rbindlist(unlist(predictions, recursive = FALSE))
    ),
    class = c("outcome_assessment", "data.frame")
  )
}

#' @rdname outcome_assessment
#' @export
predict.outcome_assessment <- function(object, ...) {
  check_no_dots(...)
  predictions <- attr(check_one_assessment(object), "predictions")
  if (is.null(predictions)) {
    fail("argument", "This assessment holds no predictions. Run it again.")
  }
  kept <- paste(predictions$split, predictions$method) %in%
    paste(object$split, object$method)
  take_rows(predictions, which(kept))
}

# `rows` (data frame like an assessment).
measure_names <- function(rows) {
  intersect(c("error", "auc", "balanced_error", rising_measures), names(rows))
}

# Each method's weighted mean of each measure.
method_means <- function(rows) {
  methods <- unique(rows$method)
  means <- lapply(as.list(rows)[measure_names(rows)], function(values) {
    split_means(values, rows)["mean", ]
  })
  data.frame(method = methods, means, row.names = NULL)
}

# The `pool_splits()` of some values, with a column for each method.
# `values` (numeric, one a row).
split_means <- function(values, rows) {
  # Assessments of the first release lack the sizes.
  sizes <- rows$n_test %||% rep(1, length(values))
  by_method <- split(seq_along(values), match(rows$method, rows$method))
  vapply(unname(by_method), function(own) {
    pool_splits(values[own], sizes[own])
  }, c(mean = 0, sd = 0, splits = 0))
}

#' @rdname outcome_assessment
#' @export
summary.outcome_assessment <- function(object, measure = "error",
                                       against = NULL, ...) {
  measure <- check_choice(measure, measure_names(check_one_assessment(object)))
  # The null and the pooled measures are those of all the splits.
  every <- length(unique(object$split)) == length(attr(object, "train"))
  pooled <- if (every) attr(object, "pooled")
  if (!is.null(pooled)) {
    rows <- match(
      paste(object$split, object$method), paste(pooled$split, pooled$method)
    )
    if (anyNA(rows)) refuse_bound("whose methods were renamed or added by hand")
    for (name in measure_names(object)) object[[name]] <- pooled[[name]][rows]
  }
  # A pooled influence says nothing of some of the splits.
  if (!every && !is.null(attr(object, "pooled"))) {
    attr(object, "influence") <- NULL
  }
  means <- method_means(object)
  usual <- c(attr(object, "against"), "ridge", means$method)
  against <- optional(against, check_choice, means$method) %||%
    intersect(usual, means$method)[1]
  found <- measure_table(object, measure, against)
  result <- data.frame(
    found[setdiff(names(found), interval_columns)],
    means[setdiff(measure_names(object), measure)]
  )
  null <- attr(object, "null")
  if (!is.null(null) && every) result$p <- permutation_p(means, null, measure)
  result[interval_columns] <- found[interval_columns]
  if (!is.null(pooled) && measure != "error") result$sd <- NA_real_
  positive <- attr(object, "positive")
  rule <- attr(object, "pooling") %||% "across"
  notes <- c(
    if (nrow(result) > 1) {
      paste0(
        "Differences are from ", listing(against),
        ". A 95% interval that holds 0 ",
        "means no gain shown, not that there is none."
      )
    },
    if (!is.null(pooled)) pooling_notes[[rule]],
    if (!is.null(positive)) paste("Positive class:", listing(positive))
  )
  structure(
    result,
    notes = notes, class = c("summary.outcome_assessment", "data.frame")
  )
}

interval_columns <- c(
  "conf_low", "conf_high", "difference_low", "difference_high", "difference_p"
)

# Each method's mean of a measure, and its difference from the method `against`.
measure_table <- function(object, measure, against) {
  values <- object[[measure]]
  own <- object$method == against
  baseline <- values[own][match(object$split, object$split[own])]
  means <- split_means(values, object)
  errors <- standard_errors(object, measure)
  squared <- measure == "error" && "correlation" %in% names(object)
  ends <- measure_interval(means["mean", ], errors, measure, squared)
  difference <- split_means(values - baseline, object)["mean", ]
  paired <- standard_errors(object, measure, against)
  margin <- interval_quantile(paired[, "df"]) * paired[, "se"]
  p <- 2 * stats::pt(-abs(difference / paired[, "se"]), replace(
    paired[, "df"], is.na(margin), NA
  ))
  data.frame(
    method = unique(object$method), mean = means["mean", ], sd = means["sd", ],
    se = errors[, "se"], difference, difference_se = paired[, "se"],
    conf_low = ends[, 1], conf_high = ends[, 2],
    difference_low = difference - margin,
    difference_high = difference + margin, difference_p = replace(
      p, is.nan(p), NA
    ),
    row.names = NULL
  )
}

pooling_notes <- c(
  across = "Predictions are pooled, so differences between test sets count.",
  within = "Predictions are pooled. Only differences within test sets count."
)

#' @export
print.summary.outcome_assessment <- function(x, digits = 3, ...) {
  table <- as.data.frame(x)
  compared <- grepl("^difference", names(table))
  first <- intersect(c("method", "mean", "conf_low", "conf_high"), names(table))
  print(table[union(first, names(table)[!compared])], digits = digits, ...)
  if (any(compared) && nrow(table) > 1) {
    cat("\n")
    print(table[compared | names(table) == "method"], digits = digits, ...)
  }
  writeLines(strwrap(attr(x, "notes"), 80))
  invisible(x)
}

# Means of the same values in another order may differ by this share.
tie_tolerance <- 1e-12

# `means`, `null`: data frames from `method_means()`: of the real outcome, and
#   of all permutations.
permutation_p <- function(means, null, measure) {
  sign <- if (measure %in% rising_measures) -1 else 1
  vapply(seq_len(nrow(means)), function(k) {
    loss <- sign * means[[measure]][k]
    losses <- sign * null[[measure]][null$method == means$method[k]]
    as_good <- is.na(losses) | losses <= loss + tie_tolerance * abs(loss)
    known <- !is.na(loss) && length(losses) > 0
    if (known) (1 + sum(as_good)) / (1 + length(losses)) else NA_real_
  }, 0)
}

# `means` (the summary of an assessment).
pooling_note <- function(means) intersect(attr(means, "notes"), pooling_notes)

is_pooled <- function(means) length(pooling_note(means)) > 0

# The predictions of an assessment as one split, with centred decision values.
# `held`: data frame from its `predict()`.
pooled_decisions <- function(held, assessment) {
  pooled <- attr(assessment, "pooled")
  centres <- attr(pooled, "centres")
  rows <- match(
    paste(held$split, held$method), paste(pooled$split, pooled$method)
  )
  columns <- grep("^decision", names(held))
  held[columns] <- held[columns] - centres[rows, , drop = FALSE]
  held$split <- 1L
  held
}
