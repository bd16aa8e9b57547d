# An outcome of classes; see `outcome_kinds()`.

classes_outcome <- function() {
  list(
    name = "classes", holds = is.factor,
    describe = function(y) paste(length(unique(y)), "classes"),
    tests = describe_class_tests, strata = droplevels,
    columns = class_indicators,
    contrasts = function(y) class_indicators(y)[, -1, drop = FALSE],
    fields = function(y) {
      list(
        levels = levels(y), ordered = is.ordered(y),
        classes = levels(droplevels(y))
      )
    },
    target = function(y, fields) factor(y, ordered = FALSE),
    constant = "majority",
    commonest = function(y) levels(y)[which.max(tabulate(y))],
    measures = function(y) {
      hits <- if (length(unique(y)) == 2) c("sensitivity", "specificity")
      c("error", "auc", "balanced_error", hits)
    },
    measure = measure_classes, error_title = "Share misclassified",
    least_distinct = 2, biased = FALSE, pool = pool_classes,
    influence = class_influence, read_predictions = read_classes,
    table = tabulate_classes
  )
}

describe_class_tests <- function(y) {
  classes <- levels(droplevels(y))
  if (length(classes) > 2) {
    return(paste("F tests among", listing(classes)))
  }
  paste("t tests of", listing(classes[2]), "minus", listing(classes[1]))
}

# An indicator of each class that occurs.
class_indicators <- function(y) {
  y <- droplevels(y)
  diag(nlevels(y))[y, , drop = FALSE]
}

measure_classes <- function(predictions, y) {
  wrong <- as.character(predictions$predicted) != as.character(y)
  classes <- colnames(predictions$decision)
  hits <- if (length(classes) == 2) {
    right <- as.vector(tapply(!wrong, y, mean)[match(classes, levels(y))])
    c(sensitivity = right[2], specificity = right[1])
  }
  y <- droplevels(y)
  columns <- match(levels(y), classes)
  areas <- vapply(seq_along(columns), function(k) {
    area_under_curve(predictions$decision[, columns[k]], as.integer(y) == k)
  }, 0)
  by_class <- if (nlevels(y) > 1) tapply(wrong, y, mean) else NA_real_
  c(
    error = mean(wrong), auc = mean(areas), balanced_error = mean(by_class),
    hits
  )
}

# The chance that a case has a larger value than a control; a tie counts half.
# `values` (numeric), `case` (logical, as long).
area_under_curve <- function(values, case) {
  if (anyNA(values) || all(case)) {
    return(NA_real_)
  }
  (mean(rank(values)[case]) - (sum(case) + 1) / 2) / sum(!case)
}

class_influence <- function(predictions, y) {
  measures <- measure_classes(predictions, y)
  wrong <- as.character(predictions$predicted) != as.character(y)
  y <- droplevels(y)
  # Of a mean over some subjects, as a share of a mean over all.
  among <- function(values, some) {
    ifelse(some, (values - mean(values[some])) / mean(some), 0)
  }
  over_classes <- function(of) Reduce(`+`, lapply(levels(y), of)) / nlevels(y)
  classes <- colnames(predictions$decision)
  influence <- cbind(
    error = wrong - mean(wrong),
    auc = over_classes(function(class) {
      values <- predictions$decision[, match(class, classes)]
      case <- y == class
      # The share of the other side that lies below (DeLong and others 1988).
      below <- (rank(values) - stats::ave(values, case, FUN = rank)) /
        pmax(ifelse(case, sum(!case), sum(case)), 1)
      among(below, case) - among(below, !case)
    }),
    balanced_error = over_classes(function(class) among(wrong, y == class)),
    sensitivity = among(!wrong, y == classes[min(2, length(classes))]),
    specificity = among(!wrong, y == classes[1])
  )
  sweep(influence[, names(measures), drop = FALSE], 2, measures, `+`)
}

# Labels have no decision values. A number for two classes is a probability of
# the second, or else a value that favours it above 0.
read_classes <- function(test, train, y) {
  classes <- levels(droplevels(y))
  test_count <- NROW(test)
  if (!is.numeric(test)) {
    if (NCOL(test) != 1 || !all(as.character(test) %in% classes)) {
      fail("method", "Its predictions are not among the classes
                      {listing(classes)}.")
    }
    none <- class_decisions(
      matrix(NA_real_, test_count, length(classes)), classes
    )
    return(list(
      predicted = factor(test, levels(y)), decision = none, centre = none[1, ]
    ))
  }
  # glmnet gives subjects x classes x 1.
  values <- lapply(list(test, train), function(a) matrix(a, NROW(a)))
  if (NCOL(test) == 1 && length(classes) == 2) {
    middle <- mean(tapply(train, droplevels(y), mean))
    even <- if (all(train >= 0 & train <= 1) || middle > 0.25) 0.5 else 0
    values <- lapply(values, function(a) a - even)
  } else if (setequal(colnames(test), classes)) {
    values <- lapply(values, function(a) {
      leads_over_rivals(a[, match(classes, colnames(test)), drop = FALSE])
    })
  } else {
    fail("method", "Its predictions must be classes, or have a column named for
                    each of {listing(classes)}.")
  }
  values <- lapply(values, class_decisions, classes)
  list(
    predicted = factor(classes[max.col(values[[1]], "first")], levels(y)),
    decision = values[[1]], centre = colMeans(values[[2]])
  )
}

# Decision values with a named column for each class; a trait has none.
class_decisions <- function(decisions, classes) {
  if (is.null(classes)) {
    return(NULL)
  }
  if (ncol(decisions) == 1) decisions <- cbind(-decisions, decisions)
  structure(decisions, dimnames = list(NULL, classes))
}

# Each column less the largest of the others.
leads_over_rivals <- function(values) {
  values - vapply(seq_len(ncol(values)), function(k) {
    apply(values[, -k, drop = FALSE], 1, max)
  }, numeric(nrow(values)))
}

pool_classes <- function(predictions, y) {
  classes <- levels(droplevels(y))
  decisions <- lapply(predictions, function(a) {
    values <- t(off_centre(t(a$decision), a$centre))
    values[, match(classes, colnames(values)), drop = FALSE]
  })
  predicted <- lapply(predictions, function(a) as.character(a$predicted))
  list(
    predicted = unlist(predicted),
    decision = `colnames<-`(do.call(rbind, decisions), classes)
  )
}

tabulate_classes <- function(predictions, y) {
  classes <- levels(droplevels(y))
  columns <- match(classes, colnames(predictions$decision))
  decisions <- lapply(columns, function(k) unname(predictions$decision[, k]))
  names(decisions) <- paste0("decision_", classes)
  if (length(classes) == 2) decisions <- list(decision = decisions[[2]])
  predicted <- factor(predictions$predicted, levels(y), ordered = is.ordered(y))
  list2DF(c(list(predicted = predicted), decisions))
}
