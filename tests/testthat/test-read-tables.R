edge_lines <- function(m, nodes, sep = " ", prefix = NULL) {
  cells <- which(upper.tri(m) & m != 0, arr.ind = TRUE)
  paste0(
    prefix, paste(nodes[cells[, 1]], nodes[cells[, 2]], m[cells], sep = sep)
  )
}

test_that("edge lists may be 0-based, 1-based or named", {
  m <- fixture_matrix()
  m[2, 4] <- m[4, 2] <- 0
  for (nodes in list(0:4, 1:5, c(1, 2, 10, 20, 100), paste("ROI", 8:12))) {
    dimnames(m) <- list(nodes, nodes)
    lines <- edge_lines(m, nodes, ",")
    expect_reads_as(put(lines), m)
    expect_reads_as(put(rev(lines)), m)
    expect_reads_as(put(c("source,target,weight", lines)), m)
    expect_reads_as(put(c("a,b,count", lines)), m)
    expect_reads_as(put(c("Edges", "", "From,To,Weight", lines)), m)
    expect_reads_as(put(chartr(",.", ";,", lines)), m)
    expect_reads_as(put(sub(",[^,]*$", "", lines)), 1 * (m != 0))
  }
  floats <- edge_lines(m, sprintf("%.18e", 0:4))
  expect_equal(read_quietly(put(floats)), read_quietly(put(edge_lines(m, 0:4))))
})

test_that("the nodes are the union over subjects, in one file or many", {
  first <- fixture_matrix(1, 1:5)
  first[5, ] <- first[, 5] <- 0
  second <- fixture_matrix(2, 1:5)
  folder <- tempfile()
  put(edge_lines(first, 1:5), "sub-2.edgelist", folder)
  put(edge_lines(second, 1:5), "sub-10.edgelist", folder)
  x <- read_quietly(folder)
  expect_equal(as.array(x)[, , "sub-2"], first)
  expect_equal(as.array(x)[, , "sub-10"], second)
  long <- c(
    edge_lines(second, 1:5, ",", "sub-10,"),
    edge_lines(first, 1:5, ",", "sub-2,")
  )
  expect_equal(read_quietly(put(long)), x)
  expect_equal(read_quietly(put(c("subject,from,to,weight", long))), x)
  last <- sub("^([^,]*),(.*)$", "\\2,\\1", long)
  expect_equal(read_quietly(put(c("from,to,weight,subject", last))), x)
  expect_reads_as(put(edge_lines(first, 1:5)), first, nodes = 1:5)
})

test_that("the directions of an edge list are mirrored or kept", {
  lines <- c("1 2 5", "3 1 6", "2 4 7", "4 3 8")
  expect_equal(c(as.matrix(read_quietly(put(lines)))), c(5, 6, 0, 0, 7, 8))
  m <- as.array(read_quietly(put(lines), directed = TRUE))[, , 1]
  expect_equal(c(m[3, 1], m[1, 3]), c(6, 0))
  expect_refusal(read_quietly(put(c(lines, "2 1 9"))), "not symmetric")
  expect_refusal(
    read_quietly(put(c(lines, "1 2 9"))), "line 5, repeats.*line 1"
  )
})

test_that("bad edge lists are refused before anything large is made", {
  lines <- edge_lines(fixture_matrix(), 0:4)
  for (node in c("4000000000", "1e300", "-1", "2.5")) {
    path <- put(c(lines, paste("1", node, "3")), "huge.edgelist")
    expect_refusal(read_quietly(path), "huge.edgelist.*line 11.*99999")
  }
  expect_refusal(read_quietly(put(c(lines, "3 4"))), "line 11 has 2")
  expect_refusal(read_quietly(put(paste(1:6000, 2:6001, 1))), "5000 nodes")
  several <- put(c("from,to,count,length", "1,2,3,4", "2,3,5,6"))
  expect_refusal(read_quietly(several), "count.*length.*`variable`")
  expect_equal(max(as.matrix(read_quietly(several, variable = "length"))), 6)
})

test_that("files that count from 0 and from 1 give a warning", {
  folder <- tempfile()
  put(edge_lines(fixture_matrix(), 0:4), "a.txt", folder)
  put(edge_lines(fixture_matrix(), 1:5), "b.txt", folder)
  expect_warning(read_quietly(folder), class = "acerl_warning_nodes")
})

test_that("the original mouse files equal the published array", {
  mice <- real_data("mice332.rds")$networks
  x <- read_quietly(real_data("mice-edgelists"))
  expect_equal(x, as_networks(mice[, , rownames(x)]))
})

