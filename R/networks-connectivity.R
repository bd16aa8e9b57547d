#' Turn time series into networks
#'
#' @section Measures:
#' * `"correlation"`: Pearson's, as from [cor()].
#' * `"partial"`: partial correlation from the correlation matrix shrunk toward
#'   the identity, \eqn{(1 - \lambda) R + \lambda I}. The shrinkage is estimated
#'   for each subject as by Schäfer and Strimmer (2005), so it works with fewer
#'   time points than regions. A warning names the subjects in whom it is so
#'   near 1 that all edges vanish.
#' * `"mutual_information"`: in nats, by the first nearest-neighbour estimator
#'   of Kraskov, Stögbauer and Grassberger (2004) on standardised series. Ties
#'   are broken by a tiny fixed jitter, and negative estimates become 0. For a
#'   Gaussian pair it approaches \eqn{-\log(1 - \rho^2) / 2}. It runs on the
#'   threads of the `acerl.threads` option. The paper's ABIDE analysis uses
#'   mutual information with `transform = "square"`.
#'
#' Regions are aligned by name where the series have column names. A region that
#' is constant, wholly missing, or absent from a subject's columns gives `NA`
#' edges, with a warning. Time points with any other missing value are left out,
#' also with a warning.
#'
#' @param series A list of numeric time points x regions matrices, as from
#'   [read_timeseries()], or one such matrix.
#' @param measure String; see Measures.
#' @inheritParams as_networks
#' @param shrinkage Number from 0 to 1, or `NULL` to estimate it.
#' @param neighbours Integer: the neighbours of the mutual information
#'   estimator. More give less variance and more bias.
#' @return Networks, with the tables that [read_timeseries()] found; see
#'   [networks].
#' @family data
#' @references Kraskov, Stögbauer and Grassberger (2004). Estimating mutual
#'   information. Physical Review E 69, 066138.
#'
#'   Schäfer and Strimmer (2005). A shrinkage approach to large-scale
#'   covariance matrix estimation and implications for functional genomics.
#'   Statistical Applications in Genetics and Molecular Biology 4, 32.
#' @examples
#' folder <- system.file("extdata", "timeseries", package = "acerl")
#' series <- read_timeseries(folder)
#' connectivity(series, transform = "fisher_z")
#' as.matrix(connectivity(series, "partial"))[1:2, 1:3]
#' @export
connectivity <- function(series,
                         measure = c(
                           "correlation", "partial", "mutual_information"
                         ),
                         transform = NULL, shrinkage = NULL, neighbours = 4,
                         backing = NULL) {
  check_given()
  if (identical(measure, "tangent")) {
    fail("argument", c(
      "The tangent space is learned from a group, so it is no {.arg measure}.",
      i = "Use {.code to_tangent(connectivity(series))}."
    ))
  }
  measure <- check_choice(measure)
  reading <- reading_options(transform = transform)
  reading$backing <- local_backing(backing)
  shrinkage <- optional(shrinkage, check_number, max = 1)
  neighbours <- check_count(neighbours)
  if (is_table(series)) series <- list(series)
  if (!is.list(series) || length(series) == 0 || inherits(series, "networks")) {
    refuse(series, "series", "a list of time points x regions matrices")
  }
  least <- if (measure == "mutual_information") max(3, neighbours + 1) else 3
  check_network_size(
    max(vapply(series, NCOL, 0)), "A series",
    if (is.null(reading$backing)) length(series) else 1
  )
  regions <- study_regions(series)
  flat <- shortened <- vanished <- NULL
  bar <- cli::cli_progress_bar("Connectivity", total = length(series))
  stack <- stack_matrices(length(series), reading, function(i) {
    name <- names(series)[i]
    where <- paste("Subject", listing(name %||% i))
    values <- with_regions(series[[i]], regions, where)
    usable <- standardise_series(values, where, least, measure == "correlation")
    value <- switch(measure,
      correlation = usable$r,
      partial = partial_correlation(usable$z, shrinkage, where),
      mutual_information = run_core(
        cpp_mutual_information, usable$z, neighbours
      )
    )
    if (isTRUE(attr(value, "vanished"))) vanished <<- c(vanished, name %||% i)
    if (!all(usable$live)) {
      at <- replace(cumsum(usable$live), !usable$live, NA)
      value <- value[at, at]
    }
    # An assignment would copy the matrix.
    value <- `dimnames<-`(value, list(colnames(values), NULL))
    if (!all(usable$live)) {
      dead <- rownames(value)[!usable$live] %||% which(!usable$live)
      flat <<- c(flat, paste0(lower_first(where), ", region ", listing(dead)))
    }
    if (usable$times < nrow(series[[i]])) {
      shortened <<- c(shortened, name %||% i)
    }
    cli::cli_progress_update(id = bar)
    item <- subject_item(value, name, where = where)
    list(c(item, symmetric = measure == "correlation"))
  })
  warn_lost_values(flat, shortened, vanished)
  pass_tables(finish_networks(stack$networks, reading), series)
}

