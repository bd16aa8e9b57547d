# The table of files, the user's reader, and matching by values.

four <- function(names = sprintf("sub-%02d.csv", 1:4), folder = tempfile()) {
  for (k in seq_along(names)) {
    put(matrix_lines(fixture_matrix(k)), names[k], folder)
  }
  folder
}

subjects <- function(names) {
  weights <- matrix(rnorm(45 * length(names)), ncol = 45)
  as_networks(`rownames<-`(weights, names))
}

test_that("reading starts from the table of files alone", {
  folder <- four()
  ages <- c("participant_id,age", paste0("sub-0", 1:4, ",", 31:34))
  put(ages, "participants.csv", folder)
  put("{}", "about.json", folder)
  found <- list_networks(folder)
  expect_named(found, listing_columns)
  expect_equal(found$use, rep(c(TRUE, FALSE), c(4, 2)))
  whole <- read_quietly(folder)
  expect_equal(read_quietly(found), whole)
  expect_equal(read_quietly(found[c(3, 1, 5, 6), ]), whole[c(3, 1), ])
  found$use[2] <- FALSE
  found$person[3] <- "sub-01"
  expect_equal(people_of(read_quietly(found)), c(1, 1, 2))

  own <- data.frame(
    path = found$path[4:1], person = c("b", "b", "a", "a"), session = 1:2,
    mood = 4:1
  )
  x <- read_quietly(own)
  expect_equal(names(x), c("b_ses-1", "b_ses-2", "a_ses-1", "a_ses-2"))
  expect_equal(weights_of(x), weights_of(whole)[4:1, ])
  expect_equal(subject_data(x)$mood, 4:1)
  expect_equal(people_of(read_quietly(own[-3])), c(1, 1, 2, 2))
  expect_refusal(read_quietly(own[-1]), "path")
  expect_refusal(read_quietly(data.frame(path = "absent.csv")), "no file")
  expect_refusal(read_quietly(cbind(own[1], id = "a")), "of its own")
  expect_refusal(read_quietly(own, pattern = "a"), "use")
})

test_that("several kinds are listed undecided, and one can be chosen", {
  folder <- four(paste0("s", 1:2, rep(c("_FA.csv", "_count.csv"), each = 2)))
  found <- list_networks(folder)
  expect_true(all(is.na(found$use)))
  expect_refusal(read_quietly(found), "Choose one kind")
  chosen <- read_quietly(found[found$kind == "FA", ])
  expect_equal(chosen, read_quietly(folder, pattern = "FA"))
  found$use <- found$kind == "FA"
  expect_equal(read_quietly(found), chosen)
})

test_that("a reader takes any format", {
  folder <- tempfile()
  dir.create(folder)
  for (k in 1:2) {
    writeBin(c(fixture_matrix(k)), file.path(folder, paste0("sub-", k, ".gii")))
    put("{}", paste0("sub-", k, ".json"), folder)
  }
  square <- function(path) {
    values <- readBin(path, "double", 25)
    stopifnot(length(values) == 25)
    matrix(values, 5)
  }
  expected <- weights_of(as_networks(lapply(1:2, fixture_matrix)))
  expect_equal(weights_of(read_quietly(folder, reader = square)), expected)
  as_edges <- function(path) {
    at <- which(upper.tri(diag(5)), arr.ind = TRUE)
    data.frame(from = at[, 1], to = at[, 2], weight = square(path)[at])
  }
  expect_equal(weights_of(read_quietly(folder, reader = as_edges)), expected)
  series <- suppressMessages(read_timeseries(folder, reader = function(path) {
    matrix(sin(seq_len(40)^2) + square(path)[2], 10)
  }))
  expect_equal(dim(series$`sub-2`), c(10, 4))
  file <- file.path(folder, "sub-1.gii")
  expect_refusal(read_quietly(file, reader = function(a) stop("{no}")), "fail")
  expect_refusal(read_quietly(file, reader = function(a) "text"), "must give")
  expect_refusal(read_quietly(put(raw(9), "sub-1.bin")), "reader")
})

