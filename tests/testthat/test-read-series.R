set.seed(1)
signal <- matrix(round(rnorm(60), 3), 12, dimnames = list(NULL, fixture_nodes))
series_of <- function(...) suppressMessages(read_timeseries(...))
rows <- matrix_lines(t(signal))

test_that("rows with regions' names are turned", {
  labelled <- paste(fixture_nodes, rows, sep = ",")
  headers <- list(
    NULL, c("", 0:11), c("region", paste0("t", 1:12)), c("", paste0("V", 1:12)),
    c("ROI", 0:11 * 0.72)
  )
  for (header in headers) {
    path <- put(c(if (length(header)) paste(header, collapse = ","), labelled))
    expect_equal(series_of(path)[[1]], signal)
    expect_equal(series_of(path, transpose = TRUE)[[1]], signal)
  }
  path <- put_mat(ts = t(signal), labels = fixture_nodes)
  expect_equal(series_of(path)[[1]], signal)
  numbered <- put(paste(11:15, rows, sep = ","))
  expect_equal(
    series_of(numbered, transpose = TRUE)[[1]], `colnames<-`(signal, 11:15)
  )
})

test_that("series that look transposed give a warning, which can be answered", {
  for (path in c(put(rows), put(npy_bytes(t(signal)), "a.npy"))) {
    expect_warning(series_of(path), "transpose = TRUE")
    expect_equal(series_of(path, transpose = TRUE)[[1]], unname(signal))
    expect_equal(series_of(path, transpose = FALSE)[[1]], t(unname(signal)))
  }
  # More regions than time points, so that only the smoothness tells.
  smooth <- apply(matrix(rnorm(40 * 60), 40), 2, cumsum)
  expect_warning(series_of(put(matrix_lines(t(smooth)))), "smoothly")
  expect_equal(series_of(put(matrix_lines(smooth)))[[1]], smooth)
  long <- c(paste(letters[1:12], collapse = ","), rows)
  expect_equal(dim(series_of(put(long))[[1]]), c(5, 12))
})

test_that("columns of times are dropped", {
  body <- matrix_lines(signal)
  header <- paste(fixture_nodes, collapse = ",")
  times <- 0:11 * 0.72
  forms <- list(
    paste(c("Time (s)", times), c(header, body), sep = ","),
    paste(c("elapsed", times), c(header, body), sep = ","),
    paste(c(header, body), c("TR", 1:12), sep = ",")
  )
  for (lines in forms) expect_equal(series_of(put(lines))[[1]], signal)
  for (first in list(times, 1:12, sprintf("00:00:%02d", 1:12))) {
    path <- put(paste(first, body, sep = ","))
    expect_equal(series_of(path)[[1]], unname(signal))
  }
  path <- put(paste(times, body, sep = ","))
  expect_equal(ncol(series_of(path, row_names = FALSE)[[1]]), 6)
})

test_that("a spreadsheet's errors are gaps, with one warning for all files", {
  folder <- tempfile()
  cells <- replace(signal, c(1, 4, 30), c("#DIV/0!", "#N/A", "#WERT!"))
  for (name in c("a.csv", "b.csv")) put(matrix_lines(cells), name, folder)
  expect_warning(series <- series_of(folder), "b.csv")
  expect_equal(series$b, unname(replace(signal, c(1, 4, 30), NA)))
  spoilt <- matrix_lines(replace(fixture_matrix(), 3, "#NUM!"))
  expect_refusal(read_quietly(put(spoilt)), "line 3, column 1")
})

test_that("stacks and cells hold many subjects' series", {
  three <- lapply(1:3, function(k) k * unname(signal))
  stack <- simplify2array(three)
  first <- aperm(stack, c(3, 1, 2))
  ids <- c("p3", "p1", "p2")
  expect_equal(series_of(put_mat(ts = stack)), three)
  expect_equal(series_of(put(npy_bytes(first), "a.npy")), three)
  for (value in list(first, stack, three)) {
    path <- put_mat(ts = value, fc = fixture_matrix(), subjects = ids)
    expect_equal(series_of(path), stats::setNames(three, ids))
  }
  path <- put(npy_bytes(stack), "a.npy")
  expect_refusal(series_of(path), "`subjects_first`")
  expect_equal(series_of(path, subjects_first = FALSE), three)
  path <- put_mat(ts = aperm(stack, c(2, 1, 3)))
  expect_equal(series_of(path, transpose = TRUE), three)
})

test_that("networks are not read as series", {
  paths <- c(put(labelled_lines()), put_mat(a = fixture_matrix()))
  for (path in paths) {
    expect_refusal(series_of(path), "symmetric.*read_networks")
    expect_equal(nrow(read_quietly(path)), 1)
  }
})

test_that("a table may hold several subjects, one below the other", {
  people <- paste0(rep(c("7,30,", "2,41,"), each = 6), 1:6)
  lines <- paste(
    c("subject,age,time", people),
    c(paste(fixture_nodes, collapse = ","), matrix_lines(signal)),
    sep = ","
  )
  series <- series_of(put(lines))
  expect_equal(series[1:2], list("7" = signal[1:6, ], "2" = signal[7:12, ]))
  expect_equal(subject_data(connectivity(series))$age, c(30, 41))
})
