# What a trained learner says of subjects, given their scores. For ridge the
# scores are the decision values already.

# `model`: list from `train_learner()`, or a model.
# `type` (string): `"response"`, `"prob"` or `"decision"`.
apply_learner <- function(model, scores, type = "response") {
  if (type == "prob") {
    chances <- matrix(
      0, nrow(scores), length(model$levels),
      dimnames = list(rownames(scores), model$levels)
    )
    if (nrow(scores) > 0) {
      columns <- match(model$classes, model$levels)
      chances[, columns] <- class_chances(model, scores)
    }
    return(chances)
  }
  if (type == "decision" || is.null(model$classes)) {
    decisions <- decision_values(model, scores)
    return(name_decisions(decisions, rownames(scores), model))
  }
  classes <- model$classes[class_codes(model, scores)]
  stats::setNames(
    factor(classes, model$levels, ordered = model$ordered), rownames(scores)
  )
}

# A vector, or beyond two classes a matrix with a column for each.
# `values`: numeric matrix like that of `decision_values()`.
# `names` (character or `NULL`): of its rows.
name_decisions <- function(values, names, model) {
  if (ncol(values) == 1) {
    return(stats::setNames(values[, 1], names))
  }
  structure(values, dimnames = list(names, model$classes))
}

# Subjects x classes; one column for a trait, or for the second of two classes.
decision_values <- function(model, scores) {
  if (model$learner == "ridge") {
    return(unname(scores))
  }
  classes <- length(model$classes)
  if (nrow(scores) == 0) {
    return(matrix(0, 0, if (classes > 2) classes else 1))
  }
  z <- standard_scores(model, scores)
  values <- if (model$learner == "svm") {
    svm_margins(model$svm, z)
  } else {
    cbind(1, z) %*% model$coefficients
  }
  if (classes == 0) {
    return(model$y_mean + model$y_sd * values)
  }
  if (classes == 2) {
    return(values[, 2, drop = FALSE])
  }
  if (model$learner == "logistic") values - rowMeans(values) else values
}

# A standardised trait, or each class's sum of margins over the others.
# `svm`: result of `e1071::svm()`.
# `z`: numeric matrix of standardised scores.
# `combine` (function): it stands in for the sum of each row.
svm_margins <- function(svm, z, combine = rowSums) {
  if (!is_classifier(svm)) {
    # A constant trait lies inside the tube, and leaves no support vector.
    return(matrix(if (svm$tot.nSV > 0) predict(svm, z) else 0, nrow(z)))
  }
  margins <- attr(predict(svm, z, decision.values = TRUE), "decision.values")
  # The pairs follow the order in which the classes were met; positive is for
  # the first of a pair.
  pairs <- utils::combn(svm$labels, 2)
  each <- vapply(seq_along(svm$labels), function(class) {
    signs <- (pairs[1, ] == class) - (pairs[2, ] == class)
    combine(t(t(margins) * signs)[, signs != 0, drop = FALSE])
  }, numeric(nrow(z)))
  matrix(each, nrow(z))
}

# Each class's lead over its nearest rival.
#
# A linear decision value cannot rank a class that lies between others.
class_leads <- function(model, scores) {
  if (model$learner == "svm" && nrow(scores) > 0) {
    z <- standard_scores(model, scores)
    return(svm_margins(model$svm, z, function(a) apply(a, 1, min)))
  }
  values <- decision_values(model, scores)
  values - vapply(seq_len(ncol(values)), function(k) {
    apply(values[, -k, drop = FALSE], 1, max)
  }, numeric(nrow(values)))
}

# Decision values with one column a class, for two classes too.
class_columns <- function(decisions) {
  if (ncol(decisions) == 1) cbind(0 * decisions, decisions) else decisions
}

class_codes <- function(model, scores) {
  if (model$learner == "svm" && nrow(scores) > 0) {
    return(as.integer(predict(model$svm, standard_scores(model, scores))))
  }
  decisions <- decision_values(model, scores)
  if (isTRUE(model[["balanced"]])) decisions <- sweep(decisions, 2, model$even)
  max.col(class_columns(decisions), "first")
}

class_chances <- function(model, scores) {
  if (model$learner == "ridge") {
    return(softmax(model$sharpness * class_columns(scores)))
  }
  fitted <- model[["calibration"]]
  if (is.list(fitted)) {
    values <- t(class_columns(decision_values(model, scores))) - fitted$centre
    return(softmax(t(fitted$sharpness * values + fitted$offsets)))
  }
  z <- standard_scores(model, scores)
  if (model$learner == "svm") {
    if (!model$svm$compprob) {
      fail("argument", "This model was fitted with
                        {.code probability = FALSE}.")
    }
    chances <- attr(predict(model$svm, z, probability = TRUE), "probabilities")
    return(chances[, match(model$classes, colnames(chances)), drop = FALSE])
  }
  logs <- cbind(1, z) %*% model$coefficients
  if (model$learner == "probit") logs[] <- stats::pnorm(logs, log.p = TRUE)
  softmax(logs)
}

# `logs` (numeric matrix): logarithms of chances, up to a constant a row.
softmax <- function(logs) {
  chances <- exp(logs - apply(logs, 1, max))
  chances / rowSums(chances)
}
