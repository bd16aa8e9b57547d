# The Gaussian likelihood of the factor model on held-out subjects.

# What the likelihood needs of the test subjects, whatever the fit.
# `x` (networks): the test subjects.
held_out_moments <- function(x, data) {
  moments <- scan_weights(x)
  seen <- nrow(x) - moments$missing
  shift <- replace(moments$mean - data$mean, seen == 0, 0)
  list(
    x = x, gaps = moments$missing, seen = seen,
    squares = nrow(x) * moments$variance + seen * shift^2
  )
}

# The negative log-likelihood per subject, under the covariance `QQ' + Psi`.
#
# By the Woodbury identity it needs only the equations of the weighted scores.
# Edges that are constant in training have no density, and are left out.
# `test`: list from `held_out_moments()`.
held_out_deviance <- function(fit, test) {
  edges <- which(fit$variance > 0)
  noise <- residual_variance(fit)[edges]
  independent <- sum(
    test$seen[edges] * log(2 * pi * noise) + test$squares[edges] / noise
  )
  equations <- score_equations(fit, test$x, "weighted", test$gaps)[[1]]
  correction <- function(left, rows) {
    # A subject without any kept edge has no equations, and no correction.
    root <- chol(if (all(diag(left) > 0)) left else diag(fit$rank))
    right <- t(equations$right[rows, , drop = FALSE])
    2 * length(rows) * sum(log(diag(root))) -
      sum(backsolve(root, right, transpose = TRUE)^2)
  }
  incomplete <- equations$incomplete
  shared <- correction(
    equations$left, setdiff(seq_len(nrow(test$x)), incomplete)
  )
  for (i in incomplete) shared <- shared + correction(equations$left_of(i), i)
  (independent + shared) / (2 * nrow(test$x))
}
