# Which measure of connectivity predicts best, on the cohorts with time series.

source(system.file("benchmarks", "cohorts.R", package = "acerl"))
describe_machine()

# One row for each measure of connectivity.
# `name`, `y`, `measure`, `learner` (strings): the cohort, and the others as in
#   `assess_outcome()`.
# `rank`, `sparsity` (integers).
compare <- function(name, y, measure, learner, rank, sparsity) {
  correlation <- cohort(name)
  if (is.null(correlation)) {
    return(NULL)
  }
  information <- cohort(name, "mutual_information")
  networks <- list(
    "squared mutual information" =
      as_networks(information, transform = "square"),
    "mutual information" = information,
    "correlation" = correlation,
    "Fisher z" = as_networks(correlation, transform = "fisher_z"),
    "partial correlation" = cohort(name, "partial"),
    "tangent" = correlation
  )
  methods <- c(
    sparse_methods(rank, sparsity)[c("guided", "unguided")],
    all_edges = function(x) acerl(x, rank)
  )
  do.call(rbind, lapply(names(networks), function(connectivity) {
    found <- assess(networks[[connectivity]], y, methods,
      learner = learner, prepare = if (connectivity == "tangent") to_tangent
    )
    data.frame(cohort = name, connectivity, result_row(found, measure))
  }))
}

report("Age (r) and sex (AUC) over 50 splits: mean (standard error)", rbind(
  compare("lifespan20", "age", "correlation", "linear", 5, 30),
  compare("rpn122", "sex", "auc", "svm", 10, 150)
))