test_that("finding the files opens each at most once", {
  names <- paste0(c("a/s", "b/s"), rep(1:6, each = 2), ".csv")
  folder <- four(c(names, "distances.csv"))
  opened <- character()
  suppressWarnings(list_networks(folder, reader = function(path) {
    opened <<- c(opened, path)
    as.matrix(read.csv(path, header = FALSE))
  }))
  expect_gt(length(opened), 10)
  expect_equal(anyDuplicated(opened), 0)
})

test_that("tables of sessions are taken if they have every scan", {
  folder <- four(c("sub-1_ses-a.csv", "sub-1_ses-b.csv", "sub-2_ses-b.csv"))
  describe <- function(id, ...) {
    put(c("session_id\tmood", ...), paste0(id, "_sessions.tsv"), folder)
  }
  describe("sub-1", "ses-b\t2", "ses-a\t1")
  said <- capture_messages(read_networks(folder))
  expect_match(said[1], "(?s)sub-1_sessions.*no row.*sub-2", perl = TRUE)
  describe("sub-2", "ses-a\t9", "ses-b\t3")
  expect_equal(subject_data(read_quietly(folder))$mood, 1:3)
})

test_that("the column of ids is found by its values, and `by` settles it", {
  set.seed(1)
  x <- subjects(sprintf("sub-%02d", 1:6))
  given <- function(table, by = NULL) {
    suppressMessages(`subject_data<-`(x, by, table)) |> subject_data()
  }
  ids <- c(2, 1, 4, 3, 6, 5)
  table <- data.frame(X = 1:6, age = ids + 30, code7 = ids)
  expect_equal(expect_silent(given(table))$age, 31:36)
  table$code7[1] <- 99
  expect_refusal(given(table), "no row.*sub-02")
  table <- data.frame(id = 1:6, age = ids + 30, rank = ids)
  expect_refusal(given(table), "by = ")
  expect_equal(given(table, "id")$age, ids + 30)
  expect_equal(given(table, "rank")$age, 31:36)
  expect_refusal(given(table, "absent"), "by")
  expect_warning(given(table["age"]), "by position")
  expect_warning(given(data.frame(X = 1:6, age = 31:36)), "count the rows")
  expect_equal(expect_silent(given(table[-1], "position"))$rank, ids)
  coded <- data.frame(id = 1:6, family_id = rep(1:3, 2), site_id = 1:2)
  expect_equal(given(coded)$family_id, rep(1:3, 2))
  expect_refusal(given(data.frame(X = 1:6, subject = letters[1:6])), "no row")
  spelled <- data.frame(who = paste0("SUB\u00a0", 6:1), age = 36:31)
  expect_equal(given(spelled)$age, 31:36)
  for (form in c("STUDY-%02d", "data/sub-%02d_conn.csv", "%d.0")) {
    longer <- data.frame(n = 1:6, code7 = sprintf(form, ids), age = ids + 30)
    expect_equal(expect_silent(given(longer))$age, 31:36)
    longer$code7[1] <- sprintf(form, 99)
    expect_refusal(given(longer), "no row.*sub-02")
  }
  expect_equal(suppressMessages(`subject_data<-`(x, spelled)), {
    suppressMessages(subject_data(x) <- spelled)
    x
  })
  headed <- c("Who,,Tests", "record,arm,score", paste0(6:1, ",a,", 16:11))
  expect_equal(given(put(headed))$score, 11:16)
  x <- subjects(c("1_11", "2_22"))
  expect_refusal(given(data.frame(id = c("11_1", "22_2"))), "no row")
  node_data(x) <- data.frame(name = paste("Left", letters[1:10]))
  table <- data.frame(size = 10:1, a = paste0("LEFT_", letters[10:1]))
  expect_message(node_data(x) <- table, "ignoring\\s+case")
  expect_equal(node_data(x)$size, 1:10)
})

