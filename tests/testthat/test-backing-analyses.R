skip_if_not_installed("bigmemory")

clean <- function(x) adjust_for(to_tangent(x), "motion")
sparse <- function(x) acerl(x, 2, 30)

analyses <- list(
  "a sparse fit" = sparse,
  "a weighted fit of a subset" = function(x) acerl(x[50:3], 2, 30, "noise"),
  "a fit of all of some edges" = function(x) acerl(x[, 110:2], 3),
  "sparse PCA" = function(x) sparse_pca(x, 2, 30),
  "scores" = function(x) predict(sparse(x[1:40]), x[41:60]),
  "a model after steps" = function(x) {
    train <- harmonize(clean(x[1:40]), "site")
    predict(fit_outcome(sparse(train), x[1:40], "diagnosis"), x, "decision")
  },
  "ridge" = function(x) {
    predict(fit_ridge(clean(x[-(1:9)]), "diagnosis"), x, "decision")
  },
  "edge tests" = function(x) test_edges(x[-1], "diagnosis", "motion", 99),
  "an assessment" = function(x) {
    assess_outcome(x, "diagnosis", sparse, splits = 2, prepare = clean)
  },
  "tuning" = function(x) {
    tune_acerl(x, rank = 1:3, sparsity = c(10, 30, 120), folds = 2)$fit
  },
  "a guided model and its edges" = function(x) {
    fit <- acerl(x[-2], 2, 30, guide = "diagnosis")
    edge_importance(fit_outcome(fit, x[-2], "diagnosis"), x)
  },
  "stability" = function(x) edge_stability(x, sparse, 2),
  "summaries" = function(x) list(summary(x), summary(sparse(x), x))
)

for (name in names(analyses)) {
  test_that(paste(name, "from a file is that from memory, in blocks"), {
    local_small_blocks()
    pair <- local_pair()
    largest <- 0
    read <- get_mapped
    local_internal("get_mapped", function(file, rows, edges) {
      largest <<- max(largest, length(rows) * length(edges))
      read(file, rows, edges)
    })
    run <- function(x) {
      withr::local_seed(1)
      suppressWarnings(analyses[[name]](x), "acerl_warning_grid")
    }
    expect_identical(run(pair$file), run(pair$memory))
    expect_lte(largest, limits$block_values)
  })
}

test_that("replays and splits leave no file, and keep that of the user", {
  pair <- local_pair()
  fit <- sparse(clean(pair$memory))
  model <- fit_ridge(clean(pair$memory), "diagnosis")
  before <- temporary_files()
  path <- withr::local_tempfile()
  predict(fit, as_networks(pair$memory, backing = path))
  expect_true(file.exists(path))
  predict(model, pair$file)
  summary(fit, pair$file)
  assess_outcome(pair$file, "diagnosis", sparse, splits = 1, prepare = clean)
  expect_error(
    assess_outcome(pair$file, "diagnosis", stop, prepare = clean),
    class = "acerl_error_method"
  )
  expect_identical(temporary_files(), before)
})

test_that("workers reopen the file", {
  skip_on_cran()
  pair <- local_pair()
  assess <- function(x) {
    withr::local_seed(1)
    assess_outcome(x, "diagnosis", list(), splits = 2, prepare = to_tangent)
  }
  expected <- assess(pair$memory)
  usual <- future::plan(future::multisession, workers = 2)
  withr::defer(future::plan(usual))
  expect_identical(assess(pair$file), expected)
})
