nodes <- fixture_nodes
named <- fixture_matrix(nodes = nodes)
series <- matrix(round(sin(1:40) * 64) / 64, 8, dimnames = list(NULL, nodes))
first_series <- function(...) suppressMessages(read_timeseries(...))[[1]]
pairs <- which(upper.tri(named), arr.ind = TRUE)

test_that("CIFTI-2 gives matrices and series with their parcels", {
  skip_if_not_installed("xml2")
  for (endian in c("little", "big")) {
    folder <- tempfile()
    put(cifti_bytes(named, nodes, FALSE, endian), "s1.pconn.nii", folder)
    put(cifti_bytes(series, nodes, TRUE, endian), "s1.ptseries.nii", folder)
    put(raw(400), "s1_T1w.nii", folder)
    expect_cohort(read_quietly(folder), "s1", nodes)
    expect_equal(first_series(folder), series)
  }
  dense <- cifti_bytes(named, nodes, type = "BRAIN_MODELS")
  expect_refusal(read_quietly(put(dense, "a.dconn.nii")), "cifti-parcellate")
  expect_refusal(read_quietly(put(raw(400), "a.nii")), "parcellated")
})

test_that("AFNI's blocks are chosen by name, and its series turned", {
  top <- c("# 5  # Number of network ROIs", "# 2  # Number of netcc matrices")
  labels <- c("# WITH_ROI_LABELS", paste0("  ", nodes, " ", collapse = "\t"))
  rest <- c(
    paste(11:15, collapse = " \t "), "# CC", matrix_lines(named, "\t "), "# FZ",
    matrix_lines(2 * named, "\t ")
  )
  path <- put(c(top, labels, rest), "a_000.netcc")
  expect_refusal(read_quietly(path), "\"CC\", \"FZ\".*`variable`")
  expect_reads_as(path, 2 * named, variable = "FZ")
  path <- put(c(top, rest), "a_000.grid")
  expect_reads_as(path, fixture_matrix(1, 11:15), variable = "CC")
  for (lost in c(1, 6)) {
    path <- put(head(c(top, rest), -lost), "a.netcc")
    expect_refusal(read_quietly(path, variable = "CC"), "truncated")
  }
  rows <- matrix_lines(matrix(sprintf("%.6e", t(series)), 5), "\t")
  expect_equal(first_series(put(rows, "a.netts")), unname(series))
  path <- put(paste(11:15, rows, sep = "\t"), "a.netts")
  expect_equal(first_series(path), `colnames<-`(series, 11:15))
})

test_that("a graph's weights come from the attribute that is meant", {
  skip_if_not_installed("igraph")
  skip_if_not_installed("xml2")
  graph <- igraph::make_graph(c(t(pairs)), directed = FALSE)
  expect_equal(c(as.matrix(as_networks(graph))), rep(1, 10))
  graph <- igraph::set_vertex_attr(graph, "label", value = LETTERS[1:5])
  graph <- igraph::set_edge_attr(graph, "FA", value = named[pairs])
  expected <- fixture_matrix(1, LETTERS[1:5])
  expect_equal(as.array(as_networks(graph))[, , 1], expected)
  graph <- igraph::set_edge_attr(graph, "fibres", value = 1:10)
  expect_refusal(as_networks(graph), "\"FA\", \"fibres\".*`variable`")
  expect_refusal(as_networks(graph, variable = "MD"), "no `variable` \"MD\"")
  expect_equal(c(as.matrix(as_networks(graph, variable = "fibres"))), 1:10)
  paths <- tempfile(fileext = c(".graphml", ".gml"))
  igraph::write_graph(graph, paths[1], "graphml")
  # igraph 2.3 cannot write GML without ids.
  igraph::write_graph(graph, paths[2], "gml", id = 0:4)
  for (path in paths) {
    expect_refusal(read_quietly(path), "\"FA\", \"fibres\".*`variable`")
    expect_reads_as(path, expected, variable = "FA")
    cut <- put(head(readLines(path), -9), basename(path))
    expect_refusal(read_quietly(cut), "truncated")
  }
  saveRDS(list(s1 = graph, s2 = graph), path <- tempfile())
  expect_reads_as(path, expected, variable = "FA")
})

