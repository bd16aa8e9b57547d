# Each remedy that a message offers is run here, on the input that drew it.

m <- fixture_matrix()
ends <- which(upper.tri(m), arr.ind = TRUE)
edge_rows <- paste(ends[, 1], ends[, 2], m[ends], sep = ",")
signal <- matrix(round(sin(1:60)^3, 3), 12)
series_of <- function(...) suppressMessages(read_timeseries(...))

# `fault` must give an error or a warning of ours with the `advice`, and
# `remedy` the value `expected`, with neither.
expect_remedy <- function(fault, advice, remedy, expected) {
  said <- tryCatch(fault, acerl_error = identity, acerl_warning = identity)
  expect_match(gsub("\\s+", " ", conditionMessage(said)), advice)
  expect_equal(expect_no_warning(remedy), expected, ignore_attr = TRUE)
}

test_that("the argument that a message names reads the file", {
  small <- rbind(c(1, 2, 5), c(1, 3, 6), c(2, 3, 7))
  russian <- paste0("\u043a\u043e\u0440\u0430", 1:5)
  counts <- 1000 + 128 * m
  numbered <- c(",3,5,9", "3,,1,2", "5,1,,4", "9,2,4,")
  cube <- outer(outer(1:5, 1:5, "+"), 1:5, "+")
  # The file, the advice, the arguments, and the first subject's weights.
  cases <- list(
    list(matrix_lines(small), "`format` to", list("edgelist"), 5:7),
    list(matrix_lines(t(m[ends])), "\"wide\"", list("wide"), m[ends]),
    list(numbered, "`header` to", list(header = TRUE), c(1, 2, 4)),
    list(
      c("9,7,8.5,6,5", matrix_lines(m)), "`header` or",
      list(header = TRUE), m[ends]
    ),
    list(
      paste0(1:5 / 2, ",", matrix_lines(m)), "or `row_names`",
      list(row_names = TRUE), m[ends]
    ),
    list(
      gsub("\\b1(...)", "1.\\1", matrix_lines(counts, ";")), "`dec`",
      list(dec = ","), counts[ends]
    ),
    list(
      labelled_lines(nodes = c("a", "b", "c", "d;e", "f")), "`sep`",
      list(sep = ","), m[ends]
    ),
    list(
      put(labelled_lines(nodes = russian), encoding = "CP1251"), "CP1251",
      list(encoding = "CP1251"), m[ends]
    ),
    list(
      c("from,to,a,b", paste0(edge_rows, ",0.5")), "`variable`",
      list(variable = "a"), m[ends]
    ),
    list(
      put_mat(a = cube), "`subjects_first`", list(subjects_first = TRUE),
      cube[1, , ][ends]
    ),
    list(
      put(writeBin(c(m), raw()), "a.bin"), "`reader`",
      list(reader = function(path) matrix(readBin(path, 0, 25), 5)), m[ends]
    )
  )
  for (case in cases) {
    path <- if (file.exists(case[[1]][1])) case[[1]] else put(case[[1]])
    expect_remedy(
      read_quietly(path), case[[2]],
      as.matrix(do.call(read_quietly, c(path, case[[3]])))[1, ], case[[4]]
    )
  }
  path <- put(c("1,2,5", "2,3,6"))
  expect_remedy(
    read_quietly(path, nodes = 5), "`0:4`",
    node_data(read_quietly(path, nodes = 0:4))$node, as.character(0:4)
  )
})

test_that("the other reader reads what one points to it", {
  path <- put(matrix_lines(signal), "sub-1_timeseries.csv")
  put(letters[1:5], "labels.txt", dirname(path))
  for (files in c(path, dirname(path))) {
    expect_remedy(
      read_quietly(files), "read_timeseries", series_of(files)[[1]], signal
    )
  }
  path <- put(matrix_lines(m), "sub-1_relmat.csv")
  expect_remedy(
    series_of(path), "read_networks", as.matrix(read_quietly(path)), m[ends]
  )
})

test_that("a pattern or the table of files mends a folder", {
  faults <- list(
    "distances.csv" = matrix_lines(m), "s3.csv" = matrix_lines(m[-1, -1]),
    "s3.csv" = edge_rows
  )
  for (k in seq_along(faults)) {
    folder <- put_cohort(c("s1.csv", "s2.csv"))
    put(faults[[k]], names(faults)[k], folder)
    expect_remedy(
      read_quietly(folder), "`pattern`",
      rownames(read_quietly(folder, pattern = "s[12]")), c("s1", "s2")
    )
  }
  folder <- put_cohort(c("s1.csv", "s2.csv", "mean.csv"))
  expect_message(read_networks(folder), "mean.csv.*`pattern`")
  expect_equal(nrow(read_quietly(folder, pattern = "mean")), 1)
  found <- list_networks(folder)
  found$use <- TRUE
  expect_equal(rownames(read_quietly(found)), c("s1", "s2", "mean"))
  own <- data.frame(path = dir(folder, "^s", full.names = TRUE), id = "a")
  expect_remedy(
    read_quietly(own), "session",
    rownames(read_quietly(cbind(own, session = 1:2))), c("a_ses-1", "a_ses-2")
  )
  expect_remedy(
    read_quietly(own[1], pattern = "s1"), "column use",
    rownames(read_quietly(cbind(own[1], use = c(TRUE, FALSE)))), "s1"
  )
})

