# A linear model for each edge, from tall products: the data are never copied.

# A residual sum of squares below this share of the total is computed again from
# the residuals, since the subtraction that gave it has lost half of its digits.
cancelled_share <- 1e-7
# And below this share it is rounding.
vanished_share <- 1e-18
confidence_level <- 0.95

#' Orthonormal bases of the covariates, and of what the outcome adds to them
#' @param y A checked outcome, without unused levels.
#' @param covariates Numeric matrix without intercept, or `NULL`.
#' @return A list of the bases `nuisance` and `outcome`, the residual degrees of
#'   freedom `df`, and the length `size` of the outcome's first residual column.
#' @noRd
test_design <- function(y, covariates) {
  tested <- if (is.factor(y)) outcome_matrix(y)[, -1] else y
  columns <- cbind(1, scale(cbind(covariates, tested), scale = FALSE))
  df <- nrow(columns) - ncol(columns)
  if (df < 1) {
    fail("subjects", "Too few subjects: {.arg y} and the {.arg covariates} need
      at least {ncol(columns) + 1}, and there are {nrow(columns)}.")
  }
  factored <- qr(columns)
  if (factored$rank < ncol(columns)) {
    fail("outcome", c(
      "The {.arg covariates} determine {.arg y}, or a contrast of its classes,
       so its effect cannot be told from theirs.",
      i = "Leave out the covariate that does, or keep the subjects in whom the
           two differ."
    ))
  }
  own <- seq(to = ncol(columns), length.out = NCOL(tested))
  sizes <- diag(qr.R(factored))[own]
  basis <- qr.Q(factored)
  list(
    nuisance = basis[, -own, drop = FALSE],
    outcome = sweep(basis[, own, drop = FALSE], 2, sign(sizes), "*"),
    df = df, size = abs(sizes[1])
  )
}

#' What the covariates, and then the outcome, leave of some complete edges
#' @param edges Integer: positions.
#' @return A data frame, a row an `edge`: the residual sums of squares `before`
#'   and `after` the outcome, the sum that it `explains`, and the `product` with
#'   its first column. Edges that the covariates determine are left out.
#' @noRd
edge_squares <- function(x, edges, moments, design) {
  basis <- cbind(design$outcome, design$nuisance)
  own <- seq_len(ncol(design$outcome))
  view <- scanned_view(x, edges, moments)
  products <- run_core(cpp_product, view, basis, TRUE)
  total <- nrow(x) * moments$variance[edges]
  explains <- rowSums(products[, own, drop = FALSE]^2)
  after <- total - rowSums(products^2)
  again <- which(after < cancelled_share * total)
  for (block in position_blocks(length(again), nrow(x))) {
    some <- again[block]
    weights <- scale(edge_weights(x, edges = edges[some]), scale = FALSE)
    after[some] <- colSums((weights - basis %*% crossprod(basis, weights))^2)
  }
  after[after < vanished_share * total] <- 0
  squares <- data.frame(
    edge = edges, before = after + explains, after = after,
    explains = explains, product = products[, 1]
  )
  squares[squares$before > vanished_share * total, ]
}

#' The estimates, statistics and p-values of the rows of `edge_squares()`
#' @noRd
edge_statistics <- function(squares, design) {
  width <- ncol(design$outcome)
  variance <- squares$after / design$df
  f <- squares$explains / width / variance
  p <- stats::pf(f, width, design$df, lower.tail = FALSE)
  estimate <- if (width == 1) squares$product / design$size else NA_real_
  margin <- stats::qt((1 + confidence_level) / 2, design$df) *
    sqrt(variance) / design$size
  data.frame(
    estimate = estimate, conf_low = estimate - margin,
    conf_high = estimate + margin,
    statistic = if (width == 1) sign(estimate) * sqrt(f) else f,
    p = p, p_fdr = stats::p.adjust(p, "BH")
  )
}

#' Some edges, centred, as the core takes them
#' @noRd
scanned_view <- function(x, edges, moments) {
  networks_view(x, edges, moments$mean, complete = all(moments$missing == 0))
}
