# Two layers that each hold a part of a trait, beside an age and a sex.
layered_study <- function(subjects = 80) {
  ids <- paste0("p", seq_len(subjects))
  parts <- matrix(rnorm(2 * subjects), subjects)
  layer <- function(part, edges) {
    weights <- part %o% rnorm(edges, sd = 0.4) + rnorm(subjects * edges)
    `rownames<-`(weights, ids)
  }
  rest <- as_networks(layer(parts[, 1], 66))
  table <- data.frame(
    id = ids, age = runif(subjects, 20, 80), sex = sample(
      c("f", "m"), subjects, TRUE
    )
  )
  table$trait <- rowSums(parts) + table$age / 20 + rnorm(subjects, sd = 0.5)
  table$class <- ifelse(table$trait > 2.5, "high", "low")
  subject_data(rest) <- table
  list(rest = rest, volumes = layer(parts[, 2], 30))
}

some_subjects <- function(layers, rows) lapply(layers, function(x) x[rows, ])

# The coefficients of ridge with `fixed` columns unpenalised.
penalised <- function(x, y, fixed, penalty) {
  design <- cbind(fixed, x)
  extra <- diag(rep(c(0, penalty), c(ncol(fixed), ncol(x))))
  drop(solve(crossprod(design) + extra, crossprod(design, y)))
}

test_that("ridge leaves covariates unpenalised, and predicts with them", {
  set.seed(1)
  x <- layered_study()$rest
  table <- subject_data(x)
  fixed <- model.matrix(~ age + sex, table)
  for (exact in c(TRUE, FALSE)) {
    model <- train_ridge(list(x), table$trait, c("age", "sex"), exact = exact)
    expected <- penalised(as.matrix(x), table$trait, fixed, model$penalty)
    expect_equal(
      coef(model)[names(expected)], expected,
      tolerance = if (exact) 1e-7 else 1e-2
    )
    expect_equal(predict(model, x), predict(model))
    design <- cbind(1, as.matrix(x), fixed[, -1])
    expect_equal(drop(design %*% coef(model)), predict(model))
  }
  model <- fit_ridge(x, "trait", table[c("age", "sex")])
  expect_output(print(model), "Covariates: \"age\", \"sex\"")
  expect_refusal(predict(model, as.matrix(x)), "needs \"age\", \"sex\"")
  subject_data(x)$sex[1] <- "x"
  expect_warning(predict(model, x), "not in training")
  subject_data(x)$age[2] <- NA
  expect_refusal(predict(model, x), "p2")
  expect_refusal(fit_ridge(x, "trait", "trait"), "the outcome itself")
})

test_that("covariates stand beside the scores of a fit", {
  set.seed(2)
  x <- layered_study()$rest
  fit <- acerl(x, 1)
  model <- fit_outcome(fit, x, "trait", "linear", covariates = c("age", "sex"))
  expected <- lm(trait ~ predict(fit) + age + sex, subject_data(x))
  expect_equal(unname(coef(model)), unname(coef(expected)))
  expect_equal(unname(predict(model, x)), unname(fitted(expected)))
  guided <- acerl(x, 2, 20, guide = "class")
  model <- fit_outcome(guided, x, "class", covariates = "age")
  expect_silent(predict(model, x, "prob"))
})

test_that("layers are weighted by their leave-one-out predictions", {
  set.seed(3)
  layers <- layered_study(50)
  table <- subject_data(layers$rest)
  y <- table$trait
  fixed <- cbind(1, table$age)
  model <- fit_ridge(layers, "trait", "age")
  left_out <- function(x, penalty) {
    vapply(1:50, function(i) {
      found <- penalised(x[-i, , drop = FALSE], y[-i], fixed[-i, ], penalty)
      sum(c(fixed[i, ], x[i, ]) * found)
    }, 0)
  }
  alone <- left_out(matrix(0, 50, 0), 1)
  held <- sapply(names(layers), function(name) {
    left_out(as.matrix(layers[[name]]), model$layers[[name]]$penalty) - alone
  })
  weights <- sapply(model$layers, `[[`, "weight")
  expect_equal(weights, qr.solve(held, y - alone), tolerance = 1e-6)
  expect_equal(stack_weights(list(held[, 1], -held[, 2]), y - alone)[2], 0)
  expect_output(print(model), "Layer \"rest\": weight.*Layer \"volumes\"")

  expect_equal(predict(model, layers), predict(model))
  shuffled <- list(volumes = layers$volumes[50:1, ], rest = layers$rest)
  expect_equal(predict(model, shuffled), predict(model))
  expect_equal(
    predict(fit_ridge(rev(shuffled), "trait", "age")), predict(model)
  )
  design <- cbind(1, as.matrix(layers$rest), layers$volumes, table$age)
  expect_equal(drop(design %*% coef(model)), predict(model))
  expect_equal(
    edge_importance(model, layers, "volumes")$importance,
    c(cor(layers$volumes, predict(model)))
  )
  expect_refusal(edge_importance(model, layers), "one of \"rest\", \"volumes\"")
  expect_refusal(predict(model, layers$rest), "lack \"rest\", \"volumes\"")
  layers$volumes <- layers$volumes[-7, ]
  expect_refusal(
    fit_ridge(layers, "trait"), "\"volumes\" lacks 1 subject: \"p7"
  )
  expect_refusal(fit_ridge(unname(layers), "trait"), "have different names")
})

