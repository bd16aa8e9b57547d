# The arrays of a container as time series.

# 3 for a table or stack, 2 if that is symmetric, and else 0.
suits_series <- function(value) {
  size <- extents(value)
  if (length(size) < 2 || inherits(value, c("networks", "dist"))) {
    return(0)
  }
  if (is.data.frame(value) && !all(vapply(value, is_numeric_like, NA))) {
    return(1)
  }
  if (!any(diff(size) == 0) || length(size) > 3) {
    return(3)
  }
  value <- squeezed(value, "The array")
  if (length(size) == 3) {
    value <- array_slice(value, if (size[1] == size[2]) 3 else 1, 1)
  }
  if (is_network_matrix(as.matrix(value))) 2 else 3
}

array_series <- function(file, settings, name) {
  choice <- choose_arrays(file, settings$variable, name, suits_series)
  values <- lapply(choice$leaves, `[[`, "value")
  if (length(values) == 1) values <- list(squeezed(values[[1]], file$where))
  parts <- if (length(values) == 1 && length(dim(values[[1]])) == 3) {
    stack_parts(values[[1]], series_axis(values[[1]], choice, file, settings))
  } else {
    subject_parts(length(values), function(i) values[[i]])
  }
  first <- squeezed(parts$part(1), file$where)
  named <- vapply(c(NROW(first), NCOL(first)), function(size) {
    !is.null(node_leaf(choice, choice$leaves[[1]], size))
  }, NA)
  named <- named | c(names_regions(given_row_names(first)), FALSE) &
    is.null(colnames(first))
  turned <- !file$oriented && (settings$transpose %||% (named[1] && !named[2]))
  settled <- file$oriented || turned || !is.null(settings$transpose)
  source <- labelled_parts(
    parts, choice, if (turned) NROW else NCOL, settings, name, file$where
  )
  source$data <- lapply(source$data, function(part) {
    own <- part()
    if (!is_table(own$value)) {
      fail("shape", "{own$where} must hold one table of time points x regions.")
    }
    values <- numeric_table(own$value, own$where)
    if (turned) values <- t(values)
    if (is.null(colnames(values))) colnames(values) <- own$labels
    checked_series(values, own$where, settled)
  })
  source$kind <- "series"
  source$notes <- c(source$notes, if (turned) "transposed")
  source
}

# Which end of a stack of series has the subjects.
#
# Ids beside it tell. Else MATLAB's users put them last and Python's first,
# which is believed if the time points then come out the most.
# `value` (array with three dimensions).
series_axis <- function(value, choice, file, settings) {
  if (!is.null(settings$subjects_first)) {
    return(if (settings$subjects_first) 1 else 3)
  }
  size <- dim(value)
  listed <- vapply(size[c(1, 3)], function(count) {
    any(names_subjects(subjects_beside(choice, count, count)$used %||% ""))
  }, NA)
  if (sum(listed) == 1) {
    return(c(1, 3)[listed])
  }
  axis <- if (file$row_major) 1 else 3
  time <- size[-axis][if (isTRUE(settings$transpose)) 2 else 1]
  if (time < max(size)) {
    fail("ambiguous", c(
      "{file$where} is {paste(size, collapse = ' x ')}, and the subjects could
       run along either end.",
      i = "Set {.arg subjects_first} to TRUE or FALSE."
    ))
  }
  axis
}
