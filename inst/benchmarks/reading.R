# read_networks() against a bare loop of data.table::fread().
#
#   Rscript inst/benchmarks/reading.R

source(system.file("benchmarks", "common.R", package = "acerl"))
describe_machine()

nodes <- paste0("region_", 1:116)
correlations <- function() {
  stats::cor(matrix(stats::rnorm(150 * 116), 150, dimnames = list(NULL, nodes)))
}
write_matrix <- function(m, path, sep, named = FALSE) {
  table <- if (named) data.frame(Node = nodes, m) else as.data.frame(m)
  data.table::fwrite(table, path, sep = sep, col.names = named)
}
styles <- list(
  "15 digits, commas" = function(path) write_matrix(correlations(), path, ","),
  "6 digits, spaces" = function(path) {
    write_matrix(round(correlations(), 6), path, " ")
  },
  "6 digits, tabs, names" = function(path) {
    write_matrix(round(correlations(), 6), path, "\t", TRUE)
  },
  "small counts, commas" = function(path) {
    write_matrix(round(100 * abs(correlations())), path, ",")
  }
)

set.seed(1)
report("1,000 files of 116 x 116", do.call(rbind, Map(function(style, write) {
  folder <- withr::local_tempdir()
  paths <- file.path(folder, sprintf("sub-%04d.txt", 1:1000))
  for (path in paths) write(path)
  times <- median_seconds(list(
    acerl = function() suppressMessages(read_networks(folder)),
    fread = function() lapply(paths, data.table::fread)
  ))
  memory <- in_new_process(function(folder, paths) {
    # The first call loads the code.
    read_networks(paths[1:2])
    peak_bytes(x <- read_networks(folder)) / as.numeric(utils::object.size(x))
  }, folder, paths)
  data.frame(
    style = style, seconds = times[["acerl"]],
    of_fread = times[["acerl"]] / times[["fread"]], memory_of_result = memory
  )
}, names(styles), styles)))
