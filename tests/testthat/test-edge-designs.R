# Edge tests with unequal variances and related subjects.

noise <- function(n, edges = 60) matrix(rnorm(n * edges), n)

test_that("two classes give Welch's t, and pairs the paired t", {
  set.seed(1)
  y <- rep(c("a", "b"), c(25, 15))
  x <- noise(40, 5) * (1 + (y == "b"))
  welch <- apply(x, 2, function(a) t.test(a[y == "b"], a[y == "a"])$statistic)
  expect_equal(test_edges(x, y, permutations = 9)$statistic, welch)

  x <- noise(40, 5) + noise(20, 5)[c(1:20, 1:20), ]
  rownames(x) <- paste0("sub-", 1:20, "_ses-", rep(1:2, each = 20))
  tests <- test_edges(x, rep(c("after", "before"), each = 20), permutations = 9)
  paired <- apply(x[21:40, ] - x[1:20, ], 2, function(change) {
    with(t.test(change), c(estimate, conf.int, statistic, p.value))
  })
  expect_equal(as.matrix(tests[4:8]), t(paired), ignore_attr = TRUE)
  expect_output(print(tests), "20 groups; the effect is within.*9 sign flips")
})

test_that("the sandwich and its degrees of freedom are clubSandwich's", {
  skip_if_not_installed("clubSandwich")
  set.seed(2)
  family <- rep(1:24, rep_len(1:4, 24))
  visits <- rep(1:20, each = 3)
  three <- function(count) factor(sample(rep_len(1:3, count)))
  designs <- list(
    list(y = rnorm(60), groups = 1:60), list(y = three(60), groups = 1:60),
    list(y = rnorm(60), groups = family), list(y = three(60), groups = family),
    list(y = three(24)[family], groups = family),
    list(y = factor(rep(1:3, 20)), groups = visits, within = TRUE),
    list(y = rep(c(0, 1, 3), 20), groups = visits, within = TRUE)
  )
  for (design in designs) {
    frame <- data.frame(y = design$y, age = rexp(60), edge = rnorm(60))
    if (isTRUE(design$within)) frame$person <- factor(design$groups)
    model <- lm(edge ~ ., frame)
    test <- clubSandwich::Wald_test(
      model, clubSandwich::constrain_zero("^y", reg_ex = TRUE), "CR2",
      cluster = design$groups, test = "HTZ"
    )
    ours <- test_edges(
      cbind(frame$edge), design$y, frame$age, 9,
      groups = design$groups
    )
    trait <- is.numeric(design$y)
    expect_equal(ours$statistic^(1 + trait), test$Fstat)
    expect_equal(ours$p, test$p_val)
    if (trait) expect_equal(ours$estimate, coef(model)[["y"]])
  }
})

# For each edge, the products of its residuals within groups, moderated.
reference_products <- function(residuals, outcome, groups, most) {
  together <- outer(groups, groups, "==")
  unit <- t(t(residuals) / sqrt(colSums(residuals^2)))
  products <- apply(unit, 2, function(r) (tcrossprod(r) * together))
  weights <- tcrossprod(qr.Q(qr(outcome))) * together
  diag(weights) <- diag(weights) - mean(diag(weights))
  # A pair of subjects stands in the matrix twice.
  twice <- 2 - c(diag(length(groups)))
  by_chance <- sum(twice * c(weights)^2 * apply(products, 1, var))
  share <- min(most, by_chance / var(colSums(c(weights) * products)))
  moderated <- (1 - share) * products + share * rowMeans(products)
  t(t(moderated) * colSums(residuals^2))
}

# Each edge's score statistic.
reference_scores <- function(residuals, outcome, products) {
  vapply(seq_len(ncol(residuals)), function(e) {
    score <- crossprod(outcome, residuals[, e])
    middle <- matrix(products[, e], nrow(outcome))
    sum(score * solve(crossprod(outcome, middle %*% outcome), score))
  }, 0)
}

