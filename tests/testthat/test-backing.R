skip_if_not_installed("bigmemory")

test_that("reading writes one file, with the weights column by column", {
  local_small_blocks()
  folder <- withr::local_tempdir("with space \u00e9{x}")
  path <- file.path(folder, "weights[1].bin")
  before <- temporary_files()
  x <- read_quietly(example_study(), transform = "fisher_z", backing = path)
  expected <- read_quietly(example_study(), transform = "fisher_z")
  expect_same_weights(x, expected)
  expect_identical(subject_data(x), subject_data(expected))
  expect_identical(readBin(path, "double", 1e5), c(as.matrix(expected)))
  expect_identical(list.files(folder), basename(path))
  expect_identical(temporary_files(), before)
  expect_output(print(x), "Weights: in .*weights\\[1\\].bin \\(57.6 kB\\)")
})

test_that("every form of data in memory goes to a file", {
  withr::local_seed(1)
  withr::local_dir(withr::local_tempdir())
  stack <- replicate(7, cor(matrix(rnorm(100), 20, 5)))
  stack[1, 2, 3] <- stack[2, 1, 3] <- NA
  x <- as_networks(stack)
  forms <- list(stack, asplit(stack, 3), as.matrix(x), x, stack[, , 1])
  transforms <- list(NULL, "fisher_z", function(a) a - min(a, na.rm = TRUE))
  for (k in seq_along(forms)) {
    for (transform in transforms) {
      path <- basename(tempfile())
      expect_same_weights(
        as_networks(forms[[k]], transform = transform, backing = path),
        as_networks(forms[[k]], transform = transform)
      )
    }
  }
  expect_length(list.files(), 15)
  series <- replicate(3, matrix(rnorm(100), 20), simplify = FALSE)
  backed <- connectivity(series, transform = "fisher_z", backing = "series")
  withr::local_dir(tempdir())
  expect_same_weights(backed, connectivity(series, transform = "fisher_z"))
})

test_that("a writer takes more or fewer subjects than it expected", {
  local_small_blocks()
  values <- matrix(c(Inf, -Inf, NA, NaN, seq_len(30 * 900 - 4)), 30)
  for (expected in c(0, 7, 50)) {
    folder <- withr::local_tempdir()
    writer <- weights_writer(expected, 900, file.path(folder, "w"))
    for (i in 1:20) writer$put(values[i, ], i)
    writer$put(values[30:21, ], 30:21)
    expect_identical(store_matrix(writer$finish(30)), values)
    expect_identical(file.size(dir(folder, full.names = TRUE)), 8 * 30 * 900)
  }
})

test_that("subsets, na.omit() and c() of one file copy nothing", {
  pair <- local_pair()
  before <- temporary_files()
  for (take in list(
    function(x) x[c(9, 2, 2, 40), ][-1, 100:3],
    function(x) x[0, ],
    function(x) subset(x, site != site[1], node != node[2]),
    function(x) c(x[31:40], x[1:5]),
    function(x) as_networks(x, nodes = rev(node_data(x)$node)),
    na.omit
  )) {
    expect_same_weights(take(pair$file), take(pair$memory))
    expect_identical(take(pair$file)$weights$file, pair$file$weights$file)
  }
  expect_identical(temporary_files(), before)
  expect_identical(summary(pair$file[60:3]), summary(pair$memory[60:3]))
  expect_identical(as.array(pair$file), as.array(pair$memory))
  expect_same_weights(
    c(pair$memory[1:3], pair$file[4:9]), pair$memory[1:9]
  )
})

test_that("missing values are found and left out in a file", {
  weights <- matrix(sin(1:90), 9)
  weights[4, 2] <- NA
  x <- as_networks(weights, backing = withr::local_tempfile())
  for (remove in c("subjects", "edges", "nodes")) {
    expect_same_weights(na.omit(x, remove), na.omit(as_networks(x), remove))
  }
  expect_true(anyNA(x))
  expect_false(anyNA(x[-4]))
  expect_error(acerl(x, 2), "subject 4", class = "acerl_error_missing")
})

