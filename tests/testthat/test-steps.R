set.seed(1)
x <- cohort(90)
table <- subject_data(x)
train <- 1:60

# The weights of new subjects after the steps of other networks.
replayed <- function(new, stepped) weights_of(new_data(new, layout_of(stepped)))

plain_combat <- function(weights, site, w) {
  model <- lm(weights ~ 0 + factor(site) + w)
  sites <- seq_along(unique(site))
  a <- colSums(coef(model)[sites, ] * c(table(site))) / length(site)
  list(a = a, b = coef(model)[-sites, ], s = sqrt(colMeans(resid(model)^2)))
}

plain_site <- function(weights, w, model) {
  centre <- outer(w, model$b) + rep(model$a, each = length(w))
  z <- t(weights - centre) / model$s
  n <- ncol(z)
  means <- rowMeans(z)
  d <- apply(z, 1, var)
  shape <- 2 + mean(d)^2 / var(d)
  rate <- mean(d) + mean(d)^3 / var(d)
  for (round in 1:200) {
    g <- (n * var(means) * means + d * mean(means)) / (n * var(means) + d)
    d <- (rowSums((z - g)^2) / 2 + rate) / (n / 2 + shape - 1)
  }
  unname(t(model$s * (z - g) / sqrt(d)) + centre)
}

test_that("adjust_for() is lm() on training, and replays its slopes", {
  weights <- weights_of(x)
  peer <- lm(weights[train, ] ~ site + motion, table[train, ])
  expected <- weights - predict(peer, table) +
    rep(colMeans(weights[train, ]), each = 90)
  adjusted <- adjust_for(x[train, ], c("site", "motion"))
  expect_equal(weights_of(adjusted), unname(expected[train, ]))
  expect_equal(replayed(x[-train, ], adjusted), unname(expected[-train, ]))
  expect_equal(replayed(x[90, ], adjusted)[1, ], unname(expected[90, ]))
  expect_identical(subject_data(adjusted), subject_data(x[train, ]))
})

test_that("covariates may be values, which join the table", {
  by_name <- weights_of(adjust_for(x, "motion"))
  named <- rev(setNames(table$motion, table$id))
  for (values in list(table$motion, named, table[90:1, c("id", "motion")])) {
    adjusted <- adjust_for(x, values)
    expect_equal(weights_of(adjusted), by_name)
    expect_output(print(adjusted), "adjust_for(motion)", fixed = TRUE)
  }
  squared <- adjust_for(x, data.frame(motion = table$motion^2))
  expect_equal(subject_data(squared)$motion.1, table$motion^2)
  expect_equal(subject_data(squared)$motion, table$motion)
  expect_refusal(replayed(x, squared), "needs \"motion.1\"")
})

test_that("harmonize() is sva's ComBat", {
  skip_if_not_installed("sva")
  skip_on_cran()
  for (keep in list(NULL, c("age", "dx"))) {
    kept <- if (!is.null(keep)) model.matrix(~ age + dx, table)
    peer <- suppressMessages(sva::ComBat(t(weights_of(x)), table$site, kept))
    expect_equal(
      weights_of(harmonize(x, "site", keep)), unname(t(peer)),
      tolerance = 1e-4
    )
  }
})

test_that("harmonize() follows the formulas, at an unseen site too", {
  old <- table$site != "B"
  weights <- weights_of(x)
  model <- plain_combat(weights[old, ], table$site[old], table$age[old])
  expected <- weights
  for (rows in split(1:90, table$site)) {
    expected[rows, ] <- plain_site(weights[rows, ], table$age[rows], model)
  }
  harmonized <- harmonize(x[old, ], "site", "age")
  expect_equal(weights_of(harmonized), expected[old, ])
  expect_equal(replayed(x[1, ], harmonized)[1, ], expected[1, ])
  expect_warning(found <- replayed(x, harmonized), "case mix")
  expect_equal(found, expected)
  expect_refusal(replayed(x[1:20, ], harmonized), "\"B\".*at least 10")
})

test_that("an unseen level takes its offset from its own subjects", {
  old <- table$site != "{C}"
  adjusted <- adjust_for(x[old, ], c("site", "motion"))
  weights <- weights_of(x)
  slopes <- coef(lm(weights[old, ] ~ site + motion, table[old, ]))["motion", ]
  left <- weights[!old, ] - outer(table$motion[!old], slopes)
  expected <- sweep(left, 2, colMeans(left) - colMeans(weights[old, ]))
  expect_warning(found <- replayed(x, adjusted), "{C}", fixed = TRUE)
  expect_equal(found[!old, ], unname(expected))
  expect_equal(found[old, ], weights_of(adjusted))
  expect_refusal(replayed(x[3, ], adjusted), "at least 10")
  kept <- harmonize(x[old, ], "dx", "site")
  expect_refusal(replayed(x, kept), "keeps, was never")
})

