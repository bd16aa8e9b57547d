# The fit of learned sparsity in plain R, from its formulas.

standardised <- function(x) {
  x <- scale(x, scale = FALSE)
  t(t(x) / sqrt(colMeans(x^2)))
}

clipped <- function(x) {
  clip <- function(x) standardised(pmin(pmax(x, -3), 3))
  clip(clip(standardised(x)))
}

reference_shrinkage <- function(b, lambda, g, w, n) {
  h <- outer(lambda, g) / (1 + outer(lambda, g))
  u <- 1 - b^2 %*% h
  logs <- t(colSums(log(1 - h)) / 2 - (n - 1) / 2 * t(log(u)))
  top <- apply(logs, 1, max)
  factors <- exp(logs - top)
  for (step in 1:10) {
    counts <- w * colSums(factors / drop(factors %*% w)) + 9 * (g == 0)
    w <- counts / sum(counts)
  }
  mixed <- drop(factors %*% w)
  p <- t(t(factors) * w) / mixed
  list(h = h, u = u, w = w, p = p, evidence = sum(top + log(mixed)))
}

# The clipped edges in units of the subjects' noise `sd`. They are clipped again
# at the same length, and freed of what their mean has become.
whitened <- function(raw, sd) {
  x <- clipped(raw) / sd
  if (all(sd == 1)) {
    return(x)
  }
  clip <- function(a) pmin(pmax(a, -3 * sqrt(mean(a^2))), 3 * sqrt(mean(a^2)))
  x <- apply(x, 2, function(a) {
    clip(clip(a)) * sqrt(sum(a^2) / sum(clip(clip(a))^2))
  })
  qr.resid(qr(1 / sd), x)
}

# `z` are starting scores.
reference_learned <- function(raw, z, sd, rounds = 150) {
  x <- whitened(raw, sd)
  units <- colMeans(x^2)
  x <- t(t(x) / sqrt(units))
  n <- nrow(x)
  r <- ncol(z)
  g <- c(0, 0.5 * 3^(0:ceiling(log(400 * n, 3))))
  w <- c(0.5, rep(0.5 / (length(g) - 1), length(g) - 1))
  v <- matrix(0, r, r)
  lambda <- rep(1, r)
  for (round in seq_len(rounds)) {
    total <- eigen(crossprod(z) / n + v, symmetric = TRUE)
    root <- total$vectors %*% (t(total$vectors) / sqrt(total$values))
    z <- z %*% root
    b <- crossprod(x, z) / n
    s <- reference_shrinkage(b, lambda, g, w, n)
    lever <- drop((s$p / s$u)[, -1] %*% (colMeans(s$h)^2 / g)[-1])
    axes <- eigen(
      (n - 1) * crossprod(b * lever, b) / sum(lever * (1 - rowSums(b^2))),
      symmetric = TRUE
    )
    lambda <- pmax((axes$values - 1) / mean(axes$values - 1), 0.3)
    b <- b %*% axes$vectors
    s <- reference_shrinkage(b, lambda, g, s$w, n)
    w <- s$w
    evidence <- s$evidence + n / 2 * log(det(root %*% v %*% root))
    information <- Reduce(`+`, lapply(seq_along(g), function(k) {
      shrunk <- t(t(b) * s$h[, k])
      crossprod(shrunk * s$p[, k] / s$u[, k], shrunk) +
        diag(s$h[, k], r) * sum(s$p[, k]) / n
    }))
    v <- solve(diag(r) + information)
    z <- x %*% (b * tcrossprod(s$p / s$u, s$h)) %*% v
  }
  variance <- units * colMeans(scale(raw, scale = FALSE)^2)
  # The subjects' own scores get the second moment that the whitened ones had.
  z <- scale(sd * z, scale = FALSE)
  root <- if (all(sd == 1)) diag(r) else chol(crossprod(z) / n + v)
  list(
    loadings = (sqrt(variance) * b * tcrossprod(s$p, s$h)) %*% t(root),
    scores = z %*% solve(root),
    noise = variance * rowSums(s$p * s$u), inclusion = 1 - s$p[, 1],
    evidence = evidence
  )
}

sparse_design <- function(n = 150, edges = 400, rank = 3, active = 30,
                          noise = stats::rnorm) {
  q <- matrix(0, edges, rank)
  support <- sort(sample(edges, active))
  q[support, ] <- stats::rnorm(active * rank)
  z <- matrix(stats::rnorm(n * rank), n)
  sd <- rep(stats::runif(edges, 0.7, 2), each = n)
  list(
    x = tcrossprod(z, q) + sd * noise(n * edges), loadings = q, z = z,
    support = support
  )
}