test_that("labelled columns become factors, and a factor stays one", {
  set.seed(2)
  x <- subjects(letters[1:6])
  labelled <- function(values, labels, ...) {
    structure(values, labels = labels, class = "haven_labelled", ...)
  }
  table <- data.frame(id = letters[1:6], dose = factor(c(1, 2, "n/a", 1, 2, 1)))
  grades <- c(well = 1, mild = 2, ill = 3)
  table$dx <- labelled(c(3, 1, 2, 9, 1, 3), grades, na_values = 9)
  table$iq <- labelled(101:106, c(unknown = 999))
  subject_data(x) <- table
  found <- subject_data(x)
  expect_equal(found$dose, factor(c(1, 2, NA, 1, 2, 1)))
  expect_equal(found$dx, factor(c(3, 1, 2, NA, 1, 3), 1:3, names(grades)))
  expect_equal(found$iq, 101:106)
})

test_that("names or a column that suggest one person get a warning", {
  set.seed(3)
  y <- rnorm(24)
  test <- function(x, ...) test_edges(x, y, NULL, 0, ...)
  person <- rep(1:12, each = 2)
  for (form in c("sub-%d_%s", "P%dx%s", "%2$s_sub%1$d")) {
    x <- subjects(sprintf(form, person, c("pre", "post")))
    expect_warning(test(x), "By their names", class = "acerl_warning_people")
  }
  expect_warning(test(x, groups = person), NA)
  subject_data(x)$person <- person
  expect_output(print(expect_silent(test(x))), "12 groups")
  subject_data(x)$person <- rownames(x)
  expect_silent(test(x))
  x <- subjects(paste0(rep(c("control", "patient"), 12), person))
  subject_data(x)$age <- person + 20
  expect_silent(test(x))
  subject_data(x)$subject_id <- person
  expect_warning(test(x), "subject_id")
})

test_that("numbered bands that are read as scans get that warning too", {
  set.seed(4)
  test <- function(x) test_edges(x, setNames(rnorm(36), names(x)), NULL, 0)
  for (size in list(c(18, 2), c(3, 12), c(6, 6))) {
    grid <- expand.grid(seq_len(size[1]), seq_len(size[2]))
    named <- function(form) sprintf(form, grid[[1]], grid[[2]])
    x <- subjects(named("sub-%02d_band%d"))
    arrays <- asplit(as.array(x), 3)
    folder <- tempfile()
    Map(put, lapply(arrays, matrix_lines), named("s%d_band%d.csv"), folder)
    stack <- put_mat(conn = as.array(x), ids = rownames(x))
    for (path in c(folder, stack)) {
      expect_warning(test(read_quietly(path)), class = "acerl_warning_people")
    }
  }
  expect_silent(test(subjects(sprintf("S%02d_P%03d", 1:3, 1:36))))
  expect_silent(test(subjects(sprintf("s%d_conn", 1:36))))
})

test_that("graph files follow their formats' rules", {
  skip_if_not_installed("xml2")
  file <- put(name = "s1.graphml", c(
    '<graphml><key id="w" for="edge"><desc>9</desc><default>2</default></key>',
    '<graph edgedefault="undirected">',
    '<node id="a"/><node id="b"/><node id="c"/>',
    '<edge source="a" target="b" directed="true"><data key="w">5</data></edge>',
    '<edge source="b" target="c"/></graph></graphml>'
  ))
  expected <- rbind(c(0, 5, 0), c(0, 0, 2), c(0, 2, 0))
  read <- function(file) {
    unname(as.array(read_quietly(file, directed = TRUE))[, , 1])
  }
  expect_equal(read(file), expected)
  expect_equal(read(put(name = "s1.gexf", c(
    '<gexf><graph defaultedgetype="directed"><nodes><node id="a"/>',
    '<node id="b"/><node id="c"/></nodes><edges>',
    '<edge source="a" target="b" weight="5"/>',
    '<edge source="b" target="c" weight="2" type="mutual"/>',
    "</edges></graph></gexf>"
  ))), expected)
})

