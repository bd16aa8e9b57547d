#' Score subjects, or denoise their networks
#'
#' Subjects are centred with the training means. With the noise variances
#' \eqn{\Psi} of [noise_variance()], the scores are
#' \deqn{z = (Q^\top Q)^{-1} Q^\top x}
#' by least squares, as in the paper, or when weighted
#' \deqn{z = (I + Q^\top \Psi^{-1} Q)^{-1} Q^\top \Psi^{-1} x.}
#' A fit with `sparsity = "auto"` has posterior scores. They are weighted ones
#' that allow for the uncertainty of \eqn{Q}, from weights clipped as in
#' training, and without the edges that rested on a few subjects.
#' A fit with `missing = "mean"` scores each subject from the edges it has.
#'
#' @section New data:
#' Nodes or columns are matched by name where both sides have names. Extra ones
#' are ignored, and missing ones are an error. Anything but networks that carry
#' the fit's transform and [steps] counts as raw: it is read with the `order`
#' and `symmetrize` of the training data, transformed, and taken through the
#' steps. So pass transformed networks as they are, and not through
#' `as.matrix()`. Data that lie far from those of training get a warning.
#'
#' @param object A fit from [acerl()] or [sparse_pca()].
#' @param newdata Networks, anything that [as_networks()] takes, or one subject
#'   as a numeric vector of edges. `NULL` means the training subjects.
#' @param type String: `"scores"`, or `"edges"` for the fitted weights
#'   \eqn{\mu + Qz}, on the transformed scale.
#' @param method `"least_squares"`, `"weighted"`, `"posterior"`, or `NULL` to
#'   follow the fit.
#' @param ... Must be empty.
#' @return A matrix with one row a subject.
#' @family embeddings
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(100, nodes = 20, rank = 3, noise = 2)
#' fit <- acerl(sim$x[1:95, ], rank = 3, sparsity = 60)
#' predict(fit, sim$x[96:100, ])
#' predict(fit, sim$x[96:100, ], method = "weighted")
#' @export
predict.edge_embedding <- function(object, newdata = NULL,
                                   type = c("scores", "edges"), method = NULL,
                                   ...) {
  check_no_dots(...)
  fit <- check_fit(object)
  type <- check_choice(type)
  method <- score_method(fit, method)
  scores <- if (is.null(newdata)) {
    fit$training_scores[[method]]
  } else {
    with_scratch_stores(score_data(fit, newdata, method)$scores)
  }
  if (type == "scores") {
    return(scores)
  }
  edges <- tcrossprod(cbind(scores, 1), cbind(fit$loadings, fit$mean))
  colnames(edges) <- edge_names(fit$layout)
  edges
}

# The training subjects of a fit, as networks without weights.
training_roll <- function(fit) {
  subject_roll(
    fit$subjects, rownames(fit$scores), fit$layout, isTRUE(fit$sorted)
  )
}

