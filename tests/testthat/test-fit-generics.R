# The Gaussian log-likelihood with the covariance formed, over the known edges.
reference_likelihood <- function(fit, weights) {
  sigma <- tcrossprod(coef(fit)) + diag(noise_variance(fit))
  sum(apply(weights, 1, function(row) {
    seen <- !is.na(row) & noise_variance(fit) > 0
    centred <- (row - fit$mean)[seen]
    -(c(determinant(2 * pi * sigma[seen, seen])$modulus) +
      sum(centred * solve(sigma[seen, seen], centred))) / 2
  }))
}

test_that("fitted values and residuals add up to the data, steps and all", {
  set.seed(1)
  x <- cohort()
  clean <- adjust_for(x, "site")
  fit <- acerl(clean, 2, 12)
  expect_equal(fitted(fit) + residuals(fit, x), as.matrix(clean))
  expect_equal(fitted(fit, x[1:3, ]), fitted(fit)[1:3, ])
  expect_lt(max(abs(residuals(fit, x) %*% coef(fit))), 1e-12)
  expect_equal(
    fitted(fit, method = "weighted") + residuals(fit, clean, "weighted"),
    as.matrix(clean)
  )
  expect_equal(nobs(fit), 60)
  expect_equal(nobs(fit_ridge(x, "dx")), 60)
  expect_refusal(residuals(fit), "Give them as `x`")
})

test_that("the likelihood is the Gaussian one, with or without the data", {
  set.seed(2)
  weights <- cbind(factor_data(70, 45)$x, 3)
  train <- weights[1:50, ]
  test <- replace(weights[51:70, ], 1:5, NA)
  for (fitter in every_fitter) {
    fit <- fitter(train, 2)
    expect_equal(c(logLik(fit)), reference_likelihood(fit, train))
    expect_equal(logLik(fit, train), logLik(fit))
    expect_equal(c(logLik(fit, test)), reference_likelihood(fit, test))
  }
  expect_equal(BIC(fit), -2 * c(logLik(fit)) + log(50) * (90 + 79))
  expect_equal(nobs(logLik(fit, test)), 20)
  expect_refusal(logLik(acerl(test, 2, missing = "mean")), "missing values")
})

test_that("models and tunings answer the same generics", {
  set.seed(3)
  x <- cohort()
  model <- fit_ridge(x[1:40, ], "age")
  expect_equal(fitted(model), predict(model, x[1:40, ]))
  expect_equal(
    residuals(model, x[60:41, ], "age"),
    subject_data(x)$age[60:41] - predict(model, x[60:41, ])
  )
  expect_refusal(residuals(model), "`x` is missing")
  expect_refusal(residuals(fit_ridge(x, "dx"), x, "dx"), "no residuals")
  tuned <- tune_acerl(x, 2, 12, folds = 2)
  for (generic in list(fitted, coef, logLik, nobs)) {
    expect_equal(generic(tuned), generic(tuned$fit))
  }
  expect_equal(residuals(tuned, x), residuals(tuned$fit, x))
})
