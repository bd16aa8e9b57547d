plain <- fixture_matrix()
named <- fixture_matrix(nodes = fixture_nodes)
stack <- as_networks(lapply(1:3, fixture_matrix))

test_that("NumPy arrays are read in either order and every type", {
  expect_reads_as(fixture("single.npy"), plain)
  expect_reads_as(fixture("big-float32.npy"), plain)
  expect_reads_as(fixture("int64.npy"), plain * 128 * -2^33)
  expect_reads_as(fixture("uint8.npy"), plain * 512)
  one_way <- matrix(0:24, 5, byrow = TRUE) * (1 - diag(5))
  expect_reads_as(fixture("directed-c.npy"), one_way, directed = TRUE)
  expect_reads_as(fixture("directed-f.npy"), one_way, directed = TRUE)
  expect_equal(read_quietly(fixture("stack-first.npy")), stack)
  expect_equal(read_quietly(fixture("stack-last.npy")), stack)
  expect_reads_as(put(fixture_bytes("single.npy"), "A.NPY"), plain)
  expect_refusal(read_quietly(fixture("complex.npy")), "complex.npy.*c16")
})

test_that("a .npy that claims more than it holds is refused", {
  bytes <- fixture_bytes("single.npy")
  header <- rawToChar(bytes[11:128])
  header <- sub(
    "(5, 5), }              ", "(99999999, 99999999), }", header,
    fixed = TRUE
  )
  greedy <- replace(bytes, 11:128, charToRaw(header))
  expect_refusal(read_quietly(put(greedy, "x.npy")), "x.npy.*header claims")
  for (size in c(3, 9, 60, 128, 327)) {
    expect_refusal(
      read_quietly(put(bytes[1:size], "x.npy")), "x.npy.*truncated"
    )
  }
})

test_that("CONN's square part is taken by name, and its empty subject named", {
  expect_warning(x <- read_quietly(fixture("conn.mat")), "Subject 3 is empty")
  expect_equal(as.array(x)[, , 2], fixture_matrix(2, fixture_nodes))
})

test_that("DSI Studio's matrix keeps its labels, and several need a choice", {
  expect_reads_as(fixture("dsi.mat"), named)
  metrics <- fixture("dsi-metrics.mat")
  expect_refusal(read_quietly(metrics), "fa r2r.*`variable`")
  expect_reads_as(metrics, named, variable = "fa r2r")
  expect_refusal(read_quietly(metrics, variable = "md"), "no `variable` \"md\"")
  for (name in c("dsi.mat", "conn.mat")) {
    cut <- put(head(fixture_bytes(name), -9), "cut.mat")
    expect_refusal(read_quietly(cut), "cut.mat.*truncated")
  }
})

test_that("a format that is not read is named, with the remedy", {
  skip_if_not_installed("hdf5r")
  new_matlab <- c(charToRaw("MATLAB 7.3 MAT-file"), raw(600))
  expect_refusal(read_quietly(put(new_matlab, "x.mat")), "MATLAB 7.3.*-v7")
  expect_refusal(read_quietly(put("PK", "x.npz")), "zip archive")
})

test_that("spreadsheets are read like text", {
  skip_if_not_installed("readxl")
  expect_reads_as(fixture("titled.xlsx"), named)
  expect_reads_as(put(fixture_bytes("titled.xlsx"), "A.XLSX"), named)
  two <- fixture("two-sheets.xlsx")
  expect_refusal(read_quietly(two), "retest.*`sheet`")
  expect_reads_as(two, fixture_matrix(2, fixture_nodes), sheet = "retest")
  expect_reads_as(two, named, sheet = 1)
  cut <- put(head(fixture_bytes("titled.xlsx"), 900), "cut.xlsx")
  expect_refusal(read_quietly(cut), "cut.xlsx.*truncated")
})

test_that("an .rds file may hold any in-memory form, or a list around it", {
  path <- tempfile(fileext = ".rds")
  forms <- list(
    stack, as.array(stack), lapply(1:3, fixture_matrix), stack$weights,
    list(networks = as.array(stack), subjects = data.frame(age = 1:3))
  )
  for (form in forms) {
    saveRDS(form, path)
    expect_equal(read_quietly(path), stack)
  }
  saveRDS(list(rest = as.array(stack), task = 2 * as.array(stack)), path)
  expect_refusal(read_quietly(path), "`variable`")
  expect_equal(read_quietly(path, variable = "rest"), stack)
  saveRDS(array(1:64, c(4, 4, 4)), path)
  expect_refusal(read_quietly(path, directed = TRUE), "`subjects_first`")
  x <- read_quietly(path, directed = TRUE, subjects_first = TRUE)
  expect_equal(as.array(x)[1, 2, 3], array(1:64, c(4, 4, 4))[3, 1, 2])
  saveRDS(mean, path)
  expect_refusal(read_quietly(path), "must be a matrix")
  expect_refusal(read_quietly(put("text", "x.rds")), "x.rds.*cannot be read")
})
