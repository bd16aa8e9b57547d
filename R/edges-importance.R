#' Which edges a model's predictions follow
#'
#' An edge's importance is its correlation, over the subjects of `x`, with the
#' model's decision value, the number on which it bases a prediction (see
#' [outcome_model]). The model's own coefficients can mislead: an edge can get a
#' large one only because it cancels noise in other edges (Haufe et al. 2014).
#'
#' Importance describes the model, and is no evidence about the outcome: a model
#' of a shuffled outcome has important edges too. [assess_outcome()] says
#' whether a model predicts, and [test_edges()] which edges differ.
#'
#' @param model A model from [fit_outcome()], with any learner, or from
#'   [fit_ridge()].
#' @param x Networks of at least 3 subjects, in any form that `predict()` takes:
#'   usually those of training. The edges are correlated as the model sees them,
#'   after its transform and [steps].
#' @param layer String or `NULL`: for a model of several layers, the one whose
#'   edges are wanted. They are correlated with the decision of the whole model,
#'   which also follows any covariates.
#' @return An [edge_table] of class `edge_importance`, with these columns:
#' * `class`, if there are more than two. Each edge then has a row for each
#'   class.
#' * `importance`: positive if the edge's weight is higher in subjects for whom
#'   the model favours the second class, favours that `class`, or predicts a
#'   larger value. An edge with missing values is correlated over the subjects
#'   in whom it was observed. One that is constant, or observed in fewer than 3
#'   subjects, gets `NA`.
#' * `kept`: does the model use the edge? An unused edge can still be correlated
#'   with the decision value.
#' @references Haufe et al. (2014). On the interpretation of weight vectors of
#'   linear models in multivariate neuroimaging.
#'   \doi{10.1016/j.neuroimage.2013.10.067}
#' @family edges
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(100, nodes = 20, rank = 3, noise = 2)
#' model <- fit_outcome(acerl(sim$x, 3, 60), sim$x, sim$y)
#' importance <- edge_importance(model, sim$x)
#' importance
#' head(hub_nodes(importance, n_edges = 20))
#' @export
edge_importance <- function(model, x, layer = NULL) {
  check_given(optional = "x")
  check_model(model)
  if (missing(x) || is.null(x)) refuse_without_data("The importance")
  layer <- chosen_layer(layer, names(model_layers(model)))
  with_scratch_stores({
    seen <- model_scores(model, x)
    decision <- apply_learner(model, seen$scores, "decision")
    decision <- varying_decisions(as.matrix(decision))
    importance <- edge_correlations(seen$layers[[layer]], decision)
  })
  part <- model_layers(model)[[layer]]
  layout <- model_layout(part)
  columns <- list(
    importance = c(importance),
    kept = rep(seq_len(layout$edges) %in% model_edges(part), ncol(decision))
  )
  classes <- colnames(decision)
  if (!is.null(classes)) {
    class <- factor(rep(classes, each = layout$edges), classes)
    columns <- c(list(class = class), columns)
  }
  positive <- positive_class(model)
  new_edge_table(
    layout, columns, "edge_importance",
    paste(
      "Each edge's correlation with the model's decision, in", nrow(decision),
      "subjects. It describes the model, and is no evidence about the outcome."
    ) |> c(sprintf("Positive edges speak for %s.", lapply(positive, listing))),
    signed = TRUE, positive = positive
  )
}

# The position of a layer among the `names` of a model's, or 1 if it has none.
chosen_layer <- function(layer, names) {
  if (is.null(layer) && length(names) < 2) {
    return(1L)
  }
  if (is.null(names)) {
    fail("argument", "This model has no layers to choose from.")
  }
  if (is.null(layer)) {
    refuse(layer, "layer", paste("one of", listing(names, Inf)))
  }
  match(check_choice(layer, names), names)
}

# Any two points lie on a line.
least_correlated <- 3

# The decision values that differ between subjects.
# `decision`: numeric matrix, one row a subject.
varying_decisions <- function(decision) {
  if (nrow(decision) < least_correlated) {
    fail("subjects", "A correlation needs at least {least_correlated} subjects,
                      and {.arg x} has {nrow(decision)}.")
  }
  spread <- apply(decision, 2, stats::sd)
  varying <- which(spread > rounding_share * abs(colMeans(decision)))
  if (length(varying) == 0) {
    fail("constant", "The model gives every subject of {.arg x} the same
                      decision, so no edge is correlated with it.")
  }
  decision[, varying, drop = FALSE]
}

# The correlations of all edges with some columns, as edges x columns.
# `values`: numeric matrix, one row a subject.
edge_correlations <- function(x, values) {
  moments <- scan_weights(x)
  usable <- edges_that_vary(moments) &
    nrow(x) - moments$missing >= least_correlated
  found <- matrix(NA_real_, ncol(x), ncol(values))
  complete <- which(usable & moments$missing == 0)
  if (length(complete) > 0) {
    units <- scale(values) / sqrt(nrow(x) - 1)
    view <- scanned_view(x, complete, moments)
    found[complete, ] <- run_core(cpp_product, view, units, TRUE) /
      sqrt(nrow(x) * moments$variance[complete])
  }
  gapped <- which(usable & moments$missing > 0)
  for (block in position_blocks(length(gapped), nrow(x))) {
    # A column that is constant where an edge is known gives NA, and a warning.
    found[gapped[block], ] <- suppressWarnings(stats::cor(
      edge_weights(x, edges = gapped[block]), values,
      use = "pairwise.complete.obs"
    ))
  }
  pmax(pmin(found, 1), -1)
}
