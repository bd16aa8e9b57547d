# The real cohorts as networks with their subject tables, and the methods that
# are compared on them.

source(system.file("benchmarks", "common.R", package = "acerl"))

# A cohort as networks, or `NULL` without its file.
# `name` (string).
# `...`: arguments of `connectivity()` for time series, or else of
#   `as_networks()`.
cohort <- function(name, ...) {
  study <- real_study(name)
  if (is.null(study)) {
    return(NULL)
  }
  if (is.null(study$series)) {
    # `edges` holds thousandths.
    x <- as_networks(
      if (is.null(study$edges)) study$networks else study$edges / 1000, ...
    )
    subject_data(x) <- study$subjects
    if (!is.null(study$regions)) node_data(x) <- study$regions
    return(x)
  }
  # A region that is constant in a subject has no correlations.
  whole <- vapply(study$series, function(a) all(apply(a, 2, sd) > 0), NA)
  x <- connectivity(study$series[whole], ...)
  subject_data(x) <- study$subjects[whole, ]
  x
}

# Connectome-based predictive modelling, as a fit.
#
# Its one score is the signed sum of the edges that are most correlated with
# the outcome. Beyond two classes, each class has a sum of its own against the
# rest, and an equal share of the edges.
# `x` (networks), `y` (factor or numeric).
# `sparsity` (integer): the number of edges.
cpm <- function(x, y, sparsity) {
  targets <- if (nlevels(y) > 2) model.matrix(~ y - 1) else cbind(as.numeric(y))
  # Constant edges have no correlation, and are not chosen.
  correlation <- suppressWarnings(cor(as.matrix(x), targets))
  sum_of <- rep_len(seq_len(ncol(targets)), sparsity)
  edges <- integer()
  for (k in sum_of) {
    edges <- c(edges, which.max(replace(abs(correlation[, k]), edges, NA)))
  }
  signs <- matrix(0, ncol(x), ncol(targets))
  signs[cbind(edges, sum_of)] <- sign(correlation[cbind(edges, sum_of)])
  # A fit with these signs as its loadings gives CPM the splits, the steps and
  # the learner of the other methods.
  fit <- sparse_pca(x[, sort(edges)], ncol(targets))
  fit$loadings <- signs[sort(edges), , drop = FALSE]
  fit
}

# The sparse methods for `assess_outcome()`.
# `rank`, `sparsity` (integers).
sparse_methods <- function(rank, sparsity) {
  list(
    guided = function(x, y) acerl(x, rank, sparsity, guide = y),
    unguided = function(x) acerl(x, rank, sparsity),
    cpm = function(x, y) cpm(x, y, sparsity)
  )
}

# An assessment over the same 50 splits, whatever the methods.
# `...`: arguments of `assess_outcome()`.
# `splits` (integer).
assess <- function(..., splits = 50) {
  set.seed(1)
  assess_outcome(..., splits = splits)
}

# Each method's mean and corrected standard error, as one row.
# `found` (an assessment), `measure` (string).
result_row <- function(found, measure) {
  means <- summary(found, measure)
  means <- means[!means$method %in% c("mean", "majority"), ]
  cells <- with_error(means$mean, means$se)
  as.data.frame(as.list(setNames(cells, means$method)))
}

# `mean`, `se` (numeric).
with_error <- function(mean, se) sprintf("%.3f (%.3f)", mean, se)
