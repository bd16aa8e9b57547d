test_that("a folder is read in natural order, and side files are listed", {
  folder <- tempfile()
  for (i in c(10, 2, 1)) {
    put(matrix_lines(fixture_matrix(i)), sprintf("sub-%d_conn.csv", i), folder)
    put("{}", sprintf("sub-%d_conn.json", i), folder)
  }
  put(c("id\tage", "sub-1\t30"), "notes.tsv", folder)
  expect_message(
    x <- read_networks(folder), "(?s)notes.tsv.*pattern",
    perl = TRUE
  )
  expect_equal(rownames(x), c("sub-1", "sub-2", "sub-10"))
  expect_equal(unname(as.array(x)[, , 3]), fixture_matrix(10))
  expect_equal(
    read_quietly(list.files(folder, "conn.csv", full.names = TRUE)), x
  )
  expect_equal(rownames(read_quietly(folder, pattern = "-2.*csv")), "sub-2")
  expect_refusal(read_quietly(folder, pattern = "absent"), "no data files")
  expect_refusal(read_quietly(folder, pattern = "("), "`pattern`")
  expect_refusal(read_quietly(file.path(folder, "gone.csv")), "gone.csv")
})

test_that("natural order ignores case, and takes numbers of any length", {
  sorted <- c("a2", "A10", "a99999999999", "b1_2", "B1_10")
  expect_equal(rev(sorted)[natural_order(rev(sorted))], sorted)
})

test_that("sessions are told apart, and two kinds of file are not", {
  folder <- tempfile()
  lines <- matrix_lines(fixture_matrix())
  put(lines, "sub-01/ses-1/sub-01_ses-1_seg-a_relmat.csv", folder)
  put(lines, "sub-01/ses-2/sub-01_ses-2_seg-a_relmat.csv", folder)
  expect_equal(rownames(read_quietly(folder)), paste0("sub-01_ses-", 1:2))
  put(lines, "sub-01/ses-2/sub-01_ses-2_seg-b_relmat.csv", folder)
  expect_refusal(read_quietly(folder), "pattern = \"seg-a\".*\"seg-b\"")
})

test_that("nodes are aligned by label, and never padded", {
  folder <- tempfile()
  put(labelled_lines(), "a.csv", folder)
  moved <- c(3, 1, 5, 2, 4)
  m <- fixture_matrix()[moved, moved]
  put(labelled_lines(m, nodes = fixture_nodes[moved]), "b.csv", folder)
  x <- as.matrix(read_quietly(folder))
  expect_equal(x["a", ], x["b", ])
  put(labelled_lines(nodes = sub("V1", "V2", fixture_nodes)), "c.csv", folder)
  expect_refusal(
    read_quietly(folder), "c.csv.*a.csv.*lacks \"V1\".*adds \"V2\""
  )
  put(matrix_lines(m[-1, -1]), "c.csv", folder)
  expect_refusal(read_quietly(folder), "c.csv.*4 nodes, not 5")
  put(c("0 1 2", "1 2 3"), "c.csv", folder)
  expect_refusal(read_quietly(folder), "c.csv.*another layout")
})

test_that("the bundled study is read, with a transform", {
  folder <- system.file("extdata", "study", package = "acerl")
  x <- read_quietly(folder, transform = "fisher_z")
  first <- read.delim(file.path(folder, "sub-01_task-rest_relmat.tsv"))[-1]
  expect_equal(dim(x), c(60, 120))
  expect_equal(unname(as.matrix(x)[1, ]), atanh(first[upper.tri(first)]))
  expect_refusal(read_quietly(folder, symetrize = "max"), "symetrize")
})

test_that("a file reads the same after others as it does alone", {
  set.seed(1)
  nodes <- c(fixture_nodes, "NA", "g")
  draw <- function() round(cor(matrix(rnorm(70), 10)), 3)
  writers <- list(
    matrix_lines, function(m) paste0(matrix_lines(m, "  "), "  "),
    function(m) labelled_lines(m, "\t", "Node", nodes),
    function(m) labelled_lines(m, ",", "", 0:6)
  )
  edits <- list(
    identity, function(lines) c("# note", lines),
    function(lines) paste0(lines, "\r"),
    function(lines) gsub("-?0[.][0-4]\\d*", "n/a", lines),
    function(lines) sub("(-?0[.]\\d+)", "oops", lines),
    function(lines) replace(lines, 1, substr(lines[1], 1, 9)),
    function(lines) replace(lines, 4, substr(lines[4], 1, 20)),
    function(lines) gsub("[-0-9.]+( *)$", "NA\\1", lines),
    function(lines) replace(lines, 7, ""), function(lines) lines[-5]
  )
  outcome <- function(paths) {
    tryCatch(
      suppressWarnings(as.matrix(read_quietly(paths))["b", ]),
      acerl_error = function(error) "refused"
    )
  }
  quick <- character()
  shortened <- 0
  original <- open_alike
  local_internal("open_alike", function(path, ...) {
    file <- original(path, ...)
    if (!is.null(file)) quick <<- c(quick, basename(path))
    file
  })
  for (write in writers) {
    for (edit in edits) {
      quick <- character()
      first <- put(write(draw()), "a.txt")
      second <- put(edit(write(draw())), "b.txt", dirname(first))
      third <- put(write(draw()), "c.txt", dirname(first))
      expect_identical(outcome(c(first, second, third)), outcome(second))
      if (identical(edit, identity)) {
        shortened <- shortened + identical(quick, c("b.txt", "c.txt"))
      }
    }
  }
  expect_gte(shortened, 3)
})
