#' Map correlation networks to the tangent space
#'
#' The entries of a correlation matrix constrain each other, since the matrix
#' must be positive definite. Mapping each matrix to the tangent space at the
#' group's mean removes that constraint, and linear models usually predict
#' better there (Dadi et al. 2019).
#'
#' Each subject's correlation matrix \eqn{R} is first shrunk towards the
#' identity, to \eqn{C = (1 - k) R + k I}. With \eqn{G} the arithmetic mean of
#' the training subjects' \eqn{C}, the new edges are the off-diagonal entries of
#' \deqn{\log(G^{-1/2} C G^{-1/2}),}
#' a matrix logarithm. Such an edge is a subject's departure from the group, and
#' no longer a correlation. nilearn differs: it takes the geometric mean of
#' Ledoit-Wolf covariances.
#'
#' This step must come before any other; see [steps]. Before a sparse fit of the
#' result, read Guided fits in [acerl()].
#'
#' @param x Networks of correlations among all pairs of their nodes, without
#'   missing values, or anything that [as_networks()] takes. The transform
#'   `"fisher_z"` is undone. Data that come as z values need
#'   `transform = tanh`.
#' @param shrinkage Number from 0 to below 1: the weight \eqn{k} of the
#'   identity.
#' @inheritParams as_networks
#' @return Networks that remember the step.
#' @references Varoquaux, Baronnet, Kleinschmidt, Fillard and Thirion (2010).
#'   Detection of brain functional-connectivity difference in post-stroke
#'   patients using group-level covariance modeling. *MICCAI 2010*, 200-208.
#'
#'   Dadi et al. (2019). Benchmarking functional connectome-based predictive
#'   models for resting-state fMRI. *NeuroImage* 192, 115-134.
#' @family steps
#' @examples
#' folder <- system.file("extdata", "study", package = "acerl")
#' x <- read_networks(folder, transform = "fisher_z")
#' to_tangent(x)
#' @export
to_tangent <- function(x, shrinkage = 0.3, backing = NULL) {
  check_given()
  x <- as_edge_data(x)
  if (!is_number(shrinkage) || shrinkage < 0 || shrinkage >= 1) {
    refuse(shrinkage, "shrinkage", "a number of at least 0 and below 1")
  }
  take_step(learn_tangent(x, as.double(shrinkage)), x, backing)
}

# An eigenvalue up to this is zero but for rounding.
least_eigenvalue <- 1e-8
# How far a stored correlation may pass 1.
correlation_rounding <- 1e-5

learn_tangent <- function(x, shrinkage) {
  form <- correlation_form(layout_of(x))
  if (nrow(x) < 2) {
    fail("shape", "{.fn to_tangent} needs at least 2 subjects, not {nrow(x)}.")
  }
  complete_moments(x, "to_tangent")
  sums <- 0
  whole <- TRUE
  for (rows in position_blocks(nrow(x), ncol(x))) {
    block <- edge_weights(x, rows)
    check_correlations(block, rows, x, form)
    whole <- whole && all(block == trunc(block))
    sums <- sums + run_core(cpp_correlation_sums, block, form)
  }
  if (whole) refuse_tangent("these weights are all whole numbers")
  mean <- diag(form$nodes)
  cells <- cbind(c(form$from, form$to), c(form$to, form$from))
  mean[cells] <- (1 - shrinkage) * sums / nrow(x)
  parts <- eigen(mean, symmetric = TRUE)
  # Below the floor some subject is too, whom applying the step will name.
  roots <- sqrt(pmax(parts$values, least_eigenvalue))
  learned <- list(
    form = form, shrinkage = shrinkage,
    whitener = parts$vectors %*% (t(parts$vectors) / roots)
  )
  label <- paste0("to_tangent(shrinkage = ", shrinkage, ")")
  new_step("to_tangent", label, x, learned)
}

