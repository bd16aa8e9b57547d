# What missing values and many subjects cost for each value of the data.
#
#   Rscript inst/benchmarks/products.R

source(system.file("benchmarks", "common.R", package = "acerl"))
describe_machine()

# A product with 10 columns each way, and a whole sparse fit, on about 20
# million values.
# `subjects` (integer).
# `gaps` (number): the share of values that are missing.
jobs_for <- function(subjects, gaps) {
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
  list(
    design = data.frame(subjects, edges = ncol(x), gaps, passes = fit()$passes),
    jobs = list(times = product(FALSE), cross = product(TRUE), fit = fit)
  )
}

cases <- Map(
  jobs_for,
  subjects = c(800, 800, 3000, 5000, 5000), gaps = c(0, 0.01, 0, 0, 0.01)
)
designs <- do.call(rbind, lapply(cases, `[[`, "design"))
times <- matrix(
  median_seconds(unlist(lapply(cases, `[[`, "jobs")), 15),
  nrow = length(cases), byrow = TRUE,
  dimnames = list(NULL, names(cases[[1]]$jobs))
)
report(
  "Nanoseconds a value",
  cbind(designs, 1e9 * times / (designs$subjects * designs$edges))
)
