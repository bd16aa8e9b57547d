# Sizes at which a buffer of zlib's or R's runs out.
awkward_sizes <- c(outer(-2:2, c(8096, 16192, 65536), "+"))

test_that("a member of a zip archive reads whatever its size", {
  text <- charToRaw(paste0(matrix_lines(fixture_matrix()), "\n", collapse = ""))
  members <- lapply(awkward_sizes, function(size) {
    c(text, rep(charToRaw("\n"), size - length(text)))
  })
  names(members) <- sprintf("s%d.csv", awkward_sizes)
  x <- read_quietly(put(zip_archive(members), "study.zip"))
  expect_equal(nrow(x), length(awkward_sizes))
  expect_equal(c(as.array(x)), rep(c(fixture_matrix()), nrow(x)))
})

test_that("npz and compressed MAT files read whatever their size", {
  set.seed(1)
  # A column of doubles passes through every size that such files can have.
  for (size in c(8096, 16192, 65536)) {
    for (count in size / 8 - c(20:14, 10:4)) {
      values <- matrix(rnorm(count))
      npz <- put(npz_bytes(a = values), "s1.npz")
      for (path in c(npz, put_mat(a = values, compress = TRUE))) {
        file <- open_file(path, list(memory = new.env()))
        expect_equal(c(file$tree$a), c(values))
      }
    }
  }
  series <- matrix(rnorm(224 * 200), 224)
  path <- put(npz_bytes(a = series), "s1.npz")
  expect_equal(unname(suppressMessages(read_timeseries(path))[[1]]), series)
  large <- outer(1:668, 1:668, "+") * (1 - diag(668))
  expect_reads_as(put_mat(a = large, compress = TRUE), large)
})

test_that("names from Windows have backslashes and CP437", {
  skip_if_not(l10n_info()$`UTF-8`)
  text <- charToRaw(paste0(matrix_lines(fixture_matrix()), "\n", collapse = ""))
  bytes <- zip_archive(list(`scans\\Ren_.csv` = text, `scans\\Ann.csv` = text))
  bytes[grepRaw("Ren_", bytes, fixed = TRUE, all = TRUE) + 3] <- as.raw(0x82)
  x <- read_quietly(put(bytes, "study.zip"))
  expect_equal(rownames(x), c("Ann", "Ren\u00e9"))
  outside <- zip_archive(list(`..\\s1.csv` = text))
  expect_refusal(read_quietly(put(outside, "study.zip")), "leads outside")
})
