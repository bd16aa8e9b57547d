# What missing values and many subjects cost for each value of the data.
#
#   Rscript inst/benchmarks/products.R

source(system.file("benchmarks", "common.R", package = "acerl"))
describe_machine()

#' Nanoseconds a value for a product with 10 columns each way, and for a whole
#' sparse fit, on about 20 million values
#' @param subjects Integer.
#' @param gaps Number: the share of values that are missing.
cost_a_value <- function(subjects, gaps) {
  set.seed(1)
  nodes <- round(sqrt(4e7 / subjects))
  x <- as.matrix(simulate_networks(subjects, nodes, 10, 4)$x)
  x[sample(length(x), gaps * length(x))] <- NA
  view <- acerl:::prepare_training(x, "mean")$view
  product <- function(transposed) {
    b <- matrix(1, if (transposed) nrow(x) else ncol(x), 10)
    function() acerl:::run_core(acerl:::cpp_product, view, b, transposed)
  }
  fit <- function() acerl(x, 10, 150, missing = "mean")
  times <- 1e9 / length(x) * median_seconds(list(
    times = product(FALSE), cross = product(TRUE), fit = fit
  ))
  data.frame(
    subjects, edges = ncol(x), gaps, t(times[c("times", "cross")]),
    fit = times[["fit"]], passes = fit()$passes
  )
}

report("Nanoseconds a value", do.call(rbind, Map(
  cost_a_value,
  subjects = c(800, 800, 3000, 5000, 5000), gaps = c(0, 0.01, 0, 0, 0.01)
)))
