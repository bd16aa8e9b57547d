for (backend in c("tbb", "tinythread")) {
  test_that(paste("loops honour the thread count under", backend), {
    withr::local_envvar(RCPP_PARALLEL_BACKEND = backend)
    threads_used <- function(threads) {
      ran <- run_core(cpp_task_threads, 64, 0, threads = threads)
      expect_false(anyNA(ran))
      length(unique(ran))
    }
    expect_equal(threads_used(1), 1)
    skip_on_cran()
    # TBB takes no more threads than there are cores, and on a busy machine its
    # worker may miss a loop.
    skip_if(parallelly::availableCores() < 2)
    expect_equal(max(replicate(10, threads_used(2))), 2)
    if (backend == "tinythread") expect_equal(threads_used(3), 3)
  })

  test_that(paste("a task's exception reaches R under", backend), {
    withr::local_envvar(RCPP_PARALLEL_BACKEND = backend)
    for (failing in c(1, 2, 40, 64)) {
      expect_error(
        run_core(cpp_task_threads, 64, failing, threads = 2),
        "not enough memory",
        class = "acerl_error_limit"
      )
    }
  })
}

test_that("fits are identical with TBB, without it and on one thread", {
  withr::local_seed(1)
  x <- simulate_networks(100, 60, 3, 2)$x
  fits <- function(threads, backend) {
    withr::local_envvar(RCPP_PARALLEL_BACKEND = backend)
    withr::local_options(acerl.threads = threads)
    lapply(list(acerl(x, 3), acerl(x, 3, 200, "noise")), coef)
  }
  serial <- fits(1, "tbb")
  expect_identical(fits(2, "tbb"), serial)
  expect_identical(fits(2, "tinythread"), serial)
})

test_that("setThreadOptions() sets the default number of threads", {
  withr::local_envvar(RCPP_PARALLEL_NUM_THREADS = NA)
  withr::local_options(acerl.threads = NULL)
  cores <- resolve_threads()
  RcppParallel::setThreadOptions(cores + 5)
  expect_equal(resolve_threads(), cores + 5)
  expect_equal(resolve_threads(1), 1)
  withr::with_options(list(acerl.threads = 2), {
    expect_equal(resolve_threads(), 2)
  })
  RcppParallel::setThreadOptions("auto")
  expect_equal(resolve_threads(), cores)
  for (setting in c("0", "-1", "many")) {
    Sys.setenv(RCPP_PARALLEL_NUM_THREADS = setting)
    expect_equal(resolve_threads(), cores)
  }
})