test_that("a wide table's ids become subjects, and its names nodes", {
  for (count in c(3, 9, 10, 11)) {
    matrices <- lapply(seq_len(count), fixture_matrix, letters[1:5])
    names(matrices) <- sprintf("%03d", seq_len(count))
    x <- as_networks(matrices)
    table <- data.frame(id = rownames(x), as.matrix(x), check.names = FALSE)
    path <- tempfile(fileext = ".csv")
    write.csv(table[rev(seq_len(count)), ], path, row.names = FALSE)
    expect_equal(read_quietly(path), mark_sorted(x, rev(rownames(x))))
    write.csv(as.matrix(x), path)
    expect_equal(read_quietly(path), x)
    names(table) <- c("subject", paste0("e", 1:10))
    write.csv(table, path, row.names = FALSE)
    expect_equal(unname(as.matrix(read_quietly(path))), unname(as.matrix(x)))
    expect_equal(rownames(read_quietly(path)), rownames(x))
  }
  write.csv(cbind(table, e11 = 30), path, row.names = FALSE)
  expect_refusal(read_quietly(path), "11 columns")
  write.csv(table[c(1, 2, 1), ], path, row.names = FALSE)
  expect_refusal(read_quietly(path), "line 4, repeats")
  bare <- put(matrix_lines(as.matrix(x)[1:4, ]))
  expect_refusal(read_quietly(bare), "`format`")
  expect_equal(dim(read_quietly(bare, "wide")), c(4, 10))
})

test_that("a first row with spoilt numbers is not taken for a header", {
  rest <- c("a,c,0.25", "b,c,0.5", "c,d,1")
  for (spoilt in c("about 0.5", "#DIV/0!", "\uff10.\uff15")) {
    first <- paste0("a,b,", spoilt)
    expect_refusal(read_quietly(put(c(first, rest))), "line 1")
    for (header in c("from,to,weight", "one,other,fibres")) {
      expect_refusal(read_quietly(put(c(header, first, rest))), "line 2")
    }
  }
  lone <- put(c("from,to,weight", "x,y,none", rest))
  expect_refusal(read_quietly(lone), "line 2")
  clean <- read_quietly(put(c("one,other,fibres", "a,b,2", rest)))
  expect_equal(as.matrix(clean)[1, "a--b"], 2)
  wide <- c(
    "subject,a--b,a--c,b--c", "s1,#NUM!,#NUM!,#NUM!", "s2,1,2,3", "s3,4,5,6"
  )
  expect_refusal(read_quietly(put(wide)), "line 2")
})

test_that("a spoilt first weight does not make names of a row of counts", {
  for (spoilt in c("about 0", "#DIV/0!", "\uff10")) {
    path <- put(matrix_lines(replace(128 * fixture_matrix() * 10, 1, spoilt)))
    expect_refusal(read_quietly(path), "node numbers or weights")
  }
})

test_that("a row of totals is neither a node nor a subject", {
  m <- outer(1:6, 1:6)
  lines <- c(labelled_lines(m, nodes = letters[1:6]), "Total,1,2,3,4,5,6")
  expect_refusal(read_quietly(put(lines)), "7 rows and 6 columns")
  wide <- c("subject,a--b,a--c,b--c", "s1,1,2,3", "s2,4,5,6", "Total,5,7,9")
  expect_refusal(read_quietly(put(wide)), "line 4, is a summary")
  wide <- c(wide[1:3], "Mittel,2.5,3.5,4.5", "SD,2.1,2.1,2.1")
  expect_refusal(read_quietly(put(wide)), "line 4, is a summary")
  expect_refusal(read_quietly(put(wide[c(1, 4, 2, 3)])), "line 2, is a summary")
})

test_that("a row that is only named like a summary gives a warning", {
  set.seed(1)
  read <- function(names) {
    weights <- matrix(round(runif(10 * length(names)), 3), ncol = 10)
    header <- paste(c("subject", paste0("e", 1:10)), collapse = ",")
    read_quietly(put(c(header, paste0(names, ",", matrix_lines(weights)))))
  }
  for (ids in list(paste0("s", 1:12), month.name)) {
    for (line in c(2, 4, 13)) {
      for (name in c("Total", "mean", "Mean (n = 11)")) {
        expect_warning(
          x <- read(replace(ids, line - 1, name)), paste0("line\\s+", line),
          class = "acerl_warning_summary"
        )
        expect_equal(nrow(x), 12)
      }
    }
    # Either remedy leaves only names like the others.
    expect_silent(read(ids))
    expect_silent(read(ids[-3]))
  }
  expect_warning(read(c("s1", "s2", "{Gesamt}")), "{Gesamt}", fixed = TRUE)
  expect_silent(read(c("A7X", "QRS", "9BB", "Sumner", "K2K")))
})
