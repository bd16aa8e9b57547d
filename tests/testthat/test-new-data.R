set.seed(1)
x <- simulate_networks(40, 5, 2, 1)$x
fit <- acerl(x, 2)

test_that("named columns are matched by name, though nodes have none", {
  for (attempt in 1:5) {
    shuffled <- as.matrix(x)[, sample(10)]
    for (given in list(shuffled, as_networks(shuffled), data.frame(shuffled))) {
      expect_equal(predict(fit, given), predict(fit))
    }
  }
  order <- c(3, 1, 5, 2, 4)
  moved <- as.array(x)[order, order, ]
  for (labels in list(order, order - 1)) {
    dimnames(moved) <- list(labels, labels, NULL)
    expect_equal(predict(fit, moved), predict(fit))
  }
})

test_that("a subset of unnamed nodes is found again in whole networks", {
  some <- acerl(subset(x, nodes = -2), 2)
  expect_equal(predict(some, as.array(x)), predict(some))
  expect_equal(predict(some, as.array(x)[-2, -2, ]), predict(some))
  expect_refusal(predict(some, as.array(x)[1:3, 1:3, ]), "3 nodes")
})

test_that("data far from training get a warning, and others none", {
  set.seed(2)
  counts <- matrix(rpois(80 * 45, rep(exp(runif(45, 2, 7)), each = 80)), 80)
  logs <- as_networks(counts, transform = "log1p")
  y <- rnorm(40)
  for (model in list(acerl(logs[1:40, ], 3), fit_ridge(logs[1:40, ], y))) {
    expect_no_warning({
      predict(model, logs[41:80, ])
      for (i in 41:80) predict(model, counts[i, ])
    })
    for (twice in list(as.matrix(logs), as.array(logs), as.matrix(logs)[1, ])) {
      expect_warning(predict(model, twice), "transformed twice")
    }
    expect_warning(predict(model, counts * 10), "Check their units")
  }
  expect_warning(predict(fit, as.matrix(x) / 1000), "Check their units")
  one_off <- rbind(as.matrix(x)[rep(1:40, 50), ], 100 * as.matrix(x)[2, ])
  expect_warning(predict(fit, one_off), "Subject 2001")
})

test_that("real subjects are quiet, unless they are transformed twice", {
  mice <- real_data("mice332.rds")
  x <- as_networks(mice$networks, transform = "log1p")
  train <- seq(1, 32, 2)
  model <- fit_outcome(acerl(x[train, ], 4), NULL, mice$subjects$label[train])
  expect_no_warning(for (i in 1:16) predict(model, x[2 * i, ]))
  expect_warning(predict(model, as.matrix(x)), "twice")
  expect_warning(predict(model, as.array(x[2, ])), "twice")
})

test_that("two fits are compared by the names of their edges", {
  set.seed(1)
  x <- cohort()
  fit <- acerl(x, 2)
  turned <- acerl(as_networks(x, nodes = letters[8:1]), 2)
  expect_lt(embedding_error(fit, turned), 1e-4)
  expect_lt(embedding_error(coef(fit)[28:1, ], turned), 1e-4)
  expect_gt(embedding_error(unname(coef(fit)), turned), 0.1)
  other <- as_networks(weights_of(x), nodes = LETTERS[1:8])
  expect_refusal(embedding_error(fit, acerl(other, 2)), "same edges")
})

test_that("tables keep the column names of a plain matrix", {
  x <- scale(mtcars[-1])
  edges <- select_edges(acerl(x, 2), 3)
  expect_equal(edges$name, colnames(x)[edges$edge])
  expect_equal(test_edges(x, mtcars$mpg, permutations = 0)$name, colnames(x))
  expect_equal(edge_importance(fit_ridge(x, mtcars$mpg), x)$name, colnames(x))
})
