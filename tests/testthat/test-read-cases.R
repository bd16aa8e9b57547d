# The layouts of public pipelines and studies. Edge
# i--j of subject s is s / 10 + (10 i + j) / 1000.

expect_case <- function(case, subjects, ..., files = ".", scale = 1,
                        numbers = seq_along(subjects), labels = NULL) {
  withr::local_dir(field_case(case))
  x <- read_quietly(files, ...)
  if (is.character(subjects)) expect_equal(rownames(x), subjects)
  if (!is.null(labels)) expect_setequal(node_data(x)$node, labels)
  found <- as.array(if (is.null(labels)) x else as_networks(x, nodes = labels))
  cells <- outer(1:5, 1:5, function(i, j) 10 * pmin(i, j) + pmax(i, j)) / 1000
  expected <- outer(c(cells), numbers / 10, "+") * c(1 - diag(5)) * scale
  expect_equal(c(found), c(expected), tolerance = 1e-6, label = case)
}

two <- c("sub-01", "sub-02")
five <- LETTERS[1:5]

test_that("the cases of networks give their right results", {
  for (package in c("hdf5r", "xml2", "igraph")) skip_if_not_installed(package)
  for (case in c(
    "afni-netcc", "cifti-pconn", "mat-struct", "networkx-edgelist",
    "pheno-beside", "xcpd-tree"
  )) {
    expect_case(case, two, labels = five)
  }
  for (case in c("gexf", "graphml", "mat-struct-measures")) {
    expect_refusal(read_quietly(field_case(case)), "FA_mean")
    expect_case(case, two, variable = "FA_mean")
  }
  for (case in c("bzip2-level", "npz-named")) expect_case(case, two)
  for (case in c("hcp-netmats", "mat-4d", "mat-v73")) expect_case(case, 1:3)
  expect_case("brainnet-folder", c("p01", "p02"), labels = five)
  expect_case("edgelist-label-case", two,
    labels = c("Insula L", "Amygdala", "Putamen", "Cuneus", "Thalamus")
  )
  expect_case("giga-h5", two, variable = "connectome")
  expect_case("group-folders", 1:4)
  expect_case("long-sessions", 1:4, numbers = c(1, 3, 2, 4))
  expect_case("mat-ids", c("p30", "p10", "p20"), labels = five)
  expect_case("mat-int64", two, scale = 1e11)
  expect_case("nilearn-diagonal", 1:3, format = "wide")
  expect_case("qsirecon-mat", two,
    variable = "atlas_toy_radius2_count_connectivity", scale = 1000,
    labels = five
  )
  expect_case("ukb-vectors", 1:2)
  expect_case("wide-covariates", c("p1", "p2", "p3"), labels = five)
  expect_refusal(read_quietly(field_case("gpickle")), "Python pickle")
  error <- expect_error(
    read_quietly(field_case("dpabi-folder"), pattern = "ROICorrelation.*mat"),
    class = "acerl_error_file"
  )
  patterns <- offered_values(error, "pattern")
  expect_case("dpabi-folder", 1:2, pattern = patterns[2])
  expect_equal(
    subject_data(read_quietly(field_case("bids-sessions")))$group,
    c("a", "a", "b", "b", "a", "a", "b")
  )
})

test_that("the cases of series give their right results", {
  read <- function(case, ...) {
    suppressMessages(read_timeseries(field_case(case), ...))
  }
  found <- list(
    read("afni-netts"), read("series-transposed", transpose = TRUE),
    read("mat-stack-series"), read("xcpd-tree")
  )
  expect_equal(lengths(found), c(2, 2, 3, 2))
  for (series in found) {
    expect_equal(unname(series[[1]][1, ]), c(1.15, 1.45, 1.95, 2.65, 1.85))
  }
  expect_warning(read("series-transposed"), "transposed")
  expect_warning(gaps <- read("series-error-cell"), "line\\s+5")
  expect_equal(which(is.na(gaps[[1]])), c(4, 6))
  expect_refusal(read("series-given-matrices"), "read_networks")
})

test_that("layouts that no list of words knows are read by their contents", {
  for (package in c("hdf5r", "xml2", "igraph")) skip_if_not_installed(package)
  expect_case("edgelist-eid", c("7001", "7002"), files = "study.csv")
  expect_case("graphml-unnamed-key", two, labels = five)
  expect_case("mne-netcdf", two, labels = five)
  expect_case("hash-id", c("#2", "m1", "m3"), numbers = c(2, 1, 3))
  expect_refusal(read_quietly(field_case("fieldtrip-bands")), "/6.*/10.*/20")
  expect_case("fieldtrip-bands", c("sub01", "sub02"), variable = "10")
  expect_warning(expect_case("folder-words", 1:4), "different subjects")
  read <- function(case, ...) read_quietly(field_case(case), ...)
  expect_equal(node_data(read("mne-netcdf-square"))$node, LETTERS[1:6])
  gml <- read("gml-networkx")
  expect_equal(as.array(gml)["D", "E", 1], 5e-05)
  expect_equal(node_data(gml)$node[1], "G&S")
  expect_equal(subject_data(read("hdf5-enum"))$group, c("HC", "MCI", "AD"))
  states <- subject_data(read("bids-sessions-tsv"))$state
  expect_equal(states, c("a", "b", "a", "b"))
  expect_refusal(read("hdf5-virtual"), "other files")
  expect_refusal(read("micapipe-gifti"), "GIFTI.*reader")
  expect_refusal(read("labels-as-networks"), "read_timeseries")
  expect_refusal(read("antisymmetric-mean", symmetrize = "mean"), "antisymm")
  expect_gt(min(as.matrix(read("antisymmetric-mean", symmetrize = "max"))), 0)
  zip <- file.path(field_case("zip-checksum"), "study.zip")
  expect_refusal(read_quietly(zip), "sub-02.csv.*checksum")
  said <- tryCatch(read("pattern-advice"), condition = identity)
  patterns <- offered_values(said, "pattern")
  expect_length(patterns, 2)
  for (pattern in patterns) {
    expect_equal(nrow(read("pattern-advice", pattern = pattern)), 8)
  }
})

