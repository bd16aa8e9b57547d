# Transforms of edge weights, which networks and fits remember.

named_transforms <- list(
  fisher_z = function(a) atanh(a),
  log1p = function(a) log1p(a),
  square = function(a) a^2,
  reciprocal = function(a) 1 / (1 + a)
)

# `transform` (`NULL`, a string or a function).
check_transform <- function(transform) {
  if (identical(transform, log1p)) {
    return("log1p")
  }
  if (is.function(transform)) {
    return(detach_function(transform))
  }
  optional(transform, check_choice, names(named_transforms))
}

# A function that carries the variables it names and nothing else.
#
# It is saved with a fit, so it must not drag along the data that happened to
# lie beside it, nor depend on a workspace that may change.
detach_function <- function(f) {
  if (is.primitive(f) || isNamespace(environment(f))) {
    return(f)
  }
  top <- topenv(environment(f))
  kept <- new.env(parent = top)
  used <- c(all.names(body(f)), unlist(lapply(formals(f), all.names)))
  for (name in setdiff(used, c(names(formals(f)), "..."))) {
    home <- environment(f)
    while (!identical(home, top) && !exists(name, home, inherits = FALSE)) {
      home <- parent.env(home)
    }
    if (!isNamespace(home) && exists(name, home, inherits = FALSE)) {
      # A missing argument of an enclosing function has no value to keep.
      try(kept[[name]] <- get(name, home), silent = TRUE)
    }
  }
  f <- utils::removeSource(f)
  environment(f) <- kept
  f
}

# Apply a transform, unless the networks have had it already.
# `backing` (string or `NULL`): a file for the result.
transform_networks <- function(x, transform, backing = NULL) {
  layout <- x$layout
  applied <- layout$transform
  if (is.null(transform) || same_transform(applied, transform)) {
    return(x)
  }
  if (!is.null(applied)) {
    fail("transform", c(
      "These networks were transformed already ({transform_label(applied)}),
       in another way than asked for ({transform_label(transform)}).",
      i = "Start from the raw data."
    ))
  }
  if (length(labels_of_steps(layout)) > 0) {
    fail("transform", "A transform must come before the steps, but these
                       networks have had {labels_of_steps(layout)[1]}.")
  }
  layout$transform <- transform
  transformed <- if (is.function(transform)) {
    map_weights(x, 1, backing = backing, function(block, rows) {
      result <- t(apply_by_subject(t(block), transform, x$layout$labels))
      check_transformed(result, block, transform, x, rows, seq_len(ncol(x)))
    })
  } else {
    # These act on each weight alone, so they can follow the order of storage.
    map_weights(x, 2, backing = backing, function(block, edges) {
      # What would warn gives NaN, which is refused by name.
      result <- suppressWarnings(named_transforms[[transform]](block))
      check_transformed(result, block, transform, x, seq_len(nrow(x)), edges)
    })
  }
  with_fields(transformed, layout = layout)
}

# `columns`: double matrix, edges x subjects.
# `f` (function): the user's transform.
# `labels` (character or `NULL`): the names of the edges.
apply_by_subject <- function(columns, f, labels) {
  for (k in seq_len(ncol(columns))) {
    result <- suppressWarnings(f(stats::setNames(columns[, k], labels)))
    if (!is_numeric_like(result) || length(result) != nrow(columns)) {
      fail("transform", "{.arg transform} must return one number for each edge
                         that it is given.")
    }
    columns[, k] <- result
  }
  columns
}

# The result, unless a weight has become infinite or missing.
# `result`, `raw` (double matrices): a block after and before the transform.
# `rows`, `edges` (integer): the positions of the block.
check_transformed <- function(result, raw, transform, x, rows, edges) {
  if (is.finite(sum(result))) {
    return(result)
  }
  lost <- which(!is.finite(result) & !is.na(raw), arr.ind = TRUE)
  if (nrow(lost) > 0) {
    cell <- lost[which.min(lost[, 1]), , drop = FALSE]
    fail("transform", c(
      "{.arg transform} turns {raw[cell]} into {result[cell]} at
       {cell_label(x, rows[cell[1]], edges[cell[2]])}.",
      i = if (identical(transform, "fisher_z") && abs(raw[cell]) > 1) {
        "Correlations lie in [-1, 1]: these are probably z values already."
      }
    ))
  }
  result
}
