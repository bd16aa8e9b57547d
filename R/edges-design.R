# The design of test_edges(): its linear model, and what it holds independent.

# If a larger share of the groups hold every level, the test is within them.
within_share <- 0.75
# It is also if a group's members share a value so seldom that chance would give
# that less often than this.
within_level <- 0.01

# The model of every edge.
# `covariates`: numeric matrix; its columns need not be independent.
# `groups` (integer from 1): one a subject.
# `kind`: string from `design_kind()`.
# `equal` (flag): are the variances taken as equal?
# Returns a list: its `kind`; orthonormal bases of the `nuisance` and of the
# `outcome`, and the `size` of the latter; the `centres`, within which the means
# are taken out; and its `df`, and the outcome `inflated` for CR2.
test_design <- function(y, covariates, groups, kind, equal) {
  centres <- if (kind == "within") groups else rep(1L, length(y))
  design <- c(
    model_bases(y, covariates, centres),
    list(kind = kind, groups = groups, centres = centres, equal = equal)
  )
  if (equal) {
    return(design)
  }
  corrected <- corrected_sandwich(design)
  if (is.null(corrected)) {
    return(without_variance(design))
  }
  design[c("inflated", "df")] <- corrected
  design
}

# The design: "independent" subjects; an outcome "between" or "within" the
# groups; or a "mixed" one. `within` is a flag, or NULL to let the data say.
design_kind <- function(y, groups, within = NULL) {
  varying <- groups %in% which(!is_constant_within(y, groups))
  comparable <- any(varying) && all(outcome_strata(y) %in% y[varying])
  if (isTRUE(within) && !comparable) {
    fail("groups", c(
      "{.code within = TRUE} needs {.arg y} to vary within people or
       {.arg groups}, and each of its classes to occur in one where it does.",
      i = "Say which scans are of one person with {.arg groups}."
    ))
  }
  if (!anyDuplicated(groups)) {
    return("independent")
  }
  if (!any(varying)) {
    return("between")
  }
  if (within %||% (comparable && is_occasion(y, groups))) "within" else "mixed"
}

# Is the outcome like a visit or a condition, which each group goes through?
#
# Dropouts make groups incomplete, but do not make them repeat a visit. So the
# members of a group share a value less often than two subjects drawn at random,
# where relatives share a trait at least as often.
is_occasion <- function(y, groups) {
  codes <- match(y, y)
  cells <- paste(groups, codes)
  sizes <- tabulate(groups)
  held <- tabulate(groups[!duplicated(cells)])
  # Single scans say nothing, unless they are most of the study.
  judged <- sizes > 1 | mean(sizes > 1) < 0.5
  complete <- mean(held[judged] == length(unique(y))) > within_share
  tied_pairs <- function(labels) sum(choose(tabulate(match(labels, labels)), 2))
  chance <- tied_pairs(codes) / choose(length(y), 2)
  complete ||
    stats::pbinom(tied_pairs(cells), tied_pairs(groups), chance) < within_level
}

unit_means <- function(values, groups) {
  unname(rowsum(values, groups)) / tabulate(groups)
}

# `centres` (integer from 1): the rows that share a mean.
centre_rows <- function(values, centres) {
  values - unit_means(values, centres)[centres, , drop = FALSE]
}

