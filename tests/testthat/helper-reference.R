# The method in plain R, written from the formulas, with every matrix formed.

covariance <- function(x) {
  x <- as.matrix(x)
  unname(crossprod(scale(x, scale = FALSE))) / nrow(x)
}

reference_chances <- function(q, variance, masking) {
  share <- pmin(1, rowSums(q^2) / variance)
  switch(masking,
    adaptive = share,
    unsquared = sqrt(share),
    fixed = 0 * share
  )
}

# The gradient of the expected loss on the kept rows, relative to N Q. It forms
# no edges x edges matrix, so that it can check real data too.
relative_gradient <- function(fit, x, masking = "adaptive") {
  x <- scale(as.matrix(x)[, fit$support], scale = FALSE) / sqrt(nrow(x))
  q <- unname(coef(fit)[fit$support, , drop = FALSE])
  variance <- colSums(x^2)
  deficit <- (1 - reference_chances(q, variance, masking)) * variance
  if (fit$weighting == "noise") {
    noise <- pmax(variance - rowSums(q^2), 0.005 * variance)
    x <- sweep(x, 2, sqrt(noise), "/")
    q <- q / sqrt(noise)
    deficit <- if (masking == "adaptive") 1 else deficit / noise
  }
  nq <- crossprod(x, x %*% q) - deficit * q
  norm(q %*% crossprod(q) - nq, "F") / norm(nq, "F")
}

# Loadings of unequal size under very unequal noise.
factor_data <- function(n, edges = 30, rank = 2, noise = c(0.2, 2)) {
  q <- matrix(rnorm(edges * rank, sd = 0.5), edges)
  sd <- seq(noise[1], noise[2], length.out = edges)
  x <- tcrossprod(matrix(rnorm(n * rank), n), q) +
    matrix(rnorm(n * edges), n) * rep(sd, each = n)
  list(x = x, loadings = q)
}

# The data as the core sees them, in their own units.
core_view <- function(x) {
  edge_view(
    x, seq_len(ncol(x)), colMeans(x), 1 / sqrt(nrow(x)), diag(covariance(x))
  )
}

selection_accuracy <- function(fit, sim) {
  100 * mean(select_edges(fit, 50)$edge %in% sim$support)
}

all_finite <- function(fit) {
  all(is.finite(c(coef(fit), fit$scores, noise_variance(fit))))
}

# One call for each kind of fit.
every_fitter <- list(
  sparse = function(x, rank) acerl(x, rank, 40),
  dense = function(x, rank) acerl(x, rank),
  weighted = function(x, rank) acerl(x, rank, 40, "noise"),
  dense_weighted = function(x, rank) acerl(x, rank, weighting = "noise"),
  pca = function(x, rank) sparse_pca(x, rank, 40)
)
