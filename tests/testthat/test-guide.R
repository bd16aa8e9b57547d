# The rule of ?acerl, with every matrix formed.
reference_merit <- function(x, y, rank) {
  x <- scale(x, scale = FALSE)
  x[is.na(x)] <- 0
  design <- scale(model.matrix(~y)[, -1, drop = FALSE], scale = FALSE)
  effects <- crossprod(x, svd(design)$u) / sqrt(nrow(x))
  m <- covariance(residuals(lm(x ~ y)))
  noise <- diag(m)
  for (round in 1:100) {
    top <- eigen(m - diag(noise), symmetric = TRUE)
    q <- top$vectors[, 1:rank] %*% diag(sqrt(top$values[1:rank]))
    noise <- pmax(diag(m) - rowSums(q^2), 0)
  }
  noise <- pmax(noise, 0.005 * diag(m))
  own <- noise * solve(tcrossprod(q) + diag(noise), effects)
  sqrt(rowSums((effects / sqrt(diag(m)) + own / sqrt(noise))^2))
}

merit_of <- function(x, y, rank) {
  data <- prepare_training(x, "mean")
  basis <- prepare_guide(data, y, "y")$basis
  run_core(cpp_guided_merit, data$view, basis, rank)$merit
}

set.seed(1)
trait <- rnorm(90)
classes <- cut(trait, c(-Inf, -0.5, 0.5, Inf))
x <- factor_data(90, 80, 2, c(0.5, 1))$x
x[, 1:8] <- x[, 1:8] + 0.8 * trait

test_that("the merit follows the formulas, for a trait, classes and gaps", {
  gapped <- replace(x, sample(length(x), 200), NA)
  for (y in list(trait, classes, factor(trait > 0))) {
    for (values in list(x, gapped)) {
      expect_equal(
        merit_of(values, y, 2), reference_merit(values, y, 2),
        tolerance = 0.01
      )
    }
  }
  expect_equal(merit_of(x, 1e200 * (trait + 1e6), 2), merit_of(x, trait, 2))
})

test_that("so it does where the edges far outnumber the subjects", {
  wide <- factor_data(14, 260, 2, c(0.8, 1))$x
  y <- factor(rep(1:2, 7))
  expect_equal(
    merit_of(wide, y, 2), reference_merit(wide, y, 2),
    tolerance = 0.01
  )
})

test_that("a guided fit is the usual fit of the best edges", {
  best <- sort(order(-merit_of(x, classes, 2))[1:20])
  expect_true(all(1:8 %in% best))
  for (weighting in c("none", "noise")) {
    for (solver in c("expected", "sampled")) {
      control <- acerl_control(solver)
      set.seed(2)
      fit <- acerl(x, 2, 20, weighting, control = control, guide = classes)
      set.seed(2)
      plain <- acerl(x[, best], 2, NULL, weighting, control = control)
      expect_identical(kept_edges(fit), best)
      expect_equal(coef(fit)[best, ], coef(plain), tolerance = 1e-4)
      expect_equal(predict(fit, x), predict(plain), tolerance = 1e-4)
    }
  }
  expect_identical(guide_label(fit), "3 classes")
  expect_false(is_guided(plain))
})

test_that("an edge that the outcome explains is on top, and dust is not", {
  odd <- cbind(x, 3 - 1e-6 * trait, 1e-17 * trait, 5 + 1e-15 * trait)
  expect_identical(kept_edges(acerl(odd, 1, 2, guide = trait))[2], 81L)
  expect_true(all(kept_edges(acerl(odd, 2, 40, guide = trait)) <= 81))
  # Here nothing is left of any edge, or too little for the rank.
  expect_true(all_finite(acerl(outer(trait, 1:9), 1, 4, guide = trait)))
  expect_true(all_finite(acerl(x[1:4, ], 3, 30, guide = c("a", "a", "b", "c"))))
  expect_warning(
    acerl(cbind(outer(trait, 1:9), x), 2, 6, guide = trait),
    class = "acerl_warning_components"
  )
})

test_that("a column serves as the guide, and the fit keeps only its name", {
  study <- as_networks(x[, 1:78])
  subject_data(study) <- data.frame(`{age}` = trait, check.names = FALSE)
  fit <- acerl(study, 2, 20, guide = "{age}")
  expect_identical(coef(fit), coef(acerl(study, 2, 20, guide = trait)))
  expect_identical(guide_column(fit), "{age}")
  expect_output(print(fit), "Guided by {age}", fixed = TRUE)
  expect_false(any(trait %in% unlist(fit)))
  expect_refusal(
    acerl(adjust_for(study, "{age}"), 2, 20, guide = "{age}"), "removed"
  )
})

test_that("a guide that cannot serve is refused", {
  expect_snapshot(error = TRUE, acerl(x, 2, guide = trait))
  expect_refusal(acerl(x, 2, Inf, guide = trait), "needs a `sparsity`")
  expect_refusal(acerl(x, 2, 20, guide = trait[-1]), "`guide`")
  expect_refusal(acerl(x, 2, 20, guide = replace(trait, 3, NA)), "`guide`")
  expect_refusal(acerl(x, 2, 20, guide = rep("a", 90)), "single class")
  expect_refusal(acerl(x, 2, 20, guide = "age"), "no column")
})
