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
