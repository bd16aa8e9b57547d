# How well a few edges predict real outcomes, and what confounds contribute.

source(system.file("benchmarks", "cohorts.R", package = "acerl"))
describe_machine()

# One row of the comparison of methods.
# `name`, `y`, `measure`, `learner` (strings): the cohort, and the others as in
#   `assess_outcome()`.
# `rank`, `sparsity` (integers), `prepare` (function or `NULL`).
# `...`: arguments of `cohort()`.
compare <- function(name, y, measure, learner, rank, sparsity, prepare = NULL,
                    ...) {
  x <- cohort(name, ...)
  if (is.null(x)) {
    return(NULL)
  }
  methods <- sparse_methods(rank, sparsity)
  found <- assess(x, y, methods, learner = learner, prepare = prepare)
  # One shuffle can resemble the outcome by chance, so each split has its own.
  null <- attr(assess(x, y, methods["guided"],
    learner = learner, prepare = prepare, splits = 1, permutations = 50,
    references = FALSE
  ), "null")[[measure]]
  lead <- summary(found, measure, against = "cpm")[1, ]
  data.frame(
    cohort = name, y, measure, learner, result_row(found, measure),
    shuffled = with_error(mean(null), sd(null) / sqrt(50)),
    guided_less_cpm = with_error(lead$difference, lead$difference_se)
  )
}

options(width = 160)
report("Methods over 50 splits: mean (standard error)", rbind(
  compare("lifespan20", "age", "correlation", "linear", 5, 30, to_tangent),
  compare("rpn122", "sex", "auc", "svm", 10, 150, to_tangent),
  compare("rpn122", "sex", "auc", "logistic", 10, 150, to_tangent),
  compare("mice332", "label", "error", "svm", 5, 150, transform = "log1p"),
  compare("hcp68", "sex", "error", "svm", 10, 150)
))

# Ridge on rpn122, after some steps.
# `steps` (string): their name.
# `prepare` (function or `NULL`).
# `...`: arguments of `cohort()`.
confounds <- function(steps, prepare, ...) {
  x <- cohort("rpn122", ...)
  if (is.null(x)) {
    return(NULL)
  }
  ridge <- function(x, y, measure) {
    result_row(assess(x, y, list(), prepare = prepare), measure)$ridge
  }
  data.frame(
    steps,
    pain_r = ridge(x[!is.na(subject_data(x)$pain), ], "pain", "correlation"),
    sex_auc = ridge(x, "sex", "auc")
  )
}

adjusted <- function(x) adjust_for(x, c("site", "motion"))
harmonized <- function(x) harmonize(x, "site")
report("Ridge on rpn122, over 50 splits", rbind(
  confounds("Fisher z", NULL, transform = "fisher_z"),
  confounds("Fisher z, adjusted", adjusted, transform = "fisher_z"),
  confounds("Fisher z, harmonized", harmonized, transform = "fisher_z"),
  confounds("tangent", to_tangent),
  confounds("tangent, adjusted", function(x) adjusted(to_tangent(x)))
))
