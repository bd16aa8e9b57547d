# What a learner is: a way from subjects' scores to their outcome.

# Its functions take `z`, the standardised scores of at least one subject, and
# `model`, which holds what it has trained.
# `outcomes` (character): the names of the kinds of outcome that it predicts.
# `train(z, y, settings)` returns the fields of the model. A trait is
#   standardised, and a factor has no unused level.
# `decide(model, z)` returns a matrix: a column for each class, or the trait.
# `chances(model, z)` returns subjects x classes.
# `arguments` (character): the settings that a user may give.
# `without_chances` (list): the settings that spare the work for `chances`.
# `classify(model, z)` and `leads(model, z)` return the number of each subject's
#   class, and each class's lead over its nearest rival. Without them, both
#   follow from the decision values.
# `is_linear(model)`: are the decision values affine in the scores?
# `balances(y, settings)`: does it count all classes alike?
new_learner <- function(name, outcomes, train, decide, chances = NULL,
                        arguments = NULL, without_chances = list(),
                        classify = NULL, leads = NULL,
                        is_linear = function(model) TRUE,
                        balances = function(y, settings) FALSE) {
  as.list(environment())
}

# Ridge is trained on the edges, and its scores are its decision values.
ridge_learner <- function() {
  new_learner(
    "ridge", c("classes", "trait"),
    train = NULL, decide = NULL,
    chances = function(model, z) softmax(model$sharpness * class_columns(z))
  )
}

# Decision values with one column a class, for two classes too.
class_columns <- function(decisions) {
  if (ncol(decisions) == 1) cbind(0 * decisions, decisions) else decisions
}

# `logs` (numeric matrix): logarithms of chances, up to a constant a row.
softmax <- function(logs) {
  chances <- exp(logs - apply(logs, 1, max))
  chances / rowSums(chances)
}
