# The chosen arrays of a container, subject by subject.

# An array without the extents of 1 that MATLAB leaves, as in 5 x 5 x 1 x 3.
squeezed <- function(value, where) {
  value <- loaded(value)
  size <- dim(value)
  if (length(size) != 2 && any(size == 0)) {
    fail("file", "{where} is empty: it holds no data.")
  }
  # A stack of one may carry its subject's name.
  if (length(size) < 3 || length(size) == 3 && !is.null(dimnames(value))) {
    return(value)
  }
  kept <- size != 1
  if (sum(kept) > 3) {
    fail("shape", c(
      "{where} has {sum(kept)} dimensions ({paste(size, collapse = ' x ')}), not
       2 or 3.",
      i = "Save one measure or session at a time."
    ))
  }
  if (all(kept) || !any(kept)) {
    return(value)
  }
  array(value, size[kept], dimnames(value)[kept])
}

# The subjects of a file, each of which is taken out only when it is needed.
# `part`: function from a position to that subject's array.
subject_parts <- function(count, part, names = NULL) {
  list(count = count, part = part, names = names)
}

# `value` (array with three dimensions).
# `axis` (1 or 3): that of the subjects.
stack_parts <- function(value, axis) {
  subject_parts(
    dim(value)[axis], function(i) array_slice(value, axis, i),
    dimnames(value)[[axis]]
  )
}

# Name the subjects of a file, and give each one's nodes their names.
# `parts`: list from `subject_parts()`.
# `nodes`: function from a subject's array to its number of nodes.
# Returns a `new_source()` without a kind, whose `data` are functions. Each
# gives a subject's `value`, node `labels`, `name` and `where`.
labelled_parts <- function(parts, choice, nodes, settings, name, where) {
  count <- parts$count
  if (count == 0) fail("file", "{where} is empty: it holds no data.")
  size <- nodes(squeezed(parts$part(1), where))
  known <- subjects_beside(choice, count, size, parts$names)
  names <- part_names(known$names, count, settings, name, where)
  leaves <- rep_len(choice$leaves, count)
  text <- Filter(function(leaf) is.character(leaf$value), choice$beside)
  owners <- leaf_field(text, "owner")
  labels_for <- function(leaf, size) {
    near <- c(NA, leaf$owner, person_labels(leaf$owner))
    choice$beside <- text[owners %in% near]
    node_leaf(choice, leaf, size)
  }
  data <- lapply(seq_len(count), function(i) {
    function() {
      own <- paste0(where, ", subject ", listing(names[i] %||% i), ",")
      if (count == 1) own <- where
      value <- squeezed(parts$part(i), own)
      labels <- labels_for(leaves[[i]], nodes(value))$value
      list(value = value, labels = labels, name = names[i], where = own)
    }
  })
  used <- c(known$used, labels_for(leaves[[1]], size)$variable)
  new_source(NULL, data, names, known$columns, label_notes(choice, used), count)
}

# The names of a file's subjects: their own, or else after the file.
# `own` (character or `NULL`).
part_names <- function(own, count, settings, name, where) {
  alone <- grepl(named_id, name, perl = TRUE)
  if (count == 1) {
    return(if (is.null(own) || alone && startsWith(name, own)) name else own)
  }
  with_ids <- all(grepl(named_id, own %||% "", perl = TRUE))
  if (alone && !with_ids) {
    caution("subjects", c(
      "{where} is named for one subject, but its {count} arrays were read as
       {count} subjects.",
      i = "If they are measures or time windows, save the one to be read."
    ))
  }
  own %||% if (settings$several) paste0(name, "_", seq_len(count))
}