test_that("tables of the field are matched by their values", {
  described <- function(case, table, give = `subject_data<-`) {
    withr::local_dir(field_case(case))
    suppressMessages(give(read_networks("nets"), value = table))
  }
  group <- function(...) subject_data(described(...))$group
  expect_equal(group("ids-later-column", "pheno.csv"), c("a", "b", "a", "b"))
  expect_equal(group("nda-ids", "pheno.csv"), c("a", "b", "a", "b"))
  expect_equal(group("redcap-events", "export.csv"), c("a", "b", "a", "b"))
  ukb <- described("ukb-instances", "pheno.csv")
  expect_equal(subject_data(ukb)$group, c("a", "a", "b", "a"))
  expect_equal(people_of(ukb), c(1, 1, 2, 3))
  nda <- file.path(field_case("nda-description-row"), "toy01.txt")
  for (table in list(nda, read.delim(nda))) {
    ages <- subject_data(described("nda-description-row", table))$interview_age
    expect_equal(ages, 111:114)
  }
  nodes <- function(...) node_data(described(..., give = `node_data<-`))$node
  expect_equal(nodes("roi-label-and-name", "centroids.csv"), five)
  expect_warning(
    expect_equal(nodes("background-shift", "atlas_dseg.tsv"), five),
    "background"
  )
  x <- read_quietly(field_case("age-89-plus"))
  expect_warning(test_edges(x, "group", "age", 0), "89+", fixed = TRUE)
})

test_that("coordinates are found by their names, and an index is not one", {
  withr::local_dir(field_case("coordinates-names"))
  layout <- layout_of(read_quietly("study.csv"))
  expected <- unname(as.matrix(read.csv("capitals.csv")[-1]))
  for (file in c("dotted.csv", "upper.csv", "ras.csv", "capitals.csv")) {
    expect_equal(node_places(layout, read.csv(file)[5:1, 4:1], 3), expected)
  }
  unnamed <- data.frame(number = 1:5, u = expected[, 1], v = expected[, 2])
  expect_equal(node_places(layout, unnamed, 2), expected[, 1:2])
})

test_that("series that lose their edges are named", {
  read <- function(case) suppressMessages(read_timeseries(field_case(case)))
  noise <- read("partial-all-zero")
  expect_warning(connectivity(noise, "partial"), "shrinkage.*sub-02")
  expect_silent(connectivity(noise, "partial", shrinkage = 0.2))
  series <- read("series-absent-region")
  for (order in list(1:2, 2:1)) {
    expect_warning(x <- connectivity(series[order]), "sub-02.*region .C")
    found <- as.array(x)[, , "sub-02"]
    expect_true(all(is.na(found["C", -3])))
    expect_equal(found[-3, -3] + diag(4), cor(series[["sub-02"]]))
  }
})

test_that("the user's own column of a listing is the one that counts", {
  files <- suppressMessages(list_networks(field_case("bids-sessions")))
  files$group <- "corrected"
  said <- capture_messages(x <- read_networks(files))
  expect_match(said, "group.1", all = FALSE)
  expect_equal(unique(subject_data(x)$group), "corrected")
  expect_setequal(subject_data(x)$group.1, c("a", "b"))
})

test_that("ids, counts and scans in names and cells are told apart", {
  expect_case("zip-member-size", two, files = "study.zip")
  expect_case("zip-backslash", two, files = "study.zip")
  expect_case("wide-id-type", c("1.10", "1.20", "2.10"), files = "study.csv")

  scans <- expect_silent(read_quietly(field_case("count-in-name")))
  ids <- sprintf("sub-0%d_ses-%d", rep(1:5, each = 2), 1:2)
  expect_equal(rownames(scans), ids)
  expect_equal(unname(as.matrix(scans)[1:2, 1]), c(112, 212))

  gretna <- field_case("gretna-r-and-z")
  warning <- expect_warning(read_quietly(gretna), "same id")
  patterns <- offered_values(warning, "pattern")
  expect_case("gretna-r-and-z", c("rN0001", "rN0002"), pattern = patterns[1])

  stacks <- field_case("mat-cell-of-stacks")
  expect_refusal(read_quietly(stacks), "5 x 5 x 2.*subjects_first = FALSE")
  expect_case("mat-cell-of-stacks", 1:4, subjects_first = FALSE)
})

test_that("the advised ways to choose among kinds of file work", {
  folder <- field_case("gretna-r-and-z")
  files <- suppressWarnings(list_networks(folder))
  x <- expect_silent(read_quietly(subset(files, kind %in% c(kind[1], NA))))
  expect_equal(rownames(x), c("rN0001", "rN0002"))
  all <- suppressWarnings(read_quietly(with(files, path[!use %in% FALSE])))
  expect_equal(nrow(all), 4)
})