test_that("no file is overwritten, and a failure leaves none", {
  pair <- local_pair()
  for (code in expression(
    read_networks(example_study(), backing = pair$path),
    as_networks(pair$file, backing = pair$path),
    to_tangent(pair$file, backing = pair$path)
  )) {
    expect_refusal(eval(code), "exists already", "acerl_error_backing")
  }
  expect_same_weights(pair$file, pair$memory)

  folder <- withr::local_tempdir()
  path <- file.path(folder, "w.bin")
  good <- fixture_matrix()
  for (bad in list(good[-1, -1], good + Inf, good * 100)) {
    expect_error(
      as_networks(list(good, bad), transform = "fisher_z", backing = path),
      class = "acerl_error"
    )
    put(matrix_lines(bad), "b.csv", files <- dirname(put(matrix_lines(good))))
    expect_error(
      read_quietly(files, transform = "fisher_z", backing = path),
      class = "acerl_error"
    )
  }
  expect_length(list.files(folder), 0)
  for (bad in list(folder, "", NA, 1, file.path(folder, "no", "w"))) {
    expect_refusal(as_networks(good, backing = bad), "`backing` must")
  }
})

test_that("saved networks reopen their file, and notice a change", {
  pair <- local_pair()
  saved <- withr::local_tempfile()
  saveRDS(pair$file, saved)
  expect_same_weights(readRDS(saved), pair$memory)
  skip_on_os("windows") # where a mapped file cannot be replaced
  bytes <- readBin(pair$path, "raw", 1e6)
  expect_broken <- function(pattern) {
    for (x in list(pair$file, readRDS(saved))) {
      expect_refusal(acerl(x, 2), pattern, "acerl_error_backing")
      expect_refusal(as.matrix(x[1:2]), pattern, "acerl_error_backing")
    }
  }
  writeBin(replace(bytes, 30001, !bytes[30001]), pair$path)
  expect_broken("has changed")
  writeBin(bytes[1:800], pair$path)
  expect_broken("has changed")
  unlink(pair$path)
  expect_broken("is missing")
  expect_output(print(pair$file), "missing")
  writeBin(bytes, pair$path)
  expect_same_weights(pair$file, pair$memory)
})

test_that("the files of a split go when it ends, by an error too", {
  pair <- local_pair()
  before <- temporary_files()
  asked <- withr::local_tempfile()
  split <- function(end) {
    with_scratch_stores({
      x <- to_tangent(pair$file, backing = asked)
      with_scratch_stores(dim(adjust_for(x, "site")))
      expect_length(temporary_files(), length(before) + 1)
      end
    })
  }
  expect_identical(split(1), 1)
  expect_error(split(stop("failed")), "failed")
  expect_identical(temporary_files(), before)
  expect_false(file.exists(asked))
  expect_same_weights(pair$file, pair$memory)
})

test_that("a project can move, and its file be released", {
  set.seed(1)
  home <- withr::local_tempdir()
  dir.create(file.path(home, "old", "data"), recursive = TRUE)
  weights <- matrix(rnorm(60), 6)
  x <- as_networks(weights, backing = file.path(home, "old/data/weights.bin"))
  saved <- serialize(x, NULL)
  expect_equal(basename(release_backing(x)), "weights.bin")
  expect_null(release_backing(as_networks(weights)))
  file.rename(file.path(home, "old"), file.path(home, "new"))
  expect_refusal(as.matrix(unserialize(saved)), "working directory")
  withr::local_dir(file.path(home, "new"))
  x <- unserialize(saved)
  expect_equal(weights_of(x), weights)
  release_backing(x)
})

test_that("a temporary file goes when its networks do", {
  set.seed(2)
  x <- as_networks(matrix(rnorm(60), 6), backing = withr::local_tempfile())
  part <- adjust_for(x, rnorm(6))[1:2, ]
  path <- release_backing(part)
  expect_true(file.exists(path))
  rm(part)
  gc()
  expect_false(file.exists(path))
})
