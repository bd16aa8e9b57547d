set.seed(1)
sim <- simulate_networks(90, 12, 3, 2)
x <- as_networks(sim$x, nodes = LETTERS[1:12])
train <- as.matrix(x)[1:80, ]
fresh <- as.matrix(x)[81:90, ]

reference_scores <- function(fit, subject, weighted) {
  seen <- !is.na(subject)
  q <- coef(fit)[seen, ]
  centred <- (subject - fit$mean)[seen]
  if (!weighted) {
    return(qr.coef(qr(q), centred))
  }
  marginal <- tcrossprod(q) + diag(noise_variance(fit)[seen])
  drop(crossprod(q, solve(marginal, centred)))
}

test_that("scores follow both formulas, for any fit", {
  for (fitter in every_fitter) {
    fit <- fitter(x[1:80, ], 3)
    expect_equal(fit$mean, unname(colMeans(train)))
    for (weighted in c(FALSE, TRUE)) {
      method <- if (weighted) "weighted" else "least_squares"
      expected <- t(apply(fresh, 1, reference_scores, fit = fit, weighted))
      expect_equal(predict(fit, fresh, method = method), expected)
      if (weighted == (fit$weighting == "noise")) {
        expect_equal(predict(fit, fresh), expected)
      }
    }
    expect_equal(predict(fit), predict(fit, train))
    expect_equal(
      predict(fit, fresh, "edges"),
      sweep(tcrossprod(predict(fit, fresh), coef(fit)), 2, fit$mean, "+")
    )
  }
})

test_that("gaps are filled in fitting, and skipped in scoring", {
  set.seed(2)
  holed <- replace(train, sample(length(train), 200), NA)
  filled <- apply(holed, 2, function(a) {
    replace(a, is.na(a), mean(a, na.rm = TRUE))
  })
  fit <- acerl(holed, 3, 50, missing = "mean")
  expect_equal(coef(fit), coef(acerl(filled, 3, 50)))
  for (method in c("least_squares", "weighted")) {
    expected <- t(
      apply(holed, 1, reference_scores, fit = fit, method == "weighted")
    )
    expect_equal(predict(fit, holed, method = method), expected)
  }
  expect_refusal(predict(fit, replace(fresh[1, ], 2:66, NA)), "Too few")
  expect_refusal(predict(acerl(train, 3), holed), "missing = \"mean\"")
})

test_that("new data are matched by name, in any form", {
  fit <- acerl(x[1:80, ], 3, 50)
  expected <- predict(fit, x[81:90, ])
  stack <- as.array(x[81:90, ])
  moved <- c(12, 3:11, 1, 2)
  expect_equal(predict(fit, stack[moved, moved, ]), expected)
  expect_equal(predict(fit, asplit(stack, 3)), expected)
  expect_equal(predict(fit, as.data.frame(fresh[, 66:1])), expected)
  expect_equal(predict(fit, stack[, , 2]), expected[2, , drop = FALSE])
  expect_refusal(predict(fit, stack[-3, -3, ]), "\"C\"")
  expect_refusal(predict(fit, fresh[, -1]), "A--B")
  expect_refusal(predict(fit, unname(fresh[, -1])), "65")
  expect_refusal(predict(fit, fresh, methd = "weighted"), "methd")
})

test_that("a transform is applied once, and survives saving", {
  raw <- exp(as.array(x) / 10)
  power <- 2
  for (transform in list("log1p", function(a) a^power)) {
    networks <- as_networks(raw, transform = transform)
    fit <- unserialize(serialize(acerl(networks, 3), NULL))
    expect_equal(predict(fit, raw), fit$scores)
    expect_equal(predict(fit, networks), fit$scores)
  }
  expect_refusal(
    predict(fit, as_networks(raw, transform = "square")), "already"
  )
})

test_that("embedding_error() is the relative error of QQ'", {
  set.seed(3)
  a <- matrix(rnorm(20), 10)
  b <- matrix(rnorm(30), 10)
  expected <- norm(
    tcrossprod(a) - tcrossprod(b), "F"
  ) / norm(tcrossprod(b), "F")
  expect_equal(embedding_error(a, b), expected)
  expect_lt(embedding_error(b %*% qr.Q(qr(b[1:3, ])), b), 1e-14)
  expect_refusal(embedding_error(a[-1, ], b), "9 edges")
})

test_that("the simulations have the stated designs", {
  set.seed(4)
  sim <- simulate_networks(4000, 12, 2, 6, active = 20)
  expect_equal(which(rowSums(sim$loadings^2) > 0), sim$support)
  expect_length(sim$support, 20)
  noise <- unname(as.matrix(sim$x)) - tcrossprod(sim$scores, sim$loadings)
  expect_equal(apply(noise, 2, sd), 6 * (1:66) / 66, tolerance = 0.02)
  expect_equal(sim$y == "TRUE", sim$scores[, 1] > sim$scores[, 2])

  sim <- simulate_communities(5, 9, 4, 0, decay = 4)
  expect_equal(tabulate(sim$membership), c(3, 3, 3))
  norms <- node_matrix(sim$x$layout, sqrt(rowSums(sim$loadings^2)))
  block <- function(g, h) max(norms[sim$membership == g, sim$membership == h])
  expect_equal(block(1, 3), sqrt(block(1, 1) * block(3, 3)) / 16)
})

test_that("small systems are solved together as solve() does", {
  set.seed(9)
  for (order in c(1, 2, 7)) {
    lefts <- lapply(c(order + 1:3, order - 1), function(rows) {
      crossprod(matrix(rnorm(rows * order), rows, order))
    })
    rights <- matrix(rnorm(4 * order), 4)
    found <- solve_each(do.call(rbind, lapply(lefts, c)), rights)
    for (k in 1:3) expect_equal(found[k, ], solve(lefts[[k]], rights[k, ]))
    expect_true(all(is.na(found[4, ])))
  }
})
