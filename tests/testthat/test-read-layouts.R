m <- lapply(1:4, fixture_matrix)
edges <- as.matrix(as_networks(m, nodes = LETTERS[1:5]))
put_frame <- function(frame) {
  path <- put("", "study.csv")
  utils::write.csv(frame, path, row.names = FALSE)
  path
}
ids <- paste0("p", 1:4)

test_that("covariates beside the edges go to the subject table", {
  people <- data.frame(
    id = ids, group = c("a", "b", NA, "a"), age = c(31, 45, 28, 50),
    mean.fd = 1:4 / 8, score_1 = 4:1, site = c("01", "02", "01", "02")
  )
  spellings <- list(
    colnames(edges), sub("--", ".", colnames(edges)), paste0("edge", 1:10),
    sub("(.)--(.)", "fc_\\1_\\2", colnames(edges))
  )
  for (names in spellings) {
    colnames(edges) <- names
    nodes <- if (names[1] != "edge1") LETTERS[1:5]
    frames <- list(
      cbind(people, edges), cbind(edges, people),
      cbind(people[2:3], edges[, 1:4], people[-(2:3)], edges[, 5:10])
    )
    for (frame in frames) {
      x <- read_quietly(put_frame(frame))
      expect_cohort(x, ids, nodes)
      expect_equal(subject_data(x), people)
    }
  }
})

test_that("edges are not taken for covariates when some are missing", {
  for (kept in list(1:7, 1:8, 1:9, -1)) {
    frame <- cbind(data.frame(id = ids, age = 1:4), edges[, kept])
    expect_refusal(read_quietly(put_frame(frame)), "subjects x edges")
  }
})

test_that("sessions tell the rows of one person apart", {
  people <- data.frame(
    subject = rep(c("p2", "p1"), each = 2), visit = c("ses-a", "ses-b"),
    age = c(40, 41, 20, 21)
  )
  scans <- c("p1_ses-a", "p1_ses-b", "p2_ses-a", "p2_ses-b")
  ends <- which(upper.tri(m[[1]]), arr.ind = TRUE)
  long <- data.frame(
    people[rep(1:4, each = 10), ],
    from = LETTERS[ends[, 1]], to = LETTERS[ends[, 2]], r = c(t(edges))
  )
  for (frame in list(cbind(people, edges), long)) {
    x <- read_quietly(put_frame(frame))
    expect_cohort(x, scans, LETTERS[1:5], c(3, 4, 1, 2))
    expect_equal(subject_data(x)$age, c(20, 21, 40, 41))
    expect_equal(people_of(x), c(1, 1, 2, 2))
  }
})

test_that("a diagonal among the columns is dropped, or gives a warning", {
  rows <- function(diagonal, half) {
    t(sapply(m, function(a) (a + diag(diagonal, 5))[half(a, TRUE)]))
  }
  for (half in list(upper.tri, lower.tri)) {
    for (diagonal in c(0.707107, 1, 0, Inf)) {
      path <- put(matrix_lines(rows(diagonal, half)))
      expect_cohort(read_quietly(path, "wide"), NULL, numbers = 1:4)
    }
  }
  variances <- rows(2:6, upper.tri)
  path <- put(matrix_lines(variances))
  expect_warning(read_quietly(path, "wide"), "nodes = 5")
  expect_cohort(read_quietly(path, "wide", nodes = 5), NULL, numbers = 1:4)
  expect_equal(dim(read_quietly(path, "wide", nodes = 6)), c(4, 15))
  expect_warning(as_networks(rows(1, upper.tri)), "1, 3, 6, 10, 15")
  expect_equal(as_networks(variances, nodes = 5), as_networks(m))
})

test_that("a row may be a whole matrix, and a file one vector", {
  whole <- put(matrix_lines(t(vapply(m, c, numeric(25))), " "), "netmats1.txt")
  expect_cohort(read_quietly(whole), NULL, numbers = 1:4)
  put(as.character(104:101), "subjectIDs.txt", dirname(whole))
  expect_cohort(read_quietly(whole, "wide", nodes = 5), as.character(104:101))
  # 36 columns could also be the edges of 9 nodes.
  six <- replicate(2, c(cor(matrix(sin(1:60)^3, 10))))
  expect_equal(ncol(read_quietly(put(matrix_lines(t(six))), "wide")), 15)
  for (sep in c("  ", "\n")) {
    folder <- tempfile()
    for (k in 1:4) {
      put(paste(edges[k, ], collapse = sep), paste0(ids[k], ".txt"), folder)
    }
    expect_cohort(read_quietly(folder), ids)
    lone <- file.path(folder, "p1.txt")
    expect_refusal(read_quietly(lone), "`format` to \"wide\"")
    expect_cohort(read_quietly(lone, "wide"), "p1")
  }
})

test_that("labels that differ in case or spacing are one node", {
  loud <- toupper(sub(" ", "\u00a0 ", fixture_nodes[-1]))
  loud <- c(fixture_nodes[1], loud)
  folder <- dirname(put(labelled_lines(), "a.csv"))
  put(labelled_lines(m[[2]][5:1, 5:1], nodes = rev(loud)), "b.csv", folder)
  expect_cohort(read_quietly(folder), c("a", "b"), fixture_nodes)
  put(c("from,to,w", "a,b,1", "b,c d,2"), "a.csv", folder)
  put(c("from,to,w", "A,b,3", "B ,C  D,4"), "b.csv", folder)
  expect_warning(read_quietly(folder), "kept\\s+apart")
  put(c("from,to,w", "A,B,3", "B ,C  D,4"), "b.csv", folder)
  expect_equal(c(as.matrix(read_quietly(folder))), c(1, 3, 0, 0, 2, 4))
})

test_that("every layout can be written to a file, subject by subject", {
  skip_if_not_installed("bigmemory")
  lists <- tempfile()
  vectors <- tempfile()
  for (k in 1:3) {
    put(paste(1:4, 2:5, k), paste0(ids[k], ".txt"), lists)
    put(paste(edges[k, ], collapse = " "), paste0(ids[k], ".txt"), vectors)
  }
  paths <- c(
    put_cohort(paste0(ids, ".csv")), lists, vectors, put_mat(a = m),
    put_frame(cbind(data.frame(id = rev(ids), age = 1:4), edges))
  )
  for (path in paths) {
    backing <- withr::local_tempfile()
    x <- read_quietly(path, transform = "log1p", backing = backing)
    expected <- read_quietly(path, transform = "log1p")
    expect_true(file.exists(backing))
    expect_equal(as.matrix(x), as.matrix(expected))
    expect_equal(subject_data(x), subject_data(expected))
  }
})

test_that("another spelling of a node does not pass for a new one unseen", {
  spellings <- c("Pre\u0301cuneus", "\uff30r\u00e9cuneus", "Pr\u00e9cuneus.")
  for (spelling in spellings) {
    folder <- dirname(put(c("from,to,weight", "Pr\u00e9cuneus,V1,1")))
    lines <- c("from,to,weight", paste0(spelling, ",V1,2"))
    put(lines, "sub-02.csv", folder)
    expect_equal(c(as.matrix(read_quietly(folder))), 1:2)
    both <- put(c(lines, "Pr\u00e9cuneus,V2,1"))
    expect_warning(read_quietly(both), "kept apart")
  }
})