test_that("GraphML may declare a key twice, and give it a default", {
  skip_if_not_installed("xml2")
  lines <- c(
    "<graphml xmlns='http://graphml.graphdrawing.org/xmlns'>",
    "<key id='a' for='edge' attr.name='weight'><default>7</default></key>",
    "<key id='b' for='edge' attr.name='weight'/>",
    "<graph edgedefault='directed'>", sprintf("<node id='%s'/>", letters[1:4]),
    "<edge source='a' target='b'><data key='a'>2</data></edge>",
    "<edge source='c' target='b'><data key='b'>0.5</data></edge>",
    "<edge source='a' target='d'/></graph></graphml>"
  )
  expected <- matrix(0, 4, 4, dimnames = list(letters[1:4], NULL))
  expected[cbind(c(1, 3, 1), c(2, 2, 4))] <- c(2, 0.5, 7)
  expect_reads_as(put(lines, "a.graphml"), expected, directed = TRUE)
  entity <- c("<!DOCTYPE graphml [<!ENTITY a 'b'>]>", lines)
  expect_refusal(read_quietly(put(entity, "a.graphml")), "entities")
})

test_that("GEXF is read", {
  skip_if_not_installed("xml2")
  lines <- c(
    "<gexf><graph defaultedgetype='undirected'><attributes class='edge'>",
    "<attribute id='0' title='FA'/></attributes><nodes>",
    sprintf("<node id='%d' label='%s'/>", 1:5, nodes), "</nodes><edges>",
    sprintf(
      "<edge source='%d' target='%d' weight='%s'><attvalues>
       <attvalue for='0' value='%s'/></attvalues></edge>",
      pairs[, 1], pairs[, 2], named[pairs], 2 * named[pairs]
    ),
    "</edges></graph></gexf>"
  )
  expect_reads_as(put(lines, "a.gexf"), named)
  expect_reads_as(put(lines, "a.gexf"), 2 * named, variable = "FA")
})

test_that("networkx's dictionaries are matched, and never evaluated", {
  edges <- function(form, sep = " ") {
    put(paste(pairs[, 1], pairs[, 2], sprintf(form, named[pairs]), sep = sep))
  }
  expected <- fixture_matrix(1, 1:5)
  expect_reads_as(edges("{'weight': %s}"), expected)
  expect_reads_as(edges("{'n': 3, 'weight': np.float64(%s)}", ","), expected)
  expect_reads_as(edges("{'tag': 'a, b', 'fa': %s}", "\t"), expected)
  expect_refusal(read_quietly(edges("{'n': 3, 'fa': %s}")), "`variable`")
  expect_reads_as(edges("{'n': 3, 'fa': %s}"), expected, variable = "fa")
  expect_refusal(read_quietly(edges("{'weight': stop('x') + %s}")), "line 1")
  expect_refusal(read_quietly(edges("{'weight': %s")), "line 1.*truncated")
  expect_reads_as(put(paste(pairs[, 1], pairs[, 2], "{}")), 1 * (expected > 0))
})

test_that("text is read from bzip2 of any level, and from xz", {
  for (open in list(bzfile, xzfile)) {
    connection <- open(path <- tempfile(), "w", compression = 1)
    writeLines(matrix_lines(named), connection)
    close(connection)
    expect_reads_as(path, unname(named))
    cut <- put(readBin(path, "raw", file.size(path) - 3))
    expect_refusal(read_quietly(cut), "truncated")
  }
})

test_that("the remedy for a format that is not read works", {
  skip_if_not_installed("Matrix")
  expect_refusal(read_quietly(put(as.raw(c(128, 4, 149)), "a")), "pickle")
  path <- tempfile()
  Matrix::writeMM(Matrix::Matrix(unname(named), sparse = TRUE), path)
  expect_refusal(read_quietly(path), "Matrix::readMM.*as_networks")
  expect_cohort(as_networks(Matrix::readMM(path)), NULL)
  save(named, file = path <- tempfile(fileext = ".RData"))
  expect_refusal(read_quietly(path), "load.*as_networks")
  expect_cohort(as_networks(get(load(path))), NULL, nodes)
  withr::local_dir(put_cohort("s1.csv"))
  utils::tar(path <- tempfile(fileext = ".tar.gz"), "s1.csv", "gzip")
  expect_refusal(read_quietly(path), "untar")
  utils::untar(path, exdir = folder <- tempfile())
  expect_cohort(read_quietly(folder), "s1")
})
