set.seed(1)
sim <- simulate_networks(160, 15, 3, 3)
x <- as.matrix(sim$x)
rownames(x) <- paste0("s", 1:160)
train <- 1:110
fit <- acerl(x[train, ], 3, 60)
z <- scale(fit$scores)
fresh <- scale(
  predict(fit, x[-train, ]), attr(z, "scaled:center"), attr(z, "scaled:scale")
)
three <- cut(
  sim$scores[, 1] + rnorm(160, sd = 0.5), c(-Inf, -0.5, 0.5, Inf),
  c("{low}", "mid", "high")
)
two <- factor(three == "high", labels = c("no", "yes"))
trait <- 50 + 10 * sim$scores[, 2] + rnorm(160)

predicted <- function(y, ..., type = "response") {
  unname(
    predict(fit_outcome(fit, x[train, ], y[train], ...), x[-train, ], type)
  )
}

test_that("the SVM is e1071's, linear unless told otherwise", {
  for (y in list(two, three, trait)) {
    peer <- function(...) unname(predict(e1071::svm(z, y[train], ...), fresh))
    expect_equal(predicted(y), peer(kernel = "linear"), tolerance = 1e-3)
    expect_equal(
      predicted(y, kernel = "radial", cost = 5), peer(cost = 5),
      tolerance = 1e-3
    )
  }
})

test_that("logistic, probit and linear models are R's", {
  data <- data.frame(
    z,
    two = two[train], trait = trait[train], three = three[train]
  )
  for (link in c("logit", "probit")) {
    peer <- glm(two ~ z1 + z2 + z3, binomial(link), data)
    expect_equal(
      predicted(
        two, if (link == "logit") "logistic" else link,
        type = "prob"
      )[, 2],
      unname(predict(peer, data.frame(fresh), "response")),
      tolerance = 1e-6
    )
  }
  peer <- lm(trait ~ z1 + z2 + z3, data)
  expect_equal(
    predicted(trait, "linear"), unname(predict(peer, data.frame(fresh)))
  )
  # The multinomial fit solves its score equations.
  chances <- predict(
    fit_outcome(fit, NULL, three[train], "logistic"),
    type = "prob"
  )
  expect_lt(
    max(abs(crossprod(cbind(1, z), diag(3)[three[train], ] - chances))), 1e-3
  )
})

test_that("labels keep their levels, and probabilities follow them", {
  y <- factor(three, c("high", "unused", "{low}", "mid"), ordered = TRUE)
  for (learner in c("svm", "logistic", "probit")) {
    model <- fit_outcome(fit, x[train, ], y[train], learner)
    classes <- predict(model, x[-train, ])
    chances <- predict(model, x[-train, ], "prob")
    expect_equal(attributes(unname(classes)), attributes(y))
    expect_equal(dimnames(chances), list(rownames(x)[-train], levels(y)))
    expect_equal(unname(rowSums(chances)), rep(1, 50))
    expect_gt(mean(max.col(chances) == as.integer(classes)), 0.85)
    expect_equal(predict(model, x[111, ], "prob")[1, ], chances[1, ])
    expect_output(print(model), "{low}", fixed = TRUE)
  }
  expect_equal(levels(predicted(as.integer(two) - 1)), c("0", "1"))
})

test_that("a named outcome is matched by name", {
  y <- rev(setNames(trait, rownames(x)))
  model <- fit_outcome(fit, x[train, ], y, "linear")
  expect_equal(unname(predict(model, x[-train, ])), predicted(trait, "linear"))
  expect_refusal(fit_outcome(fit, x, y[-1]), "subject \"s160\"")
  expect_refusal(fit_outcome(fit, x, c(y, s3 = 1)), "\"s3\" more than once")
})

test_that("bad outcomes and settings are refused", {
  expect_refusal(fit_outcome(fit, x, rep("a", 160)), "single class")
  expect_refusal(fit_outcome(fit, x, two[-1]), "length 159.*160 subjects")
  expect_refusal(fit_outcome(fit, x, replace(two, 7, NA)), "NA.*\"s7\"")
  expect_refusal(fit_outcome(fit, x, addNA(replace(two, 7, NA))), "NA.*\"s7\"")
  expect_refusal(fit_outcome(fit, x, trait, "logistic"), "needs classes")
  expect_refusal(fit_outcome(fit, x, two, "linear"), "numeric")
  expect_refusal(fit_outcome(fit, x, two, kernal = "radial"), "kernal")
  expect_refusal(fit_outcome(fit, x, two, kernel = "round"), "kernel")
  expect_refusal(predicted(trait, type = "prob"), "trait")
  expect_warning(fit_outcome(fit, NULL, z[, 1] > 0, "logistic"), "separate")
})

test_that("weighted classification meets its target", {
  skip_on_cran()
  study <- run_study(
    n = 250, nodes = 45, rank = 10, noise = 6, methods = "weighted"
  )
  expect_gte(study$mean, 89)
})

test_that("coefficients give the decision values from the plain scores", {
  scores <- cbind(1, predict(fit, x[-train, ]))
  cases <- list(
    svm = two, svm = factor(two, c("yes", "no")), svm = three, svm = trait,
    logistic = two, logistic = three, probit = two, probit = three,
    linear = trait
  )
  for (k in seq_along(cases)) {
    y <- cases[[k]]
    model <- fit_outcome(fit, NULL, y[train], names(cases)[k])
    decision <- predict(model, x[-train, ], "decision")
    expect_equal(drop(scores %*% coef(model)), decision)
    chosen <- predict(model, x[-train, ])
    if (nlevels(y) == 2) {
      expect_equal(chosen == levels(y)[2], unname(decision > 0))
    } else if (is.factor(y)) {
      expect_gt(mean(levels(y)[max.col(decision)] == chosen), 0.8)
    } else {
      expect_equal(chosen, decision)
    }
  }
  data <- data.frame(fit$scores, trait = trait[train], two = two[train])
  expect_equal(
    coef(fit_outcome(fit, NULL, data$trait, "linear")),
    coef(lm(trait ~ z1 + z2 + z3, data))
  )
  expect_equal(
    coef(fit_outcome(fit, NULL, data$two, "logistic")),
    coef(glm(two ~ z1 + z2 + z3, binomial, data))
  )
  radial <- fit_outcome(fit, NULL, data$two, kernel = "radial")
  expect_refusal(coef(radial), "nonlinear")
  expect_null(summary(radial)$coefficients)
})

test_that("a type of SVM that does not suit the outcome is refused", {
  set.seed(1)
  x <- matrix(rnorm(600), 30)
  fit <- acerl(x, 2)
  unsuited <- list(
    "one-classification" = rnorm(30), "one-classification" = gl(2, 15),
    "C-classification" = rep(1:3 + 0.5, 10), "eps-regression" = gl(2, 15)
  )
  for (k in seq_along(unsuited)) {
    expect_error(
      fit_outcome(fit, x, unsuited[[k]], type = names(unsuited)[k]),
      class = "acerl_error_learner"
    )
  }
})