test_that("a stack of classes has probabilities that hold", {
  set.seed(4)
  layers <- layered_study(2200)
  new <- some_subjects(layers, -(1:200))
  model <- fit_ridge(some_subjects(layers, 1:200), "class", "age")
  low <- subject_data(new$rest)$class == "low"
  chances <- predict(model, new, "prob")[, "low"]
  slope <- coef(glm(low ~ qlogis(chances), binomial))[[2]]
  expect_lt(abs(slope - 1), 0.3)
  thirds <- cut(subject_data(layers$rest)$trait, c(-9, 1.5, 3.5, 19))
  model <- fit_ridge(some_subjects(layers, 1:200), thirds[1:200], "age")
  expect_gt(mean(predict(model, new) == thirds[-(1:200)]), 0.6)
})

test_that("an assessment compares the stack, each layer and the covariates", {
  set.seed(5)
  layers <- layered_study(120)
  folds <- lapply(1:4, function(k) which(1:120 %% 4 + 1 != k))
  assess <- function(x, y, ...) assess_outcome(x, y, ..., splits = folds)
  found <- assess(layers, "trait", covariates = "age")
  means <- summary(found, "correlation")
  expect_equal(
    means$method, c("mean", "ridge", "rest", "volumes", "covariates")
  )
  expect_equal(which.max(means$mean), 2)
  expect_gt(means$difference_low[2], 0)
  expect_output(print(means), "from \"covariates\".*no\\s+gain\\s+shown")
  single <- assess(layers$rest, "trait", list(), covariates = "age")
  expect_equal(
    single$error[single$method == "ridge"], found$error[found$method == "rest"]
  )
  expect_legible(plot(found))

  # Nothing that the test subjects hold reaches the stack.
  y <- subject_data(layers$rest)$trait
  changed <- replace(y, -folds[[1]], rnorm(30, 9))
  held <- lapply(list(y, changed), function(y) {
    subset(predict(assess(layers, y, covariates = "age")), split == 1)$predicted
  })
  expect_identical(held[[1]], held[[2]])

  steps <- list(rest = function(x) adjust_for(x, "sex"))
  stepped <- assess(layers, "trait", prepare = steps, permutations = 1)
  plain <- assess(layers, "trait", function(x, y) fit_ridge(x, y))
  error_of <- function(found, method) found$error[found$method == method]
  expect_equal(error_of(stepped, "volumes"), error_of(plain, "volumes"))
  expect_false(any(error_of(stepped, "rest") == error_of(plain, "rest")))
  expect_equal(error_of(plain, "method"), error_of(plain, "ridge"))
  expect_refusal(assess(layers, "trait", prepare = list(a = c)), "named by")
  expect_refusal(
    assess(layers, "trait", function(x) acerl(x$rest, 1)), "a model of layers"
  )
})

test_that("every method uses the covariates, whatever it returns", {
  set.seed(6)
  x <- layered_study()$rest
  methods <- list(
    fit = function(x) acerl(x, 1), own_ridge = function(x, y) fit_ridge(x, y),
    model = function(x, y) fit_outcome(acerl(x, 1), x, y, cost = 2)
  )
  found <- assess_outcome(x, "trait", methods, 2, cost = 2, covariates = "age")
  errors <- split(found$error, found$method)
  expect_equal(errors$model, errors$fit)
  expect_equal(errors$own_ridge, errors$ridge)
})

test_that("a method may return a function, as for glmnet", {
  skip_if_not_installed("glmnet")
  set.seed(7)
  x <- layered_study()$rest
  lasso <- function(family, type) {
    function(x, y) {
      fit <- glmnet::glmnet(as.matrix(x), y, family)
      function(new) predict(fit, as.matrix(new), s = 0.05, type = type)
    }
  }
  found <- assess_outcome(x, "trait", lasso("gaussian", "link"), list(1:50))
  y <- subject_data(x)$trait
  direct <- lasso("gaussian", "link")(x[1:50, ], y[1:50])(x[51:80, ])
  expect_equal(found$error[1], mean((direct - y[51:80])^2))

  types <- c(link = "link", response = "response", class = "class")
  methods <- lapply(types, lasso, family = "binomial")
  methods$columns <- lasso("multinomial", "response")
  means <- summary(assess_outcome(x, "class", methods, folds = 8), "auc")
  expect_equal(means$error[2:3], means$error[c(1, 1)])
  expect_gt(min(means$mean[c(1, 2, 4)]), 0.55)
  expect_true(is.na(means$mean[3]))
  short <- function(x) function(new) 1:2
  expect_refusal(assess_outcome(x, "trait", short, 1), "each of 48 subjects")
})