score_method <- function(fit, method) {
  known <- scoring_methods(fit)
  method <- optional(method, check_choice, score_methods) %||% known[1]
  if (!method %in% known) {
    fail("argument", "{.code method = \"posterior\"} needs a fit with
                      {.code sparsity = \"auto\"}.")
  }
  method
}

# New data in the layout of a fit, and their scores.
# `watch` (flag): warn if they are unlike the training data?
# Returns a list of the networks `x` and the `scores`.
score_data <- function(fit, newdata, method, watch = TRUE) {
  x <- new_data(newdata, fit$layout)
  moments <- scan_weights(x, fit$missing)
  equations <- score_equations(fit, x, method, moments$missing)[[1]]
  scores <- solve_scores(equations, x)
  lacking <- which(is.na(scores[, 1]))
  if (length(lacking) > 0) {
    fail("missing", c(
      "Too few of the kept edges are observed to score subject
       {listing(subject_labels(x, lacking))}.",
      i = "Remove such subjects. {.code method = \"weighted\"} needs only one."
    ))
  }
  training <- fit[c("mean", "variance", "subjects")]
  if (watch && !warn_drift(x, moments, training, newdata)) {
    warn_extreme_scores(x, scores, fit$training_scores[[method]])
  }
  list(x = x, scores = scores)
}

add_training_scores <- function(fit, data, threads = NULL) {
  x <- data$networks
  methods <- intersect(score_methods, scoring_methods(fit))
  equations <- score_equations(fit, x, methods, data$gaps, threads)
  scores <- lapply(equations, solve_scores, x)
  lacking <- which(is.na(scores$least_squares[, 1]))
  if (length(lacking) > 0) {
    caution("missing", "Too few of the kept edges are observed for least-squares
      scores of subject {listing(subject_labels(x, lacking))}: the weighted
      scores stand in, or 0 where no kept edge is observed.")
  }
  scores[-1] <- lapply(scores[-1], function(z) replace(z, is.na(z), 0))
  scores$least_squares[lacking, ] <- scores$weighted[lacking, ]
  fit$training_scores <- scores
  fit$scores <- scores[[score_method(fit, NULL)]]
  fit
}

# The normal equations of each scoring method.
# `x` (networks in its layout).
# `gaps` (numeric): the count of missing values of each edge.
# Returns for each method a list: `right`, one row a subject; the matrix `left`
# of complete subjects; the `incomplete` subjects; and `left_of()` for them.
score_equations <- function(fit, x, methods, gaps, threads = NULL) {
  # The methods on unclipped weights share one pass over the data.
  passes <- unname(split(methods, methods == "posterior"))
  do.call(c, lapply(passes, function(methods) {
    clipped <- methods[1] == "posterior"
    edges <- if (clipped) fit$scoring$edges else loaded_edges(fit)
    view <- networks_view(x, edges, fit$mean)
    limits <- c("low", "high", "mean", "scale")
    if (clipped) view[limits] <- fit$scoring[limits]
    units <- lapply(methods, function(method) {
      if (method == "least_squares") {
        rep(1, length(edges))
      } else {
        residual_variance(fit)[edges]
      }
    })
    sums <- run_core(
      cpp_score_sums, view, fit$loadings, edges, units,
      threads = threads
    )
    unseen <- unseen_edges(x, edges, gaps)
    Map(function(method, unit, k) {
      own <- (k - 1) * fit$rank + seq_len(fit$rank)
      products <- sums$left[, own, drop = FALSE]
      c(
        list(right = sums$right[, own, drop = FALSE]),
        left_sides(fit, method, products, edges, unit, unseen)
      )
    }, methods, units, seq_along(methods))
  }))
}

# What a method adds to Q'W on the left side.
# `products` (matrix): Q'W.
score_prior <- function(fit, method, products) {
  switch(method,
    # A component that is zero gets the score 0.
    least_squares = diag(1 * (seq_len(fit$rank) > carried_rank(fit)), fit$rank),
    weighted = diag(fit$rank),
    posterior = diag(fit$rank) + fit$scoring$information - products
  )
}

# `products` (matrix): Q'W, where W is Q in the edges' `unit`s.
# `edges` (integer): the rows of the loadings that make Q.
# `unseen`: list from `unseen_edges()`.
left_sides <- function(fit, method, products, edges, unit, unseen) {
  prior <- score_prior(fit, method, products)
  left <- prior + products
  part <- function(some) {
    q <- fit$loadings[edges[some], , drop = FALSE]
    crossprod(q, q / unit[some])
  }
  list(
    left = left, incomplete = which(lengths(unseen) > 0),
    left_of = function(i) {
      lacking <- unseen[[i]]
      if (2 * length(lacking) <= length(edges)) {
        return(left - part(lacking))
      }
      if (length(lacking) == length(edges)) 0 * left else prior + part(-lacking)
    }
  )
}

# For each subject, the positions among `edges` of those that it lacks.
# `edges` (integer): positions.
unseen_edges <- function(x, edges, gaps) {
  gapped <- which(gaps[edges] > 0)
  rows <- lapply(edges[gapped], function(edge) {
    which(is.na(edge_weights(x, edges = edge)))
  })
  subjects <- factor(unlist(rows), levels = seq_len(nrow(x)))
  unname(split(rep(gapped, lengths(rows)), subjects))
}

# Scores, with `NA` for a subject whose observed edges do not determine them.
# `equations`: one element of `score_equations()`.
solve_scores <- function(equations, x) {
  # Components can differ greatly in size, so scale them alike.
  size <- sqrt(diag(equations$left))
  sizes <- tcrossprod(size)
  scores <- equations$right %*% (solve(equations$left / sizes) / sizes)
  rows <- equations$incomplete
  for (some in position_blocks(length(rows), length(sizes))) {
    lefts <- vapply(rows[some], equations$left_of, c(sizes)) / c(sizes)
    rights <- t(equations$right[rows[some], , drop = FALSE]) / size
    solved <- solve_each(matrix(lefts, length(some), byrow = TRUE), t(rights))
    scores[rows[some], ] <- t(t(solved) / size)
  }
  if (!is.finite(sum(scores))) refuse_overflow(scores, x)
  dimnames(scores) <- list(subject_names(x), component_names(ncol(scores)))
  scores
}

# `scores`: numeric matrix, in which `NA` is no fault.
refuse_overflow <- function(scores, x) {
  overflow <- which(rowSums(is.infinite(scores) | is.nan(scores)) > 0)
  if (length(overflow) > 0) {
    fail("scale", "The weights of subject
      {listing(subject_labels(x, overflow))} are too large to score.")
  }
}

# For each row of some scores, the row of `others` that equals it but for
# rounding, or `NA`. Scores that are the same for everyone tell nothing.
match_scores <- function(scores, others) {
  close <- 1e-9 * sum(apply(others, 2, stats::sd))
  others <- t(others)
  vapply(seq_len(nrow(scores)), function(i) {
    which(colSums(abs(others - scores[i, ])) < close)[1]
  }, 0L)
}
