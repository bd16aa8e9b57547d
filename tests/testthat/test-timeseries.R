set.seed(1)
signal <- round(matrix(rnorm(30 * 6), 30), 4)
colnames(signal) <- 2001:2006
abide <- c(paste0("#", 2001:2006, collapse = "\t"), matrix_lines(signal, "\t"))
series_of <- function(...) suppressMessages(read_timeseries(...))

test_that("a header that looks like a comment gives the labels", {
  expect_equal(series_of(put(abide, "a_rois.1D")), list(a_rois = signal))
  forms <- list(
    chartr("\t", " ", abide), gsub("#", "", abide), chartr("\t.", ";,", abide),
    paste(c("", 0:29), gsub("#", "", abide), sep = "\t"),
    paste(c("time", 2 * 0:29), gsub("#", "", abide), sep = "\t")
  )
  for (lines in forms) expect_equal(series_of(put(lines))[[1]], signal)
  expect_equal(series_of(put(abide[-1]))[[1]], unname(signal))
})

test_that("a cut last line is named, and one in the middle refused", {
  path <- put(c(abide, "0.5\t0.2"), "cut.1D")
  expect_warning(
    series <- series_of(path), "(?s)cut.1D.*line\\s+32",
    perl = TRUE
  )
  expect_equal(series[[1]], signal)
  expect_refusal(series_of(put(replace(abide, 9, "1\t2"))), "line 9 has 2")
})

test_that("read_networks() points to read_timeseries()", {
  expect_refusal(read_quietly(put(abide, "a.1D")), "read_timeseries")
  expect_refusal(read_quietly(dirname(put(abide, "a.1D"))), "read_timeseries")
  indexed <- paste(
    c("", 0:29), c("a,b,c,d,e,f", matrix_lines(signal)),
    sep = ","
  )
  expect_refusal(read_quietly(put(indexed)), "read_timeseries")
})

test_that("correlation is cor(), with regions aligned by name", {
  x <- connectivity(list(a = signal, b = signal[, 6:1] * 1e200))
  expected <- cor(signal) - diag(6)
  expect_equal(as.array(x)[, , "a"], expected)
  expect_equal(as.array(x)[, , "b"], expected)
  z <- connectivity(signal, transform = "fisher_z")
  expect_equal(as.array(z)[, , 1], atanh(expected))
})

test_that("partial correlation is that of residuals, and shrinks if it must", {
  x <- as.array(connectivity(signal, "partial", shrinkage = 0))
  rest <- residuals(lm(signal[, 1:2] ~ signal[, 3:6]))
  expect_equal(x[1, 2, 1], cor(rest)[1, 2])

  set.seed(2)
  short <- matrix(rnorm(10 * 25), 10) + rnorm(10)
  z <- scale(short)
  pairs <- combn(25, 2)
  products <- z[, pairs[1, ]] * z[, pairs[2, ]]
  lambda <- sum(
    apply(products, 2, var) * 10 / 81
  ) / sum((colSums(products) / 9)^2)
  expected <- -cov2cor(solve((1 - lambda) * cor(short) + diag(lambda, 25)))
  found <- as.matrix(connectivity(short, "partial"))
  expect_equal(c(found), expected[upper.tri(expected)])
  expect_refusal(connectivity(short, "partial", shrinkage = 0), "singular")
})

test_that("mutual information matches its closed form for Gaussian pairs", {
  set.seed(3)
  rho <- c(0, 0.3, 0.6, 0.9, -0.99)
  base <- rnorm(5000)
  pairs <- cbind(base, sapply(rho, function(r) {
    r * base + sqrt(1 - r^2) * rnorm(5000)
  }))
  x <- connectivity(unname(pairs), "mutual_information")
  expect_lt(max(abs(as.array(x)[1, -1, 1] + log(1 - rho^2) / 2)), 0.04)
  withr::local_options(acerl.threads = 1)
  expect_identical(connectivity(unname(pairs), "mutual_information"), x)
})

test_that("mutual information is the estimator of Kraskov and others", {
  set.seed(4)
  a <- rnorm(80)
  z <- scale(cbind(a, a^2 + rnorm(80, sd = 0.3)))
  gaps <- lapply(1:2, function(j) as.matrix(dist(z[, j])))
  radius <- apply(pmax(gaps[[1]], gaps[[2]]), 1, function(d) sort(d)[4])
  counts <- sapply(gaps, function(gap) rowSums(gap < radius))
  expect_equal(
    c(as.matrix(connectivity(unname(z), "mutual_information", neighbours = 3))),
    digamma(3) + digamma(80) - mean(rowSums(digamma(counts)))
  )
})

test_that("constant regions and gaps are reported, and bad series refused", {
  flat <- signal + signal[, 3]
  flat[, 3] <- 0.1
  for (measure in c("correlation", "partial", "mutual_information")) {
    expect_warning(x <- connectivity(list(s1 = flat), measure), "2003")
    expect_equal(
      unname(rowSums(is.na(as.array(x)[, , 1]))), c(1, 1, 5, 1, 1, 1)
    )
  }
  expect_warning(x <- connectivity(replace(signal, 1, NA)), "left out")
  expect_equal(x, connectivity(signal[-1, ]))
  expect_refusal(connectivity(signal[1:2, ]), "time points")
  expect_refusal(connectivity(replace(signal, 1, Inf)), "infinite")
  expect_warning(connectivity(list(signal, signal[, -1])), "2001")
  expect_refusal(connectivity(list(signal[, -2], signal[, -1])), "200[12]")
})

test_that("a first region with units is refused, not dropped as row names", {
  rows <- c("0.5 au,1,2", "-0.25 au,3,1", "1.5 au,2,2")
  expect_refusal(read_timeseries(put(c("a,b,c", rows))), "line 2")
  timed <- suppressMessages(read_timeseries(put(c("time,b,c", rows))))
  expect_equal(timed[[1]], cbind(b = c(1, 3, 2), c = c(2, 1, 2)))
})
