# The support vector machine of e1071, for classes or a trait.

svm_learner <- function() {
  arguments <- names(formals(utils::getS3method("svm", "default")))
  new_learner(
    "svm", c("classes", "trait"),
    train = function(z, y, settings) list(svm = train_svm(z, y, settings)),
    decide = function(model, z) svm_margins(model$svm, z),
    chances = svm_chances,
    arguments = setdiff(arguments, c("x", "y", "subset", "...")),
    without_chances = list(probability = FALSE),
    classify = function(model, z) as.integer(predict(model$svm, z)),
    leads = function(model, z) {
      svm_margins(model$svm, z, function(a) apply(a, 1, min))
    },
    is_linear = function(model) model$svm$kernel == 0,
    balances = function(y, settings) {
      has_rare_class(y) && !"class.weights" %in% names(settings)
    }
  )
}

# e1071 numbers its types from 0. The one in the middle finds outliers, and
# ignores the outcome.
svm_outcomes <- c("classes", "classes", "none", "trait", "trait")

train_svm <- function(z, y, settings) {
  kind <- outcome_kind(y)$name
  defaults <- list(
    kernel = "linear", scale = FALSE, fitted = FALSE,
    probability = kind == "classes"
  )
  # Without weights, the hinge loss is least when a rare class is ignored.
  if (has_rare_class(y)) {
    defaults$class.weights <- length(y) / nlevels(y) / c(table(y))
  }
  settings <- utils::modifyList(defaults, settings)
  svm <- tryCatch(
    do.call(e1071::svm, c(list(quote(z), quote(y)), settings)),
    error = function(error) {
      fail("learner", "The support vector machine failed.", parent = error)
    }
  )
  if (svm_outcomes[svm$type + 1] != kind) {
    fail("learner", "That {.arg type} of SVM does not suit this outcome.")
  }
  svm
}

# A standardised trait, or each class's sum of margins over the others.
# `svm`: result of `e1071::svm()`.
# `combine` (function): it stands in for the sum of each row.
svm_margins <- function(svm, z, combine = rowSums) {
  if (svm_outcomes[svm$type + 1] != "classes") {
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

svm_chances <- function(model, z) {
  if (!model$svm$compprob) {
    fail("argument", "This model was fitted with {.code probability = FALSE}.")
  }
  chances <- attr(predict(model$svm, z, probability = TRUE), "probabilities")
  chances[, match(model$classes, colnames(chances)), drop = FALSE]
}