test_that("resampled p-values are those of plain R, in every design", {
  set.seed(3)
  pairs <- rep(1:20, each = 2)
  x <- noise(40, 12)
  age <- rnorm(40)
  three <- factor(sample(rep(1:3, c(22, 10, 8))))
  x[three == 3, 1:4] <- 6 * x[three == 3, 1:4]
  permute <- function(y) y[reference_shuffle(numeric(nrow(y))), , drop = FALSE]
  permute_pairs <- function(y) {
    giving <- reference_shuffle(numeric(20))
    rows <- lapply(giving, function(g) 2 * g - 2 + reference_shuffle(c(0, 0)))
    y[unlist(rows), , drop = FALSE]
  }
  designs <- list(
    list(y = rnorm(40), groups = 1:40, draw = permute),
    list(y = three, groups = 1:40, draw = permute),
    list(y = three, groups = pairs, draw = permute_pairs),
    list(y = rnorm(20)[pairs], groups = pairs, draw = permute, kind = "means"),
    list(y = rep(0:1, 20), groups = pairs, kind = "within", draw = function(y) {
      y * ifelse(runif(20) < 0.5, -1, 1)[pairs]
    })
  )
  for (design in designs) {
    set.seed(4)
    tests <- test_edges(x, design$y, age, 99, groups = design$groups)
    all <- cbind(x, 1, age, model.matrix(~ design$y)[, -1])
    groups <- design$groups
    within <- identical(design$kind, "within")
    if (within) all <- all - (rowsum(all, pairs) / 2)[pairs, ]
    if (identical(design$kind, "means")) {
      all <- rowsum(all, pairs) / 2
      groups <- 1:20
    }
    left <- function(a) qr.resid(qr(all[, 13:14]), a)
    residuals <- left(all[, 1:12])
    outcome <- left(all[, -(1:14), drop = FALSE])
    products <- reference_products(residuals, outcome, groups, 0.5 * !within)
    observed <- reference_scores(residuals, outcome, products)
    set.seed(4)
    null <- replicate(99, {
      drawn <- left(design$draw(outcome))
      if (!within) {
        return(reference_scores(residuals, drawn, products))
      }
      # A flip leaves the sandwich as it is.
      (crossprod(residuals, drawn) / crossprod(residuals, outcome))[, 1]^2 *
        observed * sum(outcome^2) / sum(drawn^2)
    })
    reach <- function(values) vapply(observed, function(a) sum(values >= a), 0)
    expect_equal(tests$p_fwe, unname(1 + reach(apply(null, 2, max))) / 100)
    pooled <- p.adjust(reach(c(observed, null)) / 1200, "BH")
    expect_equal(tests$p_fdr, pooled, tolerance = 0.01, ignore_attr = TRUE)
  }
})

test_that("the level holds where equal variances and independence fail", {
  skip_on_cran()
  set.seed(5)
  y <- rep(c("a", "b"), c(80, 20))
  litter <- rep(1:14, 4)
  family <- rep(1:40, 2)
  nulls <- list(
    function() list(noise(100) * (1 + (y == "b") / 2), y),
    function() {
      chances <- rep(rbeta(200, 0.3, 0.3), each = 100)
      list(matrix(rbinom(20000, 1, chances), 100), 1:100 > 90)
    },
    function() {
      list(noise(14)[litter, ] + noise(56), litter > 7, groups = litter)
    },
    function() {
      trait <- rnorm(40)[family] + rnorm(80)
      list(noise(40)[family, ] + noise(80), trait, groups = family)
    }
  )
  for (null in nulls) {
    found <- rowMeans(replicate(150, {
      call <- c(null(), permutations = 99)
      calls <- list(call, c(call[names(call) != "groups"], variance = "equal"))
      tests <- suppressWarnings(lapply(calls, do.call, what = test_edges))
      p <- cbind(tests[[1]]$p_fwe, tests[[1]]$p_fdr, tests[[2]]$p_fdr)
      colSums(p <= 0.05, na.rm = TRUE) > 0
    }))
    expect_lt(max(found[1:2]), 0.12)
    expect_gt(found[3], 0.12)
  }
})

test_that("what a step removed joins the covariates", {
  set.seed(6)
  x <- tested_cohort()
  direct <- test_edges(x, "group", c("age", "site"), 0)
  after <- test_edges(adjust_for(x, c("age", "site")), "group", "age", 0)
  expect_equal(after, direct, ignore_attr = TRUE)
  expect_output(print(after), "given \"age\", \"site\"")
  subject_data(x) <- transform(subject_data(x), code = match(site, letters))
  harmonized <- harmonize(x, "code")
  plain <- as.matrix(harmonized)
  expect_equal(
    test_edges(harmonized, "group", NULL, 0)$p,
    test_edges(plain, subject_data(x)$group, subject_data(x)$site, 0)$p
  )
})

