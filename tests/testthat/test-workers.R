test_that("globals are found behind a list or an environment", {
  made <- c("test_rank", "test_settings")
  withr::defer(rm(list = made, envir = globalenv()))
  for (hold in c("list", "rlang::env")) {
    code <- sprintf(
      "test_rank <- 2
       test_settings <- %s(fit = function(x) acerl::acerl(x, test_rank))
       function(x) test_settings$fit(x)", hold
    )
    method <- eval(parse(text = code), globalenv())
    expect_true(all(made %in% names(function_needs(list(method))$globals)))
  }
})

test_that("an interactive session reports to the user's handlers unasked", {
  set.seed(1)
  x <- matrix(rnorm(400), 20)
  steps <- 0
  counter <- progressr::make_progression_handler(
    "counter", list(update = function(...) steps <<- steps + 1),
    enable = TRUE, interval = 0, times = Inf
  )
  withr::local_options(
    progressr.handlers = counter, progressr.enable = TRUE,
    rlang_interactive = FALSE
  )
  run <- function() assess_outcome(x, 1:20 > 10, list(), 3)
  run()
  expect_equal(steps, 0)
  withr::local_options(rlang_interactive = TRUE)
  run()
  expect_gte(steps, 2)
  steps <- 0
  withr::local_options(progressr.enable = FALSE)
  run()
  expect_equal(steps, 0)
})

test_that("without_progress() silences an interactive session", {
  steps <- 0
  counter <- progressr::make_progression_handler(
    "counter", list(update = function(...) steps <<- steps + 1),
    enable = TRUE, interval = 0, times = Inf
  )
  withr::local_options(
    progressr.handlers = counter, progressr.enable = TRUE,
    rlang_interactive = TRUE
  )
  progressr::without_progress(with_ticks(3, function(tick) tick()))
  expect_equal(steps, 0)
  with_ticks(3, function(tick) tick())
  expect_gt(steps, 0)
})

test_that("future's limit on sizes comes with the way to lift it", {
  error <- tryCatch(
    future::getGlobalsAndPackages(quote(x), list2env(list(x = 1:1e4 + 0)),
      maxSize = 100
    ),
    error = identity
  )
  expect_refusal(explain_size_limit(error), "maxSizeOfObjects")
  expect_null(explain_size_limit(simpleError("another fault")))
})
