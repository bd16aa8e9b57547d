# Whether arrays are one measure of several subjects, or several measures of
# one. Their values tell. A usual name for a measure breaks a tie.

# As whole words, so that `covid` is no covariance.
measure_words <- paste0(
  "(?i)(?<![[:alpha:]])(fa|md|fc|sc|r|(fisher)?z|p|counts?|lengths?|(no)?gsr|",
  "corr(elation)?|cov(ariance)?|partial|tangent|aal|schaefer)(?![[:alpha:]])|",
  # The UK Biobank's fields.
  "\\b2575[0-5]\\b"
)

# Do names such as `gsr` and `nogsr` say what like values cannot?
# `share` (number): how many of them must be such words.
named_as_measures <- function(names, share = 0.5) {
  isTRUE(mean(grepl(measure_words, setdiff(names, ""), perl = TRUE)) >= share)
}

# The typical weights of one measure differ by less than this factor.
measure_spread <- 10

# What a network shows of its measure.
# `weights`: those of an edge list, of a row or of a matrix.
# `size`: the number of nodes or edges, or `NULL` if it may vary.
measure_sample <- function(weights, size = NULL) {
  values <- as.double(weights)
  list(size = size, values = replace(values, !is.finite(values), 0))
}

# An array is sampled at this many nodes, so that a sample is cheap and small.
sampled_nodes <- 100

# The sample of a matrix or of a time series; `NULL` for anything else.
array_sample <- function(value) {
  size <- extents(value)
  value <- if (length(size) == 2) drop(loaded(value))
  if (!is_numeric_like(value)) {
    return(NULL)
  }
  nodes <- round(seq(1, size[2], length.out = min(size[2], sampled_nodes)))
  series <- size[1] != size[2]
  # Series differ in length and in scale from one scan to the next.
  value <- if (series) {
    suppressWarnings(stats::cor(value[, nodes]))
  } else {
    value[nodes, nodes]
  }
  c(measure_sample(value[row(value) != col(value)], size[2]), series = series)
}

# Do samples differ as no two subjects would?
#
# They do in their size, in being whole numbers or fractions, in their order of
# magnitude, or where one is the Fisher z of another.
# `samples`: list of `measure_sample()`s, or `NULL`s.
are_unlike <- function(samples) {
  sizes <- unlist(lapply(samples, `[[`, "size"))
  networks <- Filter(function(a) !isTRUE(a$series), samples)
  values <- Filter(function(a) any(a != 0), lapply(networks, `[[`, "values"))
  whole <- vapply(values, function(a) all(a == round(a)), NA)
  typical <- vapply(values, function(a) stats::median(abs(a[a != 0])), 0)
  has_z <- function(r) {
    any(vapply(values, function(z) {
      length(z) == length(r) && any(z != r) && all(abs(tanh(z) - r) < 1e-4)
    }, NA))
  }
  length(unique(sizes)) > 1 || length(unique(whole)) > 1 ||
    max(typical, 0) > measure_spread * min(typical, Inf) ||
    any(vapply(values, has_z, NA))
}

# Two sets of files are compared on this many ids. Groups of one study correlate
# with each other nearly as well as within themselves.
comparison <- list(ids = 5, margin = 0.2)

# Are two sets of networks of different people, though their ids are the same?
#
# They are if most networks resemble some stranger's more than their
# namesake's, and the sets resemble each other as they do themselves.
# `first`, `second`: lists of `measure_sample()`s, in one order of ids.
# `otherwise` (flag): the answer if they are too few or cannot be compared.
are_strangers <- function(first, second, otherwise) {
  values <- lapply(c(first, second), `[[`, "values")
  sizes <- unique(lengths(values))
  if (length(first) < comparison$ids || length(sizes) > 1 || sizes < 10) {
    return(otherwise)
  }
  likeness <- suppressWarnings(stats::cor(do.call(cbind, values)))
  own <- seq_along(first)
  across <- likeness[own, -own]
  within <- (likeness[own, own] + likeness[-own, -own]) / 2
  others <- row(across) != col(across)
  # Some subjects resemble everyone, which is taken out.
  closeness <- across - outer(rowMeans(across), colMeans(across), "+")
  recognised <- diag(closeness) >= apply(closeness, 1, max)
  verdict <- mean(recognised) < 0.7 &&
    mean(across[others]) > mean(within[others]) - comparison$margin
  if (is.na(verdict)) otherwise else verdict
}

# Nobody keeps more measures than this together, and a study has more subjects.
most_measures <- 12

# Do names stand for measures, as `FA` and `count` do, and not for subjects?
#
# Names that all have a digit are ids. Of others the values decide, or else
# their words. Where neither does, the user is told.
# `layers`: list of `measure_sample()`s, one a title.
# `remedy` (string): how to read one of them.
are_measures <- function(titles, layers, where, remedy) {
  if (!could_name_measures(titles)) {
    return(FALSE)
  }
  unlike <- are_unlike(layers) || named_as_measures(titles)
  if (!unlike) {
    caution("subjects", c(
      "{where}: {listing(titles)} were read as different subjects.",
      i = "If they are measures of one subject, {remedy}."
    ))
  }
  unlike
}

could_name_measures <- function(titles) {
  is.character(titles) && length(titles) %in% 2:most_measures &&
    !anyDuplicated(titles) && !all(grepl("[0-9]", titles))
}
