plain <- fixture_matrix()
named <- fixture_matrix(nodes = fixture_nodes)

test_that("MRtrix triangles are mirrored, not halved", {
  upper <- plain * upper.tri(plain) + diag(7, 5)
  upper[2, 2] <- NaN
  for (sep in c(",", "\t", " ")) {
    for (m in list(upper, t(upper))) {
      lines <- gsub("NaN", "nan", matrix_lines(m, sep))
      expect_reads_as(put(c("# command_history: a b c", lines)), plain)
    }
  }
  expect_message(read_networks(put(matrix_lines(upper))), "upper\\s+triangle")
})

test_that("FSL matrices are asymmetric, and named by their folders", {
  counts <- plain * 128e6 + upper.tri(plain) * 1e6
  cells <- matrix(paste0(sprintf("%g", counts), "  "), 5)
  folder <- tempfile()
  for (subject in c("s10", "s2")) {
    put(
      matrix_lines(cells, ""), file.path(subject, "fdt_network_matrix"), folder
    )
    put("5000", file.path(subject, "waytotal"), folder)
  }
  expect_refusal(
    read_quietly(folder), "fdt_network_matrix.*symmetrize.*directed"
  )
  expect_reads_as(folder, counts, directed = TRUE)
  expect_reads_as(folder, (counts + t(counts)) / 2, symmetrize = "mean")
  expect_equal(rownames(read_quietly(folder, directed = TRUE)), c("s2", "s10"))
})

test_that("XCP-D keeps labels, and reports a missing parcel", {
  m <- named
  m[3, ] <- m[, 3] <- NA
  lines <- gsub("NA", "n/a", labelled_lines(m, "\t", "Node"))
  path <- put(lines, "sub-07_task-rest_stat-pearsoncorrelation_relmat.tsv")
  m[3, 3] <- 0
  expect_warning(expect_reads_as(path, m), "(?s)sub-07.*Thalamus", perl = TRUE)
})

test_that("names from pandas and R are not read as weights", {
  expect_reads_as(put(labelled_lines()), named)
  expect_reads_as(put(labelled_lines()[-1]), named)
  expect_reads_as(
    put(c(paste(fixture_nodes, collapse = ","), matrix_lines(plain))), named
  )
  for (nodes in list(0:4, 1:5, c(1001, 1002, 1007, 2001, 2002), letters[1:5])) {
    m <- fixture_matrix(nodes = nodes)
    for (corner in c("", "node")) {
      expect_reads_as(put(labelled_lines(m, ",", corner, nodes)), m)
    }
    header <- paste(nodes, collapse = ",")
    expect_reads_as(put(c(header, matrix_lines(m))), m)
    expect_reads_as(put(paste(nodes, matrix_lines(m), sep = ",")), m)
    for (write in list(write.table, write.csv, write.csv2)) {
      path <- tempfile()
      write(m, path)
      expect_reads_as(path, m)
    }
  }
  path <- tempfile()
  write.csv(plain, path)
  expect_reads_as(path, plain)
})

test_that("an empty diagonal or node is not taken for names or for nothing", {
  blank <- function(m) gsub("NA", "", matrix_lines(m))
  m <- plain
  diag(m) <- NA
  expect_reads_as(put(blank(m)), plain)
  expect_reads_as(put(blank(replace(m, lower.tri(m), NA))), plain)
  expect_reads_as(put(blank(replace(m, upper.tri(m), NA))), plain)
  expect_reads_as(put(labelled_lines(m, nodes = 0:4)), fixture_matrix(1, 0:4))
  m[2, ] <- m[, 2] <- NA
  path <- put(blank(m))
  diag(m) <- 0
  expect_warning(expect_reads_as(path, m), class = "acerl_warning_missing")
})

test_that("a region may be called NA, or have a number's spelling", {
  for (nodes in list(c("NA", "b", "c", "d", "e"), sprintf("%03d", 1:5))) {
    expect_reads_as(
      put(labelled_lines(nodes = nodes)), fixture_matrix(1, nodes)
    )
  }
})

test_that("NumPy's savetxt and DSI Studio's text are read", {
  expect_reads_as(
    put(matrix_lines(matrix(sprintf("%.18e", plain), 5), " ")), plain
  )
  expect_reads_as(put(paste0(matrix_lines(plain, "\t"), "\t")), plain)
  connectogram <- c(
    paste(c("data", "data", 11:15), collapse = "\t"),
    paste(c("data", "data", fixture_nodes), collapse = "\t"),
    paste(11:15, labelled_lines(sep = "\t")[-1], sep = "\t")
  )
  expect_reads_as(put(connectogram), named)
  expect_reads_as(put(paste0(connectogram, "\t")), named)
})

