# The outcome_model class: a learner on the scores of a fit, or ridge on edges.

# `fields` (list): what the learner found.
# `scores` (numeric matrix): what it predicts the training subjects from.
new_outcome_model <- function(fields, scores, y) {
  model <- structure(
    c(fields, list(scores = scores, format_version = format_version)),
    class = "outcome_model"
  )
  # The model keeps these figures, and not the outcome.
  model$training <- outcome_measures(held_predictions(model, scores), y)
  if (!is.null(model$classes)) model$counts <- c(table(outcome_strata(y)))
  model
}

check_model <- function(x, arg = deparse(substitute(x))) {
  check_object(
    x, "outcome_model", "a model from fit_outcome() or fit_ridge()", arg
  )
}

# The embedding of a model; `NULL` for ridge.
model_fit <- function(model) model[["fit"]]

# The ridge of each layer, named if the user gave a list; for a model of an
# embedding, the model.
model_layers <- function(model) model[["layers"]] %||% list(model)

# The next two take a model without layers, or one of `model_layers()`.
model_layout <- function(model) model$input %||% fit_layout(model_fit(model))

# The positions of the edges that it reads.
model_edges <- function(model) {
  fit <- model_fit(model)
  if (is.null(fit)) which(model$variance > 0) else kept_edges(fit)
}

# New data in the layout of a model, and what its learner takes of them.
# Returns a list: the `layers`, the first as `x`, the `scores`, and the
# `edge_scores`, which come from `x` alone.
model_scores <- function(model, newdata, watch = TRUE) {
  fit <- model_fit(model)
  if (is.null(fit)) {
    return(ridge_scores(model, newdata, watch))
  }
  seen <- score_data(fit, newdata, model$method, watch)
  columns <- covariate_columns(model[["covariates"]], seen$x, watch)
  list(
    layers = list(seen$x), x = seen$x, edge_scores = seen$scores,
    scores = if (ncol(columns) > 0) cbind(seen$scores, columns) else seen$scores
  )
}

# The `edge_scores` of the training subjects, of a model or of one of its
# layers.
training_edge_scores <- function(model) {
  layer <- model_layers(model)[[1]]
  if (!is.null(model_fit(model))) {
    return(model$scores[, seq_len(fit_rank(model_fit(model))), drop = FALSE])
  }
  layer[["edge_scores"]] %||% sweep(model$scores, 2, model$intercept)
}

# A ridge model saved before format 4 is a layer without a weight.
layer_weight <- function(layer) layer[["weight"]] %||% 1

ridge_scores <- function(model, newdata, watch = TRUE) {
  ridges <- model_layers(model)
  given <- given_layers(newdata, names(ridges))
  layers <- Map(function(ridge, x) new_data(x, ridge$input), ridges, given)
  if (length(layers) > 1) layers <- match_layers(layers)
  own <- Map(layer_scores, ridges, layers, given, watch)
  x <- layers[[1]]
  scores <- Reduce(`+`, Map(`*`, own, lapply(ridges, layer_weight)))
  covariates <- model[["covariates"]]
  if (!is.null(covariates)) {
    columns <- covariate_columns(covariates, x, watch)
    scores <- scores + columns %*% covariates$slopes
  }
  scores <- scores + rep(model$intercept, each = nrow(x))
  rownames(scores) <- subject_names(x)
  list(layers = layers, x = x, scores = scores, edge_scores = own[[1]])
}

# The new data of each of a model's layers.
# `names` (character): those of the layers; `NULL` for a single set of networks.
given_layers <- function(newdata, names) {
  if (is.null(names)) {
    return(list(newdata))
  }
  found <- if (is.list(newdata) && !is.object(newdata)) names(newdata)
  if (!all(names %in% found)) {
    fail("layers", "The model needs a list with the layers
      {listing(names, Inf)}, and the new data lack
      {listing(setdiff(names, found))}.")
  }
  newdata[names]
}

# What one layer's edges add to the decision values, before its weight.
# `newdata`: the networks `x` as they were given.
layer_scores <- function(ridge, x, newdata, watch) {
  moments <- scan_weights(x)
  edges <- model_edges(ridge)
  scores <- matrix(0, nrow(x), ncol(ridge$slopes))
  if (length(edges) > 0) {
    scores <- run_core(
      cpp_product, networks_view(x, edges, ridge$mean),
      ridge$slopes[edges, , drop = FALSE], FALSE
    )
  }
  if (!is.finite(sum(scores))) refuse_overflow(scores, x)
  if (watch) {
    report_gaps(x, moments)
    if (!warn_drift(x, moments, ridge, newdata)) {
      warn_extreme_scores(x, scores, training_edge_scores(ridge))
    }
  }
  scores
}

# `moments` (list): their moments.
report_gaps <- function(x, moments) {
  gaps <- sum(moments$missing)
  if (gaps > 0) {
    refuse_empty_subjects(x, moments$missing)
    notify("The means of training stand in for {gaps} missing value{?s}.")
  }
}

# The `predicted` outcomes and the `decision` values, for `outcome_measures()`.
# `training` (matrix or `NULL`): the scores of the training subjects. Their mean
#   decision values, or mean prediction of a trait, become the `centre`.
held_predictions <- function(model, scores, training = NULL) {
  rank_by <- if (length(model$classes) > 2) class_leads else decision_values
  decide <- function(a) class_decisions(rank_by(model, a), model$classes)
  list(
    predicted = unname(apply_learner(model, scores)), decision = decide(scores),
    centre = if (!is.null(training)) {
      colMeans(decide(training) %||% decision_values(model, training))
    }
  )
}

# The class for which a single decision value is positive, or `NULL`.
# `model`: a model, or a list from `outcome_fields()`.
positive_class <- function(model) {
  if (length(model$classes) == 2) model$classes[2]
}