test_that("a table reads once it is changed as the message says", {
  long <- paste0(rep(c("fa,", "count,"), each = 10), c(
    edge_rows, paste(ends[, 1], ends[, 2], 128 * m[ends], sep = ",")
  ))
  wide <- c("id,a--b,a--c,b--c", "s1,1,2,3", "s2,4,5,8", "Mittel,2.5,3.5,5.5")
  crossed <- paste0(rep(c("x,", "y,"), each = 20), long)
  headed <- function(first, rows = long) c(paste0(first, ",from,to,w"), rows)
  # The lines, the advice, the lines once changed, and their subjects.
  cases <- list(
    list(headed("k"), "rows of one", headed("k", long[1:10]), 1),
    list(headed("k"), "column subject", headed("subject"), 2),
    list(
      headed("subject,patient", crossed), "call them",
      headed("subject,session", crossed), 4
    ),
    list(wide, "Remove it", wide[-4], 2)
  )
  for (case in cases) {
    expect_remedy(
      read_quietly(put(case[[1]])), case[[2]],
      nrow(read_quietly(put(case[[3]]))), case[[4]]
    )
  }
})

test_that("a file reads once it is saved as the message says", {
  count <- function(...) nrow(read_quietly(...))
  four <- array(m, c(5, 5, 2, 3))
  expect_remedy(
    count(put_mat(a = four)), "one measure",
    count(put_mat(a = four[, , 1, ])), 3
  )
  folder <- tempfile()
  for (name in c("a.mat", "b.mat")) {
    put_mat(x = four[, , , 1], ids = c(7, 8), name = name, folder = folder)
  }
  expect_remedy(count(folder), "`pattern`", count(folder, pattern = "^a"), 2)
  x <- as_networks(list(s1 = m))
  word <- "\u043a\u043e\u0440\u0430"
  lines <- c("id,v", paste0("s1,", word))
  given <- function(table) subject_data(`subject_data<-`(x, value = table))$v
  expect_remedy(
    given(put(lines, encoding = "CP1251")), "as UTF-8", given(put(lines)), word
  )
  saveRDS(data.frame(id = "s1", v = 2), path <- file.path(folder, "table.rds"))
  expect_remedy(given(path), "data frame", given(readRDS(path)), 2)
  zeros <- charToRaw(strrep(paste0(strrep("0,", 39), "1\n"), 40))
  local_internal("unpacking", list(free = 100, ratio = 2))
  expect_remedy(
    count(put(gzip_bytes(zeros), "a.csv.gz"), directed = TRUE), "compression",
    count(put(zeros), directed = TRUE), 1
  )
})

test_that("R reads the formats that are left to it", {
  withr::local_dir(put_cohort(c("s1.csv", "s2.csv")))
  save(m, file = "a.RData")
  expect_remedy(
    read_quietly("a.RData"), "load.*as_networks",
    as.matrix(as_networks(list(get(load("a.RData"))))), m[ends]
  )
  tar("a.tar", c("s1.csv", "s2.csv"), tar = "internal")
  expect_remedy(read_quietly("a.tar"), "untar", {
    untar("a.tar", exdir = "a", tar = "internal")
    rownames(read_quietly("a"))
  }, c("s1", "s2"))
  skip_if_not_installed("Matrix")
  Matrix::writeMM(Matrix::Matrix(m, sparse = TRUE), "a.mtx")
  expect_remedy(
    read_quietly("a.mtx"), "Matrix::readMM.*as_networks",
    as.matrix(as_networks(Matrix::readMM("a.mtx"))), m[ends]
  )
})

test_that("HDF5 is read with gzip, where lzf is refused by name", {
  skip_if_not_installed("hdf5r")
  read <- function(name) read_quietly(fixture("filters.h5"), variable = name)
  expect_cohort(read("gzip"), NULL, numbers = 1:3)
  skip_if(Sys.getenv("HDF5_PLUGIN_PATH") != "", "a plugin may read lzf")
  expect_refusal(read("lzf"), "lzf.*\"gzip\"", "acerl_error_format")
})