# `flat` describes the regions without edges. The others are subjects.
warn_lost_values <- function(flat, shortened, vanished) {
  if (length(flat) > 0) {
    caution("constant", "Constant or missing regions give NA edges in
      {length(flat)} subject{?s}:
      {paste(utils::head(flat, 5), collapse = '; ')}.")
  }
  if (length(vanished) > 0) {
    caution("shrinkage", c(
      "The estimated {.arg shrinkage} is over {most_shrinkage} for subject
       {listing(vanished)}, whose partial correlations are thus all near 0.",
      i = "Such series look like noise. Check them, or give every subject the
           same {.arg shrinkage}, such as 0.2."
    ))
  }
  if (length(shortened) > 0) {
    caution("missing", "Time points with missing values were left out for
                        subject {listing(shortened)}.")
  }
}

# The regions of a study whose series differ in them, as when a pipeline drops
# those outside a scan: the widest series', and any that most subjects have.
# NULL if the columns have no names, or a count, which hides what is absent.
study_regions <- function(series) {
  each <- lapply(unname(series), colnames)
  if (length(unique(each)) == 1 || any(lengths(each) == 0)) {
    return(NULL)
  }
  counted <- function(names) is_row_count(sub("^[[:alpha:] ._]*", "", names))
  if (!all(vapply(unique(each), counted, NA))) {
    all <- unlist(each)
    common <- tabulate(match(all, all)) > length(each) / 2
    union(each[[which.max(lengths(each))]], all[which(common)])
  }
}

# A series with NA for the `regions` that it lacks, if it has no other.
with_regions <- function(values, regions, where) {
  own <- colnames(values)
  if (length(own) >= length(regions) || !all(own %in% regions) ||
    anyDuplicated(own)) {
    return(values)
  }
  values <- numeric_table(values, where)[, match(regions, own), drop = FALSE]
  `colnames<-`(values, regions)
}

# Give networks what `read_timeseries()` found beside the series.
pass_tables <- function(x, series) {
  subjects <- attr(series, "subject_table")
  nodes <- attr(series, "node_table")
  # The reader has said already how the ids match.
  if (!is.null(subjects)) x <- suppressMessages(with_subject_table(x, subjects))
  if (!is.null(nodes)) x <- with_node_table(x, nodes)
  with_fields(x, sorted = attr(series, "sorted"))
}

# One subject's complete time points, with mean 0 and mean square 1.
# `values` (a table).
# `where` (string): whose it is.
# `least` (integer): the time points needed.
# `correlate` (flag): give their correlations `r` in place of them?
# Returns a list of the matrix `z`, its number of `times`, and the `live`
# regions that it holds.
standardise_series <- function(values, where, least, correlate) {
  if (!is_table(values)) {
    fail("type", "{where} must be a matrix of time points x regions, not
                  {.cls {class(values)[1]}}.")
  }
  values <- numeric_table(values, where)
  if (nrow(values) < least) {
    fail("shape", "{where} has {nrow(values)} complete time point{?s}, and at
                   least {least} are needed.")
  }
  found <- run_core(cpp_standardise, values, correlate)
  if (!found$regular) {
    if (any(is.infinite(values))) {
      fail("infinite", "{where} has infinite values.")
    }
    seen <- colSums(!is.na(values)) > 0
    complete <- stats::complete.cases(values[, seen, drop = FALSE])
    values <- values[complete, , drop = FALSE]
    return(standardise_series(values, where, least, correlate))
  }
  if (length(found$live) < 2) {
    fail("constant", "{where} has fewer than 2 regions that vary.")
  }
  found$live <- seq_len(ncol(values)) %in% found$live
  c(found, times = nrow(values))
}

# An estimated shrinkage above this leaves next to nothing of any edge.
most_shrinkage <- 0.95

# `z`: matrix from `standardise_series()`.
partial_correlation <- function(z, shrinkage, where) {
  n <- nrow(z)
  r <- run_core(cpp_mean_products, z, 1)
  estimated <- is.null(shrinkage)
  if (estimated) {
    # The summed variance of the correlations, over their summed squares.
    off <- upper.tri(r)
    variance <- (run_core(cpp_mean_products, z^2, Inf) - r^2) / (n - 1)
    ratio <- sum(variance[off]) / sum(r[off]^2)
    shrinkage <- max(1e-6, min(1, ratio, na.rm = TRUE))
  }
  shrunk <- (1 - shrinkage) * r + diag(shrinkage, ncol(z))
  if (rcond(shrunk) < 1e-12) {
    fail("singular", "{where}: the correlation matrix is singular. Raise
                      {.arg shrinkage}, or leave it {.code NULL}.")
  }
  structure(
    -stats::cov2cor(chol2inv(chol(shrunk))),
    vanished = if (estimated && shrinkage > most_shrinkage) TRUE
  )
}