test_that("constant edges pass unchanged, and one of pure site is levelled", {
  weights <- as.matrix(x)
  weights[, 1] <- 0.3
  weights[, 2] <- table$site == "A"
  odd <- with_subject_table(as_networks(weights), table)
  for (stepped in list(adjust_for(odd, "site"), harmonize(odd, "site"))) {
    expect_identical(weights_of(stepped)[, 1], rep(0.3, 90))
    expect_equal(weights_of(stepped)[, 2], rep(1 / 3, 90))
    expect_true(all(is.finite(coef(acerl(stepped, 2)))))
  }
})

test_that("a chain is replayed exactly once, whatever the data have had", {
  raw <- as_networks(x, transform = "fisher_z")
  first <- harmonize(raw[train, ], "site")
  second <- adjust_for(subset(first, nodes = node != "c"), "motion")
  fit <- acerl(second[, -1], 3, 12)
  shuffled <- as_networks(x, nodes = rev(letters[1:8]))
  for (given in list(x, raw, first, second, shuffled)) {
    expect_equal(predict(fit, given[train, ]), predict(fit))
  }
  expect_equal(predict(fit, x[7, ])[1, ], predict(fit)[7, ])
  expect_refusal(predict(fit, harmonize(raw, "site")), "not learned with")
  expect_refusal(predict(fit, adjust_for(second, "age")), "adjust_for.age")
  expect_refusal(predict(acerl(raw, 2), first), "not learned with")
  expect_refusal(predict(fit, subset(x, nodes = node != "c")), "nodes \"c\"")
  expect_refusal(predict(fit, as.array(x)), "needs \"site\"")
  expect_refusal(c(first, harmonize(raw[-train, ], "site")), "learned apart")
  expect_equal(c(first[1:9, ], first[10:60, ]), first)
  expect_snapshot(second)
})

test_that("a saved model replays its steps in a new process", {
  skip_on_cran()
  skip_if_not_installed("callr")
  clean <- adjust_for(harmonize(x[train, ], "site", "age"), "motion")
  model <- fit_outcome(acerl(clean, 3, 12), clean, table$dx[train])
  path <- withr::local_tempfile()
  saveRDS(list(model, x[-train, ]), path)
  found <- callr::r(function(path) {
    library(acerl)
    saved <- readRDS(path)
    predict(saved[[1]], saved[[2]], "prob")
  }, list(path))
  expect_equal(found, predict(model, x[-train, ], "prob"))
  # Nor does it hold the table, of which this age is part.
  age <- writeBin(table$age[1], raw(), endian = "big")
  expect_length(grepRaw(age, serialize(x, NULL), fixed = TRUE), 1)
  expect_length(grepRaw(age, serialize(model, NULL), fixed = TRUE), 0)
})

test_that("steps refuse what they cannot learn from", {
  with_column <- function(...) add_subject_columns(x, data.frame(...))
  gappy <- as_networks(replace(as.matrix(x), 5, NA))
  expect_refusal(adjust_for(gappy, table$age), "sub-005.*na.omit")
  expect_refusal(harmonize(gappy, table$site), "sub-005.*na.omit")
  expect_refusal(
    adjust_for(with_column(iq = c(NA, 2:90)), "iq"), "subset.x, !is.na.iq"
  )
  expect_refusal(
    adjust_for(with_column(months = 12 * table$age), c("age", "months")),
    "collinear: \"months\""
  )
  scanners <- with_column(scanner = table$site == "A")
  expect_refusal(harmonize(scanners, "site", "scanner"), "collinear")
  lone <- with_column(site = replace(table$site, 1, "Z"))
  expect_refusal(adjust_for(lone, "site"), "one subject at \"Z\"")
  expect_refusal(harmonize(lone, "site"), "one subject at \"Z\"")
  expect_refusal(harmonize(subset(x, site == "A"), "site"), "nothing to")
  expect_refusal(adjust_for(x, "moton"), "\"moton\".*\"motion\"")
  expect_refusal(adjust_for(x, NULL), "`covariates`")
  expect_refusal(harmonize(x, c("site", "dx")), "one column")
})
