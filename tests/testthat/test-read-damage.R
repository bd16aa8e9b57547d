m <- fixture_matrix()
cohort_mat <- function(...) {
  mat_bytes(
    s = struct_array(list(id = "a", conn = m), list(id = "b", conn = m)),
    labels = fixture_nodes, ...
  )
}
samples <- list(
  a.npy = npy_bytes(m), a.npz = npz_bytes(conn = m, labels = fixture_nodes),
  a.mat = cohort_mat(), b.mat = cohort_mat(compress = TRUE),
  c.mat = fixture_bytes("dsi.mat"), d.mat = fixture_bytes("sparse.mat"),
  a.pconn.nii = cifti_bytes(m, fixture_nodes),
  a.csv.gz = gzip_bytes(charToRaw(paste0(matrix_lines(m), "\n", collapse = "")))
)
if (!requireNamespace("xml2", quietly = TRUE)) samples$a.pconn.nii <- NULL

# The weights, or "refused". Any other error or warning fails the test.
weights_or_refusal <- function(bytes, name) {
  tryCatch(
    withCallingHandlers(
      unname(as.matrix(read_quietly(put(bytes, name)))),
      acerl_warning = function(warning) invokeRestart("muffleWarning")
    ),
    acerl_error = function(error) "refused"
  )
}

# More, for a longer search: ACERL_FUZZ=2000.
rounds <- as.integer(Sys.getenv("ACERL_FUZZ", "12"))

test_that("a file that is cut anywhere is refused, or reads the same", {
  set.seed(1)
  for (name in names(samples)) {
    bytes <- samples[[name]]
    whole <- weights_or_refusal(bytes, name)
    expect_equal(whole[1, ], m[upper.tri(m)])
    for (size in sample(length(bytes) - 1, rounds, replace = TRUE)) {
      found <- weights_or_refusal(bytes[seq_len(size)], name)
      expect_true(
        identical(found, "refused") || identical(found, whole),
        label = paste(name, "cut to", size)
      )
    }
  }
})

test_that("a corrupt file gives one of our errors, or networks", {
  set.seed(2)
  # These have a checksum, so that they cannot give other weights.
  checked <- c("b.mat", "a.csv.gz", "a.npz")
  for (name in names(samples)) {
    bytes <- samples[[name]]
    whole <- weights_or_refusal(bytes, name)
    for (round in seq_len(rounds)) {
      at <- sample(length(bytes), sample(3, 1))
      spoilt <- as.raw(sample(c(0:255, rep(c(0, 127, 255), 60)), length(at)))
      found <- weights_or_refusal(replace(bytes, at, spoilt), name)
      expect_true(
        identical(found, "refused") || identical(found, whole) ||
          is.matrix(found) && !name %in% checked,
        label = paste(name, "spoilt at", toString(at))
      )
    }
  }
})

test_that("an absurd size is refused before anything large is made", {
  huge <- int_bytes(rep(.Machine$integer.max, 2))
  for (value in list(m, list(m, m), list(a = m))) {
    greedy <- replace(mat_bytes(a = value), 161:168, huge)
    expect_refusal(read_quietly(put(greedy, "a.mat")), "truncated or damaged")
  }
  expect_refusal(read_quietly(put(samples$a.mat[1:128], "a.mat")), "empty")
  greedy <- zip_archive(list(a.npy = npy_bytes(m)), claim = 2e9)
  for (name in c("a.npz", "a.zip")) {
    expect_refusal(read_quietly(put(greedy, name)), "would unpack")
  }
  skip_if_not_installed("hdf5r")
  file <- hdf5r::H5File$new(path <- tempfile(), "w")
  file$create_dataset(
    "a",
    dtype = hdf5r::h5types$H5T_IEEE_F64LE, dims = c(1e6, 1e6),
    chunk_dims = c(10, 10)
  )
  file$close_all()
  expect_refusal(read_quietly(path), "would unpack")
  cut <- put(readBin(path, "raw", file.size(path) - 100), "a.h5")
  expect_refusal(read_quietly(cut), "truncated")
})

test_that("what unpacks to an absurd size is refused", {
  # 257 pieces of 1 MB, each in 1 kB.
  bomb <- rep(gzip_bytes(rep(charToRaw("0,"), 2^19)), 257)
  expect_refusal(read_quietly(put(bomb, "a.csv.gz")), "would unpack")
})

test_that("a workbook with a cell far out is refused", {
  skip_if_not_installed("readxl")
  sheet <- "<c r=\"A1\"><v>1</v></c><c r=\"XFD1048576\"><v>1</v></c>"
  book <- zip_archive(list("xl/worksheets/sheet1.xml" = charToRaw(sheet)))
  expect_refusal(read_quietly(put(book, "a.xlsx")), "row 1048576")
})

test_that("an archive is read like a folder, and writes nowhere else", {
  text <- lapply(1:2, function(k) {
    charToRaw(paste0(matrix_lines(fixture_matrix(k)), "\n", collapse = ""))
  })
  names(text) <- c("study/s1.csv", "study/s2.csv")
  path <- put(zip_archive(text), "a.zip")
  before <- list.files(tempdir())
  expect_cohort(read_quietly(path), c("s1", "s2"))
  expect_equal(list.files(tempdir()), before)
  for (name in paste0(c("../../", paste0(tempdir(), "/"), "..\\"), "s2.csv")) {
    names(text)[2] <- name
    expect_refusal(read_quietly(put(zip_archive(text), "a.zip")), "outside")
  }
  expect_false(file.exists(file.path(tempdir(), "s2.csv")))
})

test_that("code in an .rds file is not run", {
  ran <- "Sys.setenv(ACERL_RAN = 1)"
  withr::local_envvar(ACERL_RAN = NA)
  code <- serialize(str2lang(ran), NULL, version = 2)
  # A promise is its type, 5, with an environment; its unbound value; its code.
  promise <- c(int_bytes(c(0x405, 253, 252), endian = "big"), code[-(1:14)])
  in_list <- c(int_bytes(c(19, 1), endian = "big"), promise)
  for (body in list(promise, in_list)) {
    path <- put(c(code[1:14], body), "a.rds")
    expect_error(read_quietly(path), class = "acerl_error_file")
  }
  expect_equal(Sys.getenv("ACERL_RAN"), "")
})
