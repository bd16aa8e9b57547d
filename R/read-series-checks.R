# Is it a series at all, and which way does it run?

# `values` (double matrix).
# `where` (string): whose it is.
# `settled` (flag): is it known to be time points x regions?
checked_series <- function(values, where, settled) {
  if (min(dim(values)) < 2) {
    fail("shape", "{where} needs at least 2 time points and 2 regions, and has
                   {nrow(values)} x {ncol(values)}.")
  }
  if (is_network_matrix(values)) {
    fail("shape", c(
      "{where} is a symmetric matrix or a triangle, not a time series.",
      i = "Read networks with {.fn read_networks}."
    ))
  }
  if (!is.null(colnames(values))) check_node_names(colnames(values), where)
  structure(values, settled = settled || names_regions(colnames(values)))
}

# `values` (matrix).
is_network_matrix <- function(values) {
  nrow(values) == ncol(values) && nrow(values) > 2 &&
    (is_symmetric(values) || is_triangular(values))
}

# Are these more than a count, such as `V1, V2`, which could be of times?
names_regions <- function(labels) {
  length(labels) > 0 && remembered("names_regions", labels, {
    count <- sub("^(volume|column|frame|time|vol|col|t[rp]?|V|X)?[ ._-]?", "",
      labels,
      ignore.case = TRUE, perl = TRUE
    )
    !is_clock(text_numbers(count), from_start = TRUE)
  })
}

# Do numbers rise in equal steps, as `0, 0.72, 1.44` do?
# `numbers` (numeric).
# `from_start` (flag): must they begin within a step of 0?
is_clock <- function(numbers, from_start = FALSE) {
  steps <- diff(numbers)
  isTRUE(length(steps) > 0 && steps[1] > 0 &&
    all(abs(steps - steps[1]) < 0.02 * steps[1]) &&
    (!from_start || abs(numbers[1]) <= 2 * steps[1]))
}

# Warn of series that may be regions x time points.
# `series`: list of matrices from `checked_series()`.
warn_orientation <- function(series) {
  open <- !vapply(series, attr, NA, "settled")
  if (!any(open)) {
    return(invisible())
  }
  sizes <- vapply(series[open], dim, c(0, 0))
  first <- series[open][[1]]
  variety <- apply(sizes, 1, function(size) length(unique(size)))
  # Scans differ in length, and not in their regions.
  if (variety[1] > variety[2] || is_smoother_across(t(first))) {
    return(invisible())
  }
  sign <- if (variety[2] > variety[1]) {
    "they differ in their columns more than in their rows"
  } else if (ncol(first) > nrow(first)) {
    "their regions outnumber their time points"
  } else if (is_smoother_across(first)) {
    "they change more smoothly along the rows than down the columns"
  }
  if (!is.null(sign)) {
    caution("transposed", c(
      "The series may be transposed: {sign}. The first was read as {nrow(first)}
       time points x {ncol(first)} regions.",
      i = "If each row is a region, set {.code transpose = TRUE}. If not,
           {.code transpose = FALSE} says so."
    ))
  }
}

# Successive values of a BOLD signal correlate more than this, and by so much
# more than those of neighbouring regions.
smoothness <- list(least = 0.4, margin = 0.2, points = 20)

# `values` (double matrix).
is_smoother_across <- function(values) {
  if (min(dim(values)) < smoothness$points) {
    return(FALSE)
  }
  values <- values - rowMeans(values, na.rm = TRUE)
  values <- t(t(values) - colMeans(values, na.rm = TRUE))
  lagged <- function(a) {
    sum(a[-1, ] * a[-nrow(a), ], na.rm = TRUE) / sum(a^2, na.rm = TRUE)
  }
  across <- lagged(t(values))
  isTRUE(across > max(smoothness$least, lagged(values) + smoothness$margin))
}
