# The arrays of a container, as networks.

# 3 for square matrices or a stack of them, 2 for a table, 1 for a vector.
suits_networks <- function(value) {
  size <- extents(value)
  if (inherits(value, "networks") || any(diff(size) == 0)) {
    return(3)
  }
  min(length(size), 2)
}

# A container's content, as a `new_source()`.
array_source <- function(file, settings, name) {
  choice <- choose_arrays(file, settings$variable, name, suits_networks)
  values <- lapply(choice$leaves, `[[`, "value")
  where <- file$where
  if (length(values) > 1) {
    sizes <- unique(lapply(values, extents))
    if (length(sizes) > 1 || length(sizes[[1]]) != 1) {
      parts <- subject_parts(length(values), function(i) values[[i]])
      if (any(lengths(sizes) == 3)) {
        return(stacks_source(values, parts, choice, settings, name, where))
      }
      return(matrices_source(parts, choice, settings, name, where))
    }
    values <- list(do.call(rbind, lapply(values, function(a) c(loaded(a)))))
    settings$form <- "wide"
  }
  single_source(squeezed(values[[1]], where), choice, file, settings, name)
}

# One array, which may hold many subjects.
single_source <- function(value, choice, file, settings, name) {
  where <- file$where
  if (inherits(value, "networks")) {
    x <- convert_networks(value, settings$reading)
    return(new_source("wide table", x, subject_names(x), count = nrow(x)))
  }
  if (is_numeric_like(value) && length(dim(value)) < 2 && !is.object(value)) {
    value <- t(value)
  }
  if (is_table(value) &&
    (identical(settings$form, "wide") || nrow(value) != ncol(value))) {
    return(oblong_source(value, choice, file, settings, name))
  }
  parts <- if (length(dim(value)) == 3) {
    stack_parts(value, stack_axis(value, settings$subjects_first, where))
  } else {
    subject_parts(1, function(i) value)
  }
  matrices_source(parts, choice, settings, name, where)
}

stack_axis <- function(value, subjects_first, where) {
  if (!is.null(subjects_first)) {
    return(if (subjects_first) 1 else 3)
  }
  subject_axis(value, where) %||% fail("ambiguous", c(
    "{where} is a cube, so the subjects could run along either end.",
    i = "Set {.arg subjects_first} to TRUE or FALSE."
  ))
}

matrices_source <- function(parts, choice, settings, name, where) {
  source <- labelled_parts(parts, choice, NROW, settings, name, where)
  source$kind <- "matrix"
  source$data <- lapply(source$data, function(part) \() matrix_item(part()))
  source
}

# `own` (list): one subject of `labelled_parts()`.
matrix_item <- function(own) {
  item <- subject_item(own$value, own$name, where = own$where)
  if (is.null(rownames(item$value))) rownames(item$value) <- own$labels
  item
}

# A stack for each subject, as its runs. They could as well be its measures, so
# the user must ask for that.
stacks_source <- function(values, parts, choice, settings, name, where) {
  sizes <- lapply(values, extents)
  if (is.null(settings$subjects_first)) {
    size <- sizes[[which.max(lengths(sizes))]]
    fail("ambiguous", c(
      "{where} holds a stack for each subject, such as
       {paste(size, collapse = ' x ')}.",
      i = "If the layers are scans, set
           {.code subjects_first = {size[1] != size[2]}} to read them as runs.
           If they are measures, save one at a time."
    ))
  }
  axis <- if (settings$subjects_first) 1 else 3
  runs <- vapply(sizes, function(a) if (length(a) == 3) a[axis] else 1, 0)
  owner <- rep(seq_along(runs), runs)
  run <- sequence(runs)
  people <- labelled_parts(parts, choice, NCOL, settings, name, where)
  names <- paste0((people$names %||% seq_along(runs))[owner], "_run-", run)
  data <- lapply(seq_along(owner), function(i) {
    function() {
      own <- people$data[[owner[i]]]()
      if (runs[owner[i]] > 1) own$value <- array_slice(own$value, axis, run[i])
      matrix_item(replace(own, "name", names[i]))
    }
  })
  columns <- if (!is.null(people$columns)) take_rows(people$columns, owner)
  new_source("matrix", data, names, columns, people$notes)
}

# A table that is not one subject's matrix, as subjects x edges.
# `value` (a table).
oblong_source <- function(value, choice, file, settings, name) {
  where <- file$where
  if (is.data.frame(value) && (names_edge_ends(names(value)) ||
    !all(vapply(value, is_numeric_like, NA)))) {
    return(table_source(frame_table(value, where), settings, name))
  }
  weights <- numeric_table(value, where)
  size <- dim(weights)
  if (ncol(weights) == 1) weights <- t(unname(weights))
  # Only in R is an oblong table sure to be subjects x edges.
  if (!any(file$notes %in% c("rds", "by reader")) &&
    !identical(settings$form, "wide") && !are_edge_rows(weights, settings)) {
    refuse_oblong(size, where)
  }
  known <- if (is.null(rownames(weights))) {
    subjects_beside(choice, nrow(weights), 0)
  }
  if (!is.null(known$names)) rownames(weights) <- known$names
  source <- wide_matrix_source(weights, settings, name, where)
  layout <- layout_of(source$data)
  labels <- node_leaf(choice, choice$leaves[[1]], length(layout$nodes))
  if (!layout$named_nodes && !is.null(labels)) {
    source$data <- with_node_table(source$data, data.frame(node = labels$value))
  }
  source$columns <- known$columns
  used <- c(known$used, labels$variable)
  source$notes <- c(source$notes, label_notes(choice, used))
  source
}

# A data frame as if it had been read from text.
frame_table <- function(frame, where) {
  table <- text_table(where, "\t")
  table$columns <- lapply(unname(as.list(tidy_table(frame))), function(column) {
    if (is_numeric_like(column)) column else tidy_cells(column)
  })
  table$header <- names(frame)
  table$lines <- seq_len(nrow(frame))
  table
}
