# What the vignettes say of the made-up study, with their seeds.

read_example <- function(folder, ...) {
  path <- system.file("extdata", folder, package = "acerl")
  suppressMessages(read_networks(path, ...))
}
x <- read_example("study", transform = "fisher_z")
clean <- function(x) adjust_for(x, c("site", "motion"))
guided <- function(x) acerl(x, 3, 12, guide = "diagnosis")

test_that("sites and motion matter until they are removed", {
  before <- summary(acerl(x, 5), x)$explained
  expect_gt(before["site", 1], 0.8)
  expect_gt(max(before["motion", ]), 0.3)
  after <- summary(acerl(clean(x), 5), x)$explained
  expect_lt(max(after[c("site", "motion"), ]), 0.01)
  set.seed(1)
  found <- find_communities(acerl(clean(x), 3), 3)
  expect_equal(rand_index(found, node_data(x)$system), 1)
})

test_that("a guided fit is level with ridge, and an unguided one is not", {
  methods <- list(unguided = function(x) acerl(x, 3, 12), guided = guided)
  set.seed(1)
  found <- summary(assess_outcome(x, "diagnosis", methods, 20, prepare = clean))
  error <- stats::setNames(found$mean, found$method)
  expect_lt(abs(found$difference[2]), found$difference_se[2])
  expect_gt(error[["unguided"]], error[["covariates"]] - 0.05)
  expect_lt(error[["guided"]], error[["unguided"]] - 0.1)
  new <- read_example("new-patients")
  model <- fit_outcome(guided(clean(x)), x, "diagnosis")
  expect_equal(as.character(predict(model, new)), subject_data(new)$diagnosis)
})

test_that("tests and stability put the 8 true edges first", {
  tests <- test_edges(x, "diagnosis", c("site", "motion"), permutations = 0)
  ends <- paste(tests$from, tests$to)
  true <- which(grepl("Thalamus", ends) & grepl("Motor|Frontal", ends))
  expect_setequal(order(tests$p)[1:8], true)
  expect_identical(sum(tests$p_fdr < 0.05), 9L)
  naive <- test_edges(x, "diagnosis", permutations = 0)
  expect_false(any(grepl("Frontal", ends[naive$p_fdr < 0.05])))
  set.seed(1)
  refit <- function(x) guided(clean(x))
  stable <- edge_stability(x, refit, 40, blocks = "site")
  expect_setequal(order(-stable$stability)[1:8], true)
})

test_that("the reciprocal hides the trait from a fit, and log1p does not", {
  counts <- round(50 * exp(3 * tanh(as.array(x))))
  trait <- with(subject_data(x), stats::setNames(log1p(score), id))
  correlation <- function(transform) {
    set.seed(1)
    summary(assess_outcome(
      as_networks(counts, transform = transform), trait,
      function(x) acerl(x, 3, 40), 10,
      references = FALSE
    ))$correlation
  }
  expect_lt(correlation("reciprocal"), 0.1)
  expect_gt(correlation("log1p"), 0.3)
})