test_that("other ordinary ways of saving give the same networks", {
  lines <- labelled_lines()
  german <- chartr(".", ",", labelled_lines(sep = ";"))
  quoted <- paste0("\"", gsub(";", "\",\"", german), "\"")
  paths <- c(
    put(lines, prefix = c(239, 187, 191)),
    put(lines, encoding = "UTF-16LE", prefix = c(255, 254), eol = "\r\n"),
    put(lines, encoding = "UTF-16BE", prefix = c(254, 255)),
    put(lines, encoding = "UTF-16LE"),
    put(lines, encoding = "Windows-1252"),
    put(lines, eol = "\r"), put(lines, eol = "\r\n"),
    put(lines, eol = "\r\r\n"),
    put(charToRaw(enc2utf8(paste(lines, collapse = "\n")))),
    put(lines, "SUB-01.CSV"), put(german), put(quoted), put(c("sep=;", german)),
    put(chartr(";", "\t", german)), put(gsub(",", ", ", lines)),
    put(labelled_lines(sep = "|")),
    put(c("Connectivity, at rest", "", lines)),
    put(c("Connectivity,,,,,", ",,,,,", lines, ",,,,,")),
    put(c("", lines[1:3], "", ",,,,,", lines[4:6], "", " ")),
    put(paste0(lines, ",,")), put(paste0(",", lines))
  )
  for (path in paths) expect_reads_as(path, named)
  expect_reads_as(put(chartr(".", ",", matrix_lines(plain, " "))), plain)
  expect_reads_as(put(c("Subject 1", matrix_lines(plain))), plain)
  expect_reads_as(put(c(matrix_lines(plain), ",,,,")), plain)
  expect_reads_as(put(gsub("-", "\u2212", matrix_lines(-plain))), -plain)
})

test_that("gzipped text is read, and refused if it is cut", {
  path <- tempfile(fileext = ".csv.GZ")
  connection <- gzfile(path, "w")
  writeLines(matrix_lines(plain), connection)
  close(connection)
  expect_reads_as(path, plain)
  cut <- put(readBin(path, "raw", file.size(path) - 12), "cut.csv.gz")
  expect_refusal(read_quietly(cut), "cut.csv.gz.*truncated")
})

test_that("what could be read in two ways names the argument that settles it", {
  counts <- plain * 128 * 101
  cells <- format(counts, big.mark = ",", trim = TRUE)
  path <- put(matrix_lines(cells, "\t"))
  expect_refusal(read_quietly(path), "line 2.*`dec`", "acerl_error_ambiguous")
  expect_reads_as(path, counts, dec = ".")
  expect_reads_as(path, counts / 1000, dec = ",")
  points <- put(chartr(",", ".", matrix_lines(cells, ";")))
  expect_refusal(read_quietly(points), "`dec`")
  expect_reads_as(points, counts, dec = ",")

  three <- put(c("0 1 5", "0 2 7", "1 2 4"))
  expect_refusal(read_quietly(three), "`format`")
  expect_equal(c(as.matrix(read_quietly(three, "edgelist"))), c(5, 7, 4))

  m <- plain * 128
  diag(m) <- NA
  corner <- put(gsub("NA", "", matrix_lines(m * 3)))
  expect_refusal(read_quietly(corner), "`header`")
  expect_reads_as(corner, plain * 384, header = FALSE)
})

test_that("damaged files are refused by name and line", {
  lines <- matrix_lines(plain)
  refused <- function(content, pattern) {
    expect_refusal(
      read_quietly(put(content, "{bad}.csv")),
      paste0("[{]bad[}].csv.*", pattern)
    )
  }
  for (line in 1:5) {
    refused(replace(lines, line, "1,2,3"), paste("line", line, "has 3"))
    refused(replace(lines, line, "1,2,3,4"), paste("line", line, "has 4"))
    refused(replace(lines, line, "1,2,3,4,5,6"), paste("line", line, "has 6"))
    refused(
      replace(lines, line, "1,2,{x},4,5"), paste0("line ", line, ".*[{]x[}]")
    )
  }
  refused(lines[1:4], "truncated")
  refused(labelled_lines()[1:5], "truncated")
  refused(labelled_lines(nodes = 0:4)[1:5], "not square")
  refused(raw(), "empty")
  refused(c("", " ", "# nothing"), "empty")
  refused(labelled_lines()[1], "")
  refused(as.raw(c(1:255, 0, 255:1)), "binary")
  refused(as.raw(rep(c(200, 3, 77), 50)), "binary")
  expect_refusal(read_quietly(put(replace(lines, 1, "0,Inf,1,1,1"))), "Inf")
})

test_that("the diagonal and printed rounding are not asymmetry", {
  m <- round(plain, 3)
  m[1, 2] <- m[1, 2] + 0.001
  diag(m) <- c(Inf, NaN, 1, 0, -Inf)
  expect_equal(
    c(as.matrix(read_quietly(put(matrix_lines(m))))), plain[upper.tri(plain)],
    tolerance = 0.01
  )
})

test_that("text that is not Western is not guessed to be Windows-1252", {
  nodes <- c("\u043a\u043e\u0440\u0430", letters[1:4])
  path <- put(labelled_lines(nodes = nodes), encoding = "CP1251")
  expect_refusal(read_quietly(path), "line 1 is not UTF-8.*`encoding`")
  expect_reads_as(path, fixture_matrix(nodes = nodes), encoding = "CP1251")
  stray <- c(readBin(put(labelled_lines()), "raw", 1e4), as.raw(c(35, 233)))
  expect_refusal(read_quietly(put(stray)), "line 7 is not UTF-8")
})
