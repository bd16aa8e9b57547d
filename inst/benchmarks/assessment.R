# How the time of an assessment grows with the subjects, and how close the
# iterative ridge solver comes to the exact one.
#
#   Rscript inst/benchmarks/assessment.R

source(system.file("benchmarks", "common.R", package = "acerl"))
describe_machine()

set.seed(1)
sizes <- c(500, 5000)
cohorts <- lapply(sizes, simulate_networks, nodes = 116, rank = 10, noise = 4)
sparse <- function(x) acerl(x, 10, 150)
times <- median_seconds(lapply(cohorts, function(sim) {
  function() assess_outcome(sim$x, sim$y, sparse, splits = 3)
}))
report(
  "Three splits at 6,670 edges, with ridge",
  data.frame(subjects = sizes, seconds = times, ratio = times / times[1])
)

sim <- cohorts[[2]]
train <- 1:1000
auc <- vapply(c(exact = TRUE, iterative = FALSE), function(exact) {
  ridge <- function(x, y) acerl:::train_ridge(list(x), y, exact = exact)
  assess_outcome(sim$x, sim$y, ridge, list(train), references = FALSE)$auc
}, 0)
report(
  "Ridge on 1,000 subjects, tested on 4,000",
  data.frame(solver = names(auc), auc = auc)
)
