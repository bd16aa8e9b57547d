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
  decide <- learner_of(model)$decide
  if (is.null(decide)) {
    return(unname(scores))
  }
  classes <- length(model$classes)
  if (nrow(scores) == 0) {
    return(matrix(0, 0, if (classes > 2) classes else 1))
  }
  values <- decide(model, standard_scores(model, scores))
  if (classes == 0) {
    return(model$y_mean + model$y_sd * values)
  }
  if (classes == 2) values[, 2, drop = FALSE] else values
}

# Each class's lead over its nearest rival.
#
# A linear decision value cannot rank a class that lies between others.
class_leads <- function(model, scores) {
  leads <- learner_of(model)$leads
  if (!is.null(leads) && nrow(scores) > 0) {
    return(leads(model, standard_scores(model, scores)))
  }
  leads_over_rivals(decision_values(model, scores))
}

class_codes <- function(model, scores) {
  classify <- learner_of(model)$classify
  if (!is.null(classify) && nrow(scores) > 0) {
    return(classify(model, standard_scores(model, scores)))
  }
  decisions <- decision_values(model, scores)
  if (isTRUE(model[["balanced"]])) decisions <- sweep(decisions, 2, model$even)
  max.col(class_columns(decisions), "first")
}

class_chances <- function(model, scores) {
  fitted <- model[["calibration"]]
  if (is.list(fitted)) {
    values <- t(class_columns(decision_values(model, scores))) - fitted$centre
    return(softmax(t(fitted$sharpness * values + fitted$offsets)))
  }
  learner_of(model)$chances(model, standard_scores(model, scores))
}
