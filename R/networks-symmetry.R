# From one nodes x nodes matrix to its edge weights: triangles and asymmetry.

# The matrix cells of each edge, and of its reverse.
# `layout` (a layout with nodes).
edge_cells <- function(layout) {
  size <- length(layout$nodes)
  list(
    forward = layout$from + (layout$to - 1L) * size,
    backward = layout$to + (layout$from - 1L) * size,
    loops = which(layout$from == layout$to)
  )
}

# `item`: list from `subject_item()`, which may say that it is `symmetric`.
# `cells`: list from `edge_cells()`.
# `layout` (a layout with nodes).
# Returns a list of the `weights`, and the triangle that was `mirrored` if any.
matrix_edges <- function(item, cells, layout) {
  where <- item$where
  upper <- item$value[cells$forward]
  if (layout$directed || isTRUE(item$symmetric)) {
    return(list(weights = upper))
  }
  lower <- item$value[cells$backward]
  # Bits are the quickest to compare.
  if (layout$symmetrize == "error" &&
    identical(upper, lower, num.eq = FALSE, single.NA = FALSE)) {
    return(list(weights = upper))
  }
  loops <- upper[cells$loops]
  if (length(loops) > 0) upper[cells$loops] <- lower[cells$loops] <- NA
  mirrored <- filled_triangle(upper, lower)
  if (is.null(mirrored)) refuse_antisymmetric(upper, lower, layout, where)
  weights <- switch(mirrored %||% layout$symmetrize,
    upper = upper,
    lower = lower,
    mean = (upper + lower) / 2,
    max = pmax(upper, lower),
    sum = upper + lower,
    error = agreed_weights(upper, lower, layout, where)
  )
  if (length(loops) > 0) weights[cells$loops] <- loops
  list(weights = weights, mirrored = mirrored)
}

# Imaginary coherence and phase lags cancel when their directions are added.
refuse_antisymmetric <- function(upper, lower, layout, where) {
  opposed <- layout$symmetrize %in% c("error", "mean", "sum") &&
    any(upper * lower < 0, na.rm = TRUE) &&
    length(asymmetric_edges(upper, -lower)) == 0
  if (opposed) {
    fail("asymmetric", c(
      "{where} is not symmetric but antisymmetric: each weight is minus its
       reverse, so their mean or sum is 0.",
      i = "Keep both directions with {.code directed = TRUE}, or their size with
           {.code symmetrize = \"max\"}."
    ))
  }
}

# `"upper"` or `"lower"` if the other triangle is empty, else `NULL`.
# `upper`, `lower` (numeric): the two directions of each edge.
filled_triangle <- function(upper, lower) {
  if (identical(upper, lower)) {
    return(NULL)
  }
  # 2 with a weight, 1 with zeros at most, 0 with nothing but NA.
  content <- function(a) any(a != 0, na.rm = TRUE) + !all(is.na(a))
  levels <- c(upper = content(upper), lower = content(lower))
  if (levels[1] != levels[2]) names(which.max(levels))
}

agreed_weights <- function(upper, lower, layout, where) {
  if (identical(upper, lower)) {
    return(upper)
  }
  edge <- asymmetric_edges(upper, lower)[1]
  if (!is.na(edge)) {
    ends <- layout$nodes[c(layout$from[edge], layout$to[edge])]
    fail("asymmetric", c(
      "{where} is not symmetric: from {listing(ends[1])} to {listing(ends[2])}
       is {upper[edge]}, but back is {lower[edge]}.",
      i = "Set {.arg symmetrize} to \"mean\", \"max\" or \"sum\", or keep both
           directions with {.code directed = TRUE}."
    ))
  }
  (upper + lower) / 2
}

# The edges whose two directions differ by more than printed rounding.
asymmetric_edges <- function(upper, lower) {
  values <- c(upper, lower)
  values <- values[is.finite(values)]
  # A spread, not a size, so that an offset hides nothing.
  spread <- if (length(values) > 0) max(values) - min(values) else 0
  gap <- abs(upper - lower)
  size <- pmin(abs(upper), abs(lower))
  allowed <- pmax(pmin(1.001e-5 * size, 1e-3 * spread), 1e-6 * spread)
  allowed <- allowed + 1e-14 * size
  suspects <- which(gap > allowed | is.infinite(gap))
  if (length(suspects) > 0) {
    unit <- last_decimal(values)
    if (unit <= min(0.01, spread / 20)) {
      suspects <- suspects[gap[suspects] > 1.001 * unit]
    }
  }
  sort(c(suspects, which(is.na(upper) != is.na(lower))))
}

# The unit of the last printed decimal place, or 0 beyond eight.
# `values` (numeric, finite).
last_decimal <- function(values) {
  for (places in 0:8) {
    scaled <- values * 10^places
    if (isTRUE(all(abs(scaled - round(scaled)) <= 1e-12 * abs(scaled)))) {
      return(10^-places)
    }
  }
  0
}

# `value` (square matrix).
is_symmetric <- function(value) {
  # The first node settles most cases without a copy of the matrix.
  upper <- value[1, -1]
  lower <- value[-1, 1]
  if (any(abs(upper - lower) > 0.011 + 1e-3 * abs(upper), na.rm = TRUE)) {
    return(FALSE)
  }
  cells <- upper.tri(value)
  length(asymmetric_edges(value[cells], t(value)[cells])) == 0
}

# `value` (square matrix).
is_triangular <- function(value) {
  # Weights on both sides of the first node settle it without a copy.
  if (isTRUE(any(value[1, -1] != 0) && any(value[-1, 1] != 0))) {
    return(FALSE)
  }
  cells <- upper.tri(value)
  !is.null(filled_triangle(value[cells], t(value)[cells]))
}