#' @export
apply_step.to_tangent_step <- function(step, x, backing) { # nolint
  learned <- step$learned
  complete_moments(x, step$name)
  lowest <- rep(NA_real_, nrow(x))
  map_weights(x, 1, backing = backing, function(block, rows) {
    check_correlations(block, rows, x, learned$form)
    result <- run_core(
      cpp_tangent, block, learned$form, learned$whitener, learned$shrinkage,
      least_eigenvalue
    )
    lowest[rows] <<- result$lowest
    if (max(rows) == nrow(x)) check_definite(lowest, x, learned$shrinkage)
    result$edges
  })
}

# How the edges make up correlation matrices, for the core.
# Returns a list of the number of `nodes` that have edges, each edge's `from`
# and `to` among those, and the flag `fisher_z`.
correlation_form <- function(layout) {
  if (length(steps_of(layout)) > 0) {
    fail("steps", c(
      "{.fn to_tangent} must be the first step, but these networks have had
       {labels_of_steps(layout)[1]}.",
      i = "Take it on the correlations, and the other steps after it."
    ))
  }
  require_nodes(layout, "The tangent space")
  transform <- layout$transform
  fisher_z <- identical(transform, "fisher_z") || identical(transform, atanh)
  if (!is.null(transform) && !fisher_z && !identical(transform, tanh)) {
    refuse_tangent(
      paste0("these were transformed (", transform_label(transform), ")"),
      "Read them with no {.arg transform}, or with {.val fisher_z}."
    )
  }
  if (layout$directed) refuse_tangent("these networks are directed")
  if (any(layout$from == layout$to)) {
    refuse_tangent(
      "these networks keep their diagonal",
      "Read them with {.code diagonal = FALSE}."
    )
  }
  nodes <- sort(unique(c(layout$from, layout$to)))
  pairs <- choose(length(nodes), 2)
  if (layout$edges != pairs || pairs == 0) {
    fail("tangent", c(
      "{.fn to_tangent} needs all {pairs} edges among the {length(nodes)} nodes,
       but these networks have {layout$edges}.",
      i = "Choose edges after this step. Before it, remove whole nodes, with
           {.fn subset} or {.code na.omit(x, \"nodes\")}."
    ))
  }
  list(
    nodes = length(nodes), from = match(layout$from, nodes),
    to = match(layout$to, nodes), fisher_z = fisher_z
  )
}

# `remedy` (string): a cli template.
refuse_tangent <- function(reason,
                           remedy = "Leave this step out for other networks.") {
  fail("tangent", c(
    "{.fn to_tangent} needs correlations, but {reason}.",
    i = remedy
  ))
}

# `block` (double matrix): the weights of some subjects.
# `rows` (integer): which.
check_correlations <- function(block, rows, x, form) {
  if (form$fisher_z || max(-min(block), block) <= 1 + correlation_rounding) {
    return(invisible())
  }
  cell <- arrayInd(which.max(abs(block)), dim(block))
  where <- cell_label(x, rows[cell[1]], cell[2])
  refuse_tangent(
    paste0("the weight is ", signif(block[cell], 4), " at ", where),
    "Read Fisher z values with {.code transform = tanh}. Counts and other
     weights cannot take this step."
  )
}

# `lowest` (numeric): the lowest eigenvalue of each subject's correlations, or
#   `NA` where the shrinkage is enough.
check_definite <- function(lowest, x, shrinkage) {
  failed <- which(!is.na(lowest))
  if (length(failed) == 0) {
    return(invisible())
  }
  # (1 - k) l + k must pass the floor.
  worst <- min(lowest[failed])
  bound <- max(shrinkage, (least_eigenvalue - worst) / (1 - worst))
  digits <- max(2, ceiling(-log10(1 - bound)) + 1)
  fail("tangent", c(
    "With a shrinkage of {shrinkage}, the correlations of
     {cli::qty(length(failed))}subject{?s} {listing(subject_labels(x, failed))}
     are not positive definite.",
    i = "Learn the step with {.code shrinkage =
         {(floor(bound * 10^digits) + 1) / 10^digits}} or more, or leave
         {cli::qty(length(failed))}{?that subject/those subjects} out.",
    i = "Thresholded, partial or pairwise correlations can cause this."
  ))
}