# The bases of a model, its `size` and its `df`.
# `merge`: function that turns the subjects into the model's rows.
model_bases <- function(y, covariates, centres, merge = identity) {
  tested <- outcome_kind(y)$contrasts(y)
  columns <- scale(cbind(covariates, tested), scale = FALSE)
  lengths <- sqrt(colSums(columns^2))
  columns <- centre_rows(merge(columns), centres)
  # A covariate that the groups absorb leaves rounding, which qr() would keep.
  columns[, sqrt(colSums(columns^2)) <= 1e-9 * lengths] <- 0
  if (max(centres) == 1) columns <- cbind(1, columns)
  factored <- qr(columns)
  width <- NCOL(tested)
  own <- match(seq(to = ncol(columns), length.out = width), factored$pivot)
  df <- nrow(columns) - (max(centres) > 1) * max(centres) - factored$rank
  if (df < 1) {
    fail("subjects", "Too few subjects or {.arg groups}: {.arg y} and the
      {.arg covariates} need more than {nrow(columns)}.")
  }
  if (any(own > factored$rank)) {
    fail("outcome", c(
      "The {.arg covariates} determine {.arg y}, or a contrast of its classes,
       so its effect cannot be told from theirs.",
      i = "Leave out the covariate that does, or keep the subjects in whom the
           two differ."
    ))
  }
  sizes <- diag(qr.R(factored))[own]
  basis <- qr.Q(factored)[, seq_len(factored$rank), drop = FALSE]
  list(
    nuisance = basis[, -own, drop = FALSE],
    outcome = sweep(basis[, own, drop = FALSE], 2, sign(sizes), "*"),
    df = df, size = abs(sizes[1])
  )
}

# The CR2 `weights` of the residuals, and the `df` of the test.
#
# A group's weights are (I - H)^(-1/2) times its rows of the outcome, where H
# is its block of the hat matrix. The degrees of freedom match the variance of
# the sandwich under equal noise (Pustejovsky and Tipton 2018).
# Returns a list, or `NULL` if a contrast rests on one subject or group.
corrected_sandwich <- function(design) {
  basis <- cbind(design$outcome, design$nuisance)
  groups <- design$groups
  inflate <- function(h) ifelse(h < 1 - 1e-9, 1 / sqrt(abs(1 - h)), 0)
  weights <- design$outcome * inflate(rowSums(basis^2))
  for (rows in split(seq_along(groups), groups)[tabulate(groups) > 1]) {
    axes <- svd(basis[rows, , drop = FALSE], nv = 0)
    own <- design$outcome[rows, , drop = FALSE]
    weights[rows, ] <- own +
      axes$u %*% ((inflate(axes$d^2) - 1) * crossprod(axes$u, own))
  }
  width <- ncol(weights)
  fitted <- lapply(seq_len(width), function(s) {
    rowsum(basis * weights[, s], groups)
  })
  # The covariance of two groups' scores is -fitted fitted', plus `own` for one.
  shared <- function(s, t) rowSums(fitted[[s]] * fitted[[t]])
  own <- function(s, t) rowsum(weights[, s] * weights[, t], groups)[, 1]
  paired <- function(s, t, u, v) {
    sum((own(s, t) - shared(s, t)) * (own(u, v) - shared(u, v))) -
      sum(shared(s, t) * shared(u, v)) + sum(
        crossprod(fitted[[s]], fitted[[u]]) *
          crossprod(fitted[[t]], fitted[[v]])
      )
  }
  cells <- expand.grid(s = seq_len(width), t = seq_len(width))
  means <- vapply(seq_len(width), function(s) sum(own(s, s) - shared(s, s)), 0)
  variance <- sum(mapply(function(s, t) {
    paired(s, t, t, s) + paired(s, s, t, t)
  }, cells$s, cells$t))
  df <- width * (width + 1) / variance - width + 1
  if (all(means > 1 - 1e-6) && df > 0) list(weights = weights, df = df)
}

# A design in which some class or contrast has no variance of its own.
without_variance <- function(design) {
  if (design$kind != "independent") {
    fail("groups", c(
      "A class or contrast of {.arg y} rests on too few of the {.arg groups} to
       be told from the differences between groups.",
      i = "Each class needs at least two groups, and usually more."
    ))
  }
  caution("outcome", c(
    "A class or contrast of {.arg y} rests on too few subjects to have a
     variance of its own, so the variances are taken as equal.",
    i = "Any edge on which such a subject is an outlier gets a small {.field p}
         and {.field p_fdr}. Rely on {.field p_fwe}, or leave them out."
  ))
  replace(design, "equal", TRUE)
}

# With fewer degrees of freedom, resampling cannot reach 0.05, or not reliably.
least_df <- 4.5

# An outcome's tails cost much power if it rests on fewer subjects than this,
# and on under this share of those that its ranks would rest on.
fewest_bearing <- 10
least_bearing_share <- 0.2

# Warn of a design with little power, and name the cause.
warn_weak_design <- function(design, y) {
  if (design$equal) {
    return(invisible())
  }
  # So many subjects of equal leverage would carry the slope as these do.
  bearing <- function(a) sum((a - mean(a))^2)^2 / sum((a - mean(a))^4)
  skewed <- is.numeric(y) &&
    bearing(y) < min(fewest_bearing, least_bearing_share * bearing(rank(y)))
  if (skewed) {
    caution("skewed", c(
      "{.arg y} is skewed or has outliers: its slope rests on about
       {round(bearing(y))} extreme subject{?s} of {length(y)}, so the tests have
       little power.",
      i = "Transform it, as with {.fn log} or {.fn rank}."
    ))
  } else if (design$df < least_df) {
    units <- if (design$kind == "independent") "subjects" else "groups"
    caution("few", "There are too few {units}, in all or in one class, for
      tests at the level {significance_level}: the design has
      {signif(design$df, 2)} degrees of freedom.")
  }
}
