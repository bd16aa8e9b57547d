# A linear model for each edge, from tall products: the data are never copied.

# A residual sum of squares below this share of the total is computed again from
# the residuals, since the subtraction that gave it has lost half of its digits.
cancelled_share <- 1e-7
# And below this share it is rounding.
vanished_share <- 1e-18
confidence_level <- 0.95

# Each edge's sums of squares, `before` and `after` the outcome.
# `edges` (integer): positions of complete edges that vary.
# `design`: list from `test_design()`.
# Returns a data frame without the edges that the covariates determine. Its
# matrix `scores` has each edge's products with the outcome's basis.
edge_squares <- function(x, edges, moments, design) {
  basis <- cbind(design$outcome, design$nuisance)
  own <- seq_len(ncol(design$outcome))
  view <- scanned_view(x, edges, moments)
  products <- run_core(cpp_product, view, basis, TRUE)
  total <- nrow(x) * moments$variance[edges]
  explains <- rowSums(products[, own, drop = FALSE]^2)
  after <- total - rowSums(products^2)
  # The groups' means are in no basis.
  again <- which(after < cancelled_share * total | design$kind == "within")
  for (block in position_blocks(length(again), nrow(x))) {
    some <- again[block]
    weights <- centre_rows(edge_weights(x, edges = edges[some]), design$centres)
    after[some] <- colSums((weights - basis %*% crossprod(basis, weights))^2)
  }
  after[after < vanished_share * total] <- 0
  squares <- data.frame(edge = edges, before = after + explains, after = after)
  squares$scores <- products[, own, drop = FALSE]
  squares[squares$before > vanished_share * total, ]
}

# Each edge's `estimate`, interval, `statistic` and `p`.
# `view`: list from `scanned_view()`, of the edges of `squares`.
# `formula` (flag): will `p_fdr` rest on `p`?
edge_statistics <- function(view, squares, design, formula) {
  width <- ncol(design$outcome)
  # In units of each edge's spread, so that no power overflows.
  spread <- sqrt(squares$before)
  view$scale <- 1 / spread
  sandwich <- run_core(
    cpp_sandwich, view, cbind(design$outcome, design$nuisance),
    design$inflated %||% design$outcome, design$groups, squares$scores / spread
  )
  if (formula) warn_formula(sandwich$powers, design)
  df <- design$df
  if (design$equal) {
    variance <- squares$after / df
    f <- rowSums(squares$scores^2) / width / variance
  } else {
    variance <- (squares$after > 0) * sandwich$middle[, 1] * spread^2
    f <- sandwich$forms * df / (df + width - 1) / width
    exact <- squares$after == 0 | rowSums(abs(sandwich$middle)) < vanished_share
    explains <- rowSums(squares$scores^2) > vanished_share * squares$before
    f[exact] <- ifelse(explains[exact], Inf, 0)
  }
  estimate <- if (width == 1) squares$scores[, 1] / design$size else NA_real_
  margin <- stats::qt((1 + confidence_level) / 2, df) * sqrt(variance) /
    design$size
  data.frame(
    estimate = estimate, conf_low = estimate - margin,
    conf_high = estimate + margin,
    statistic = if (width == 1) sign(estimate) * sqrt(f) else f,
    p = stats::pf(f, width, df, lower.tail = FALSE)
  )
}

# The far tails of t are wrong once the estimate itself has this skewness, on
# average over the edges, or this excess kurtosis, in a hundredth of them.
most_skewness <- 0.08
most_kurtosis <- 0.5

# `powers` (numeric matrix): each edge's sums of the residuals' second, third
#   and fourth powers.
warn_formula <- function(powers, design) {
  y <- design$outcome
  powers <- powers[powers[, 1] > vanished_share, , drop = FALSE]
  # Less what chance gives normal residuals.
  squared <- mean(nrow(y) * powers[, 2]^2 / powers[, 1]^3) - 6 / nrow(y)
  kurtosis <- nrow(y) * powers[, 3] / powers[, 1]^2 - 3
  skewed <- squared * max(colSums(y^3)^2) > most_skewness^2
  heavy <- mean(kurtosis * max(colSums(y^4)) > most_kurtosis) > 0.01
  if (isTRUE(skewed || heavy)) {
    caution("formula", c(
      "These edges are too skewed or too often zero for the t and F
       distributions in this design, so {.field p} and {.field p_fdr} may be far
       too small.",
      i = "With {.arg permutations} and {.code variance = \"unequal\"},
           {.field p_fdr} comes from resampling, and holds."
    ))
  }
}

# Some edges, centred, as the core takes them.
scanned_view <- function(x, edges, moments) {
  networks_view(x, edges, moments$mean, complete = all(moments$missing == 0))
}