test_that("`by` and the like settle a table of subjects or nodes", {
  x <- as_networks(lapply(c(s1 = 1, s2 = 2, s3 = 3), fixture_matrix))
  given <- function(table, by = NULL, to = x) {
    suppressMessages(subject_data(`subject_data<-`(to, by, table))$v)
  }
  v <- c(0.5, 1.5, 2.5)
  # The table, the advice, `by`, and the order that results.
  cases <- list(
    list(data.frame(v), "by = \"position\"", "position", 1:3),
    list(data.frame(X = 1:3, v), "by = \"X\"", "X", 1:3),
    list(data.frame(a = 3:1, b = c(2, 3, 1), v), "by = \"a\"", "a", 3:1),
    list(data.frame(id = c("x", "y", "z"), v), "position", "position", 1:3)
  )
  for (case in cases) {
    expect_remedy(
      given(case[[1]]), case[[2]], given(case[[1]], case[[3]]), v[case[[4]]]
    )
  }
  short <- data.frame(id = c("s3", "s1"), v = v[1:2])
  expect_remedy(
    given(short), "subset", given(short, to = subset(x, id != "s2")), v[2:1]
  )
  bare <- as_networks(lapply(1:3, fixture_matrix))
  turned <- data.frame(id = 3:1, v)
  expect_remedy(
    given(turned, to = bare), "rownames",
    given(turned, to = `rownames<-`(bare, 1:3)), rev(v)
  )
  path <- put(c("id;v", paste0("s", 1:3, ";1,23", 1:3)))
  expect_remedy(
    given(path), "read.csv2", given(read.csv2(path)), 1231:1233 / 1000
  )

  nodes <- function(names, table, by = NULL) {
    named <- as_networks(list(fixture_matrix(1, names)))
    node_data(`node_data<-`(named, by, table))$v
  }
  table <- data.frame(region = letters[1:5], v = 5:1 / 2)
  expect_remedy(
    nodes(fixture_nodes, table), "by = \"position\"",
    nodes(fixture_nodes, table, "position"), table$v
  )
  table <- data.frame(index = 0:5, v = 6:1 / 2)
  expect_remedy(
    nodes(0:4, table), "`by`", nodes(0:4, table, "index"), table$v[1:5]
  )
})

test_that("outcomes, gaps and people are mended as their warnings say", {
  set.seed(1)
  ids <- paste0("s", 1:60)
  weights <- matrix(rnorm(60 * 45), 60, dimnames = list(ids))
  x <- as_networks(weights)
  y <- stats::setNames(rep(0:1, 30) + runif(60) / 9, ids)
  tested <- function(x, y, ...) nrow(test_edges(x, y, permutations = 0, ...))
  coded <- replace(y, 3, -9999)
  expect_remedy(
    tested(x, coded), "subset", tested(subset(x, id != "s3"), coded), 45
  )
  expect_remedy(
    tested(x, y[c(1:59, 1)]), "Without names", tested(x, unname(y)), 45
  )
  sorted <- mark_sorted(x)
  expect_remedy(tested(sorted, unname(y)), "Name the", tested(sorted, y), 45)
  ages <- rep(c("70", "75", "80", "89+"), 15)
  expect_remedy(tested(x, ages), "factor", tested(x, factor(ages)), 45)
  ages <- rep(c("70", "70", "80", "80", "89+"), 12)
  expect_remedy(tested(x, ages), "factor", tested(x, factor(ages)), 45)
  twice <- as_networks(`rownames<-`(weights[c(1:59, 1), ], ids))
  expect_remedy(
    tested(twice, y), "subset", tested(subset(twice, id != "s60"), y), 45
  )
  expect_remedy(
    tested(twice, y), "`groups`", tested(twice, y, groups = c(1:59, 1)), 45
  )
  folder <- put_cohort(paste0("s", 1:4, ".csv"))
  put(matrix_lines(replace(m, c(2, 6), NA)), "s5.csv", folder)
  gappy <- suppressWarnings(read_quietly(folder))
  expect_remedy(read_quietly(folder), "na.omit", anyNA(na.omit(gappy)), FALSE)
  expect_s3_class(acerl(gappy, 1, missing = "mean"), "edge_embedding")
})

test_that("files that differ in their nodes keep the common ones, or all", {
  folder <- withr::local_tempdir()
  whole <- fixture_matrix(nodes = LETTERS[1:5])
  Map(function(at, name) {
    put(labelled_lines(whole[at, at], nodes = LETTERS[1:5][at]), name, folder)
  }, list(-2, 5:1, -5), c("s1.csv", "s2.csv", "s3.csv"))
  error <- expect_error(read_quietly(folder), class = "acerl_error_nodes")
  expect_equal(offered_values(error, "nodes"), c("common", "all"))
  expect_no_match(conditionMessage(error), "pattern")

  common <- as.array(read_quietly(folder, nodes = "common"))
  kept <- rownames(common)
  expect_setequal(kept, c("A", "C", "D"))
  expect_equal(c(common), rep(c(whole[kept, kept]), 3))

  all <- suppressWarnings(as.array(read_quietly(folder, nodes = "all")))
  all <- all[LETTERS[1:5], LETTERS[1:5], ]
  expect_equal(c(all[, , 2]), c(whole))
  expect_equal(c(all[-2, -2, 1]), c(whole[-2, -2]))
  expect_true(all(is.na(all[2, -2, 1])))

  unnamed <- list(fixture_matrix(), fixture_matrix(2))
  expect_refusal(as_networks(unnamed, nodes = "all"), "does not name its nodes")
})