test_that("a graph's weights are never replaced in silence", {
  for (package in c("xml2", "igraph")) skip_if_not_installed(package)
  ends <- list(c(0, 0, 1), c(1, 2, 2))
  graphml <- function(key, weights) {
    edge <- '<edge source="%d" target="%d"><data key="w">%s</data></edge>'
    put(name = "s1.graphml", c(
      "<graphml>", key, "<graph>", sprintf('<node id="%d"/>', 0:2),
      sprintf(edge, ends[[1]], ends[[2]], weights), "</graph></graphml>"
    ))
  }
  gml <- function(weights) {
    edge <- "edge [ source %d target %d weight %s ]"
    put(name = "s1.gml", c(
      "graph [", sprintf('node [ id %d label "a 1.E5 %1$d" ]', 0:2),
      sprintf(edge, ends[[1]], ends[[2]], weights), "]"
    ))
  }
  read <- function(path) c(as.matrix(read_quietly(path)))
  expect_equal(read(graphml(NULL, 3:1)), 3:1)
  expect_refusal(read(graphml('<key id="w"/>', c("1,5", 2, 3))), "not numbers")
  spellings <- list(
    c("3.0E9", "3000000001", "0.123456789012"), c("+1.E+20", "-.5", "7")
  )
  for (weights in spellings) {
    expect_identical(read(gml(weights)), as.numeric(weights))
  }
  expect_warning(x <- read_quietly(gml(c("NAN", 2, 3))), "missing")
  expect_equal(node_data(x)$node, paste("a 1.E5", 0:2))
})

test_that("a comment that could be a row gives a warning", {
  wide <- c("id,a--b,a--c,b--c", "m1,1,2,3", "#2,4,5,7", "m3,1,1,2")
  expect_warning(read_quietly(put(wide)), "line\\s+3.*quotes")
  quoted <- sub("#2", "\"#2\"", wide)
  expect_equal(nrow(expect_silent(read_quietly(put(quoted)))), 3)
  for (comment in c("# m2,4,5,7", "#checked", "#a,b,c,d")) {
    expect_silent(read_quietly(put(replace(wide, 3, comment))))
  }
  headed <- c("#1,2,3,4,5", matrix_lines(fixture_matrix()))
  expect_silent(read_quietly(put(headed)))
})

test_that("archives take any name, and are checked", {
  skip_on_os("windows")
  text <- charToRaw(paste0(matrix_lines(fixture_matrix()), "\n", collapse = ""))
  zip <- put(zip_archive(list(`scan 10:30/s1.csv` = text)), "study.zip")
  expect_equal(nrow(read_quietly(zip)), 1)
  key <- stats::setNames(list(fixture_matrix()), "connectivit\u00e9")
  expect_equal(ncol(read_quietly(put(do.call(npz_bytes, key), "s1.npz"))), 10)
  bytes <- do.call(npz_bytes, key)
  # The checksum stands in the directory, and again before the member.
  crc <- grepRaw("PK\1\2", bytes, fixed = TRUE) + 16
  bytes[crc] <- !bytes[crc]
  expect_refusal(read_quietly(put(bytes, "s1.npz")), "damaged")
  bytes[15] <- bytes[crc]
  expect_refusal(read_quietly(put(bytes, "s1.npz")), "checksum")
  expect_equal(cpp_crc32(charToRaw("123456789")), 0xcbf43926)
})

test_that("HDF5's limit is on the sum, and an empty dataset is no fault", {
  skip_if_not_installed("hdf5r")
  path <- withr::local_tempfile(fileext = ".h5")
  file <- hdf5r::H5File$new(path, "w")
  for (k in 1:6) file[[paste0("sub-", k)]] <- matrix(0, 200, 200)
  file$create_dataset("none", space = hdf5r::H5S$new("null"), chunk_dims = NULL,
    dtype = hdf5r::h5types$double
  )
  file$close_all()
  expect_equal(nrow(read_quietly(path)), 6)
  expect_refusal(read_quietly(path, variable = "none"), "empty")
  local_internal("unpacking", list(free = 1e6, ratio = 1))
  expect_refusal(read_quietly(path), "would unpack")
})

test_that("what could not be held is refused first", {
  expect_refusal(connectivity(matrix(sin(1:120000), 3)), "40000 nodes")
  expect_refusal(simulate_networks(1e6, 1000, 2, 1), "limit")
  skip_if_not_installed("Matrix")
  sparse <- Matrix::sparseMatrix(1, 2, x = 1, dims = c(30000, 30000))
  expect_refusal(as_networks(list(sparse)), "limit")
  expect_refusal(as_networks(sparse), "limit")
  expect_refusal(weights_writer(2e9, 2e9), "not enough memory.*`backing`")
})
