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
