# Kraskov's first estimator from all pairwise distances.
plain_information <- function(x, y, k) {
  dx <- abs(outer(x, x, "-"))
  dy <- abs(outer(y, y, "-"))
  radius <- apply(pmax(dx, dy), 1, function(d) sort(d)[k + 1])
  counts <- digamma(rowSums(dx < radius)) + digamma(rowSums(dy < radius))
  max(0, digamma(k) + digamma(length(x)) - mean(counts))
}

test_that("every instruction set finds the neighbours, at any length", {
  withr::local_seed(1)
  for (times in c(3:18, 31, 64, 65, 200)) {
    # Heavy tails make some searches run to the ends.
    z <- matrix(rt(3 * times, 2), times) + 2 * rnorm(times)
    for (k in unique(pmin(c(1, 4, 9, 30), times - 1))) {
      plain <- c(
        plain_information(z[, 1], z[, 2], k),
        plain_information(z[, 1], z[, 3], k),
        plain_information(z[, 2], z[, 3], k)
      )
      for (simd in cpp_instruction_sets()) {
        found <- withr::with_options(
          list(acerl.simd = simd), run_core(cpp_mutual_information, z, k)
        )
        expect_equal(found[upper.tri(found)], plain, tolerance = 1e-12)
      }
    }
  }
})

test_that("tied series give one value on any threads and instruction set", {
  withr::local_seed(2)
  z <- matrix(rbinom(150 * 12, 2, 0.5) + rbinom(150, 1, 0.5) + 0, 150)
  found <- function(simd, threads) {
    withr::local_options(acerl.simd = simd)
    run_core(cpp_mutual_information, z, 4, threads = threads)
  }
  serial <- found("portable", 1)
  expect_gt(mean(serial), 0)
  for (simd in cpp_instruction_sets()) expect_identical(found(simd, 2), serial)
})