test_that("doubtful designs get a warning, and ordinary ones none", {
  set.seed(7)
  y <- rep(c("a", "b"), c(90, 30))
  x <- noise(120)
  quiet <- data.frame(
    age = sample(8:12, 120, TRUE), iq = round(rnorm(120, 100, 15)),
    school = sample(9:20, 120, TRUE), sex = rep(1:2, 60)
  )
  expect_silent(test_edges(x, y, quiet, 0))
  for (codes in list(1:6, 0:16, c(101, 205, 310))) {
    expect_warning(test_edges(x, y, rep_len(codes, 120), 0), "look like labels")
    expect_silent(test_edges(x, y, scale(rep_len(codes, 120)), 0))
  }
  expect_warning(test_edges(exp(x), y, NULL, 0), "too skewed")
  expect_silent(test_edges(exp(x), y, NULL, 9))
  litter <- rep(1:6, each = 20)
  expect_warning(test_edges(x, litter > 3, NULL, 9, groups = litter), "too few")
  expect_refusal(test_edges(x, litter > 5, groups = litter), "two groups")
  grouped <- function(...) test_edges(x, y, groups = rep(1:60, each = 2), ...)
  expect_refusal(grouped(variance = "equal"), "default")
  expect_refusal(grouped(blocks = rep(1:2, 60)), "several")
})

test_that("one person under two names is noticed", {
  set.seed(8)
  strangers <- noise(60, 300) + tcrossprod(noise(60, 4), noise(300, 4))
  y <- rep(1:2, 30)
  expect_equal(nrow(summary(as_networks(strangers))$lookalikes), 0)
  expect_silent(test_edges(strangers, y, NULL, 9))
  twice <- strangers
  twice[51:60, ] <- twice[1:10, ] + noise(10, 300)
  pairs <- summary(as_networks(twice))$lookalikes
  expect_equal(sort(pairs$subject), 1:10)
  expect_equal(pairs$like, pairs$subject + 50)
  centred <- scale(twice - rowMeans(twice), scale = FALSE)
  partial <- -cov2cor(solve(cor(t(centred)) + diag(0.1, 60)))
  each <- partial[upper.tri(partial)]
  expect_equal(pairs$score[1], (max(each) - median(each)) / mad(each))
  copied <- strangers[c(1:59, 1), ]
  sparse <- function(x) acerl(x, 2, 20)
  for (x in list(twice, copied)) {
    expect_warning(test_edges(x, y, NULL, 9), class = "acerl_warning_lookalike")
    expect_warning(assess_outcome(x, y, list(), 1), "1 and|alike enough")
    expect_warning(tune_acerl(x, 2, Inf), "1 and|alike enough")
    expect_warning(edge_stability(x, sparse, 2), "1 and|alike enough")
  }
  expect_silent(test_edges(twice, y, NULL, 9, groups = c(1:50, 1:10)))
  local_internal("lookalike_limits", replace(lookalike_limits, "subjects", 15))
  expect_warning(test_edges(copied, y, NULL, 9), "copies")
})

test_that("the copy in a real cohort is found", {
  study <- real_data("rpn122.rds")
  whole <- vapply(study$series, function(a) all(apply(a, 2, sd) > 0), NA)
  x <- connectivity(study$series[whole])
  expect_warning(test_edges(x, seq_len(nrow(x)), NULL, 9), "essen-004")
})

test_that("a real study of repeated scans is tested within people", {
  study <- real_data("heat122.rds")
  whole <- vapply(study$series, function(a) all(apply(a, 2, sd) > 0), NA)
  x <- connectivity(study$series[whole], transform = "fisher_z")
  subject_data(x) <- study$subjects
  expect_equal(subject_data(x)$rating, study$subjects$rating[whole])
  set.seed(9)
  x <- subset(x, condition %in% c("up", "down"))
  tests <- expect_silent(test_edges(x, "condition", permutations = 200))
  expect_output(print(tests), "the effect is within")
  expect_gt(min(tests$p_fdr), 0.05)
})
