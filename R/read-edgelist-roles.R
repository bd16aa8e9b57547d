# Which columns of an edge list hold its nodes, subjects and weights.

# Which column is which.
# Returns a list of column numbers: `from`, `to`, and maybe `subject`, `scans`
# and the `rest`.
edgelist_roles <- function(table) {
  header <- tolower(table$header)
  named <- which(heads_subjects(header))
  scans <- scan_columns(header, named)
  named <- setdiff(named, scans)
  left <- setdiff(used_columns(table), c(which(header == ""), scans))
  if (names_edge_ends(header)) {
    ends <- unname(vapply(end_patterns, grep, 0L, header))
  } else {
    ends <- end_columns(table, setdiff(left, named), length(named) > 0)
    if (length(named) == 0) named <- placed_subjects(table, left, ends)
  }
  # Gephi numbers the edges themselves in a column called Id.
  if (identical(header[named], "id") &&
    !anyDuplicated(table$columns[[named]])) {
    left <- setdiff(left, named)
    named <- NULL
  }
  rest <- setdiff(left, ends)
  subject <- separating_column(table, c(ends, scans), named, rest)
  if (length(subject) > 1) {
    refuse_roles(table, "ambiguous", "has several columns of subjects")
  }
  list(
    from = ends[1], to = ends[2], subject = subject, scans = scans,
    rest = setdiff(rest, subject)
  )
}

# The two neighbouring columns that hold the same nodes.
#
# Numbers of subjects or of fibres overlap with those of nodes too. But then a
# node is often paired with its own number, though the sets differ. Where the
# values do not tell, the order is `from to weight`, with the subject first or,
# as text, last.
# `columns` (integer): those without another role.
# `named` (flag): is the column of subjects known?
end_columns <- function(table, columns, named) {
  if (length(columns) < 2) {
    refuse_roles(table, "shape", "needs two columns of nodes")
  }
  cells <- table$columns[columns]
  text <- vapply(cells, is_label_column, NA)
  starts <- seq_len(max(1, length(cells) - 1 - !text[length(text)]))
  evidence <- vapply(starts, function(k) {
    sets <- lapply(cells[k + 0:1], unique)
    shared <- sum(sets[[1]] %in% sets[[2]])
    if (all(text[k + 0:1])) {
      return(shared)
    }
    loops <- any(cells[[k]] == cells[[k + 1]], na.rm = TRUE)
    all(shared == lengths(sets)) || !loops && shared > max(lengths(sets)) / 2
  }, 0)
  usual <- 1 + (!named && length(cells) == 4 && !text[4])
  best <- order(-evidence, starts != usual)[1] + 0:1
  if (length(table$lines) >= telling_rows &&
    !any(cells[[best[1]]] %in% cells[[best[2]]])) {
    caution("roles", c(
      "{table$where}: columns {columns[best]} were read as the ends of the
       edges, though they share no node.",
      i = roles_remedy
    ))
  }
  columns[best]
}

# In fewer rows, nodes and pairs may well fail to recur.
telling_rows <- 10

# The column that stands where subjects do, before the ends or last as text.
#
# Subjects have edges in common. A column that divides a list in which no pair
# recurs more likely describes the edges, unless it has codes such as `s1`.
# `columns`, `ends` (integer).
placed_subjects <- function(table, columns, ends) {
  text <- vapply(table$columns[columns], is_label_column, NA)
  placed <- columns[columns < ends[1] | seq_along(columns) == 4 & text]
  if (length(placed) == 0 || length(columns) > 4) {
    return(integer())
  }
  pairs <- do.call(paste, table$columns[ends])
  open <- length(pairs) < telling_rows || anyDuplicated(pairs) > 0
  Filter(x = placed, function(j) {
    values <- unique(table$columns[[j]])
    fit <- is_label_column(values) || all(is_whole(values))
    divides <- length(values) < length(pairs)
    taken <- open | length(values) == 1 | divides & are_coded(values)
    if (all(fit, divides, !taken, length(columns) == 4)) {
      caution("roles", c(
        "{table$where} was read as one network, since no pair recurs, though
         column {j} may hold subjects.",
        i = roles_remedy
      ))
    }
    fit && taken
  })
}

roles_remedy <- "Name its columns: call them from, to and weight, and those that
                 tell the networks apart subject and session."

# `kind`, `fault` (strings): the class of the error, and what is wrong.
refuse_roles <- function(table, kind, fault) {
  fail(kind, c("{table$where} {fault}.", i = roles_remedy))
}

# The column of subjects: the named one, unless it leaves the pairs repeating
# and another does not. Of several, that with the fewest values.
# `keys`, `named`, `rest` (integer): the columns of nodes and scans, those named
#   as subjects are, and all but the `keys`.
separating_column <- function(table, keys, named, rest) {
  rest <- setdiff(rest, which(is_variable_name(table$header)))
  if (length(rest) < 2 + (length(named) == 1)) {
    return(named)
  }
  pairs <- do.call(paste, table$columns[keys])
  own <- do.call(paste, c(list(pairs), table$columns[named]))
  if (length(named) < 2 && mean(duplicated(own)) < 0.25) {
    return(named)
  }
  variety <- lengths(lapply(table$columns[rest], unique))
  best <- Find(function(j) {
    column <- table$columns[[j]]
    (is.character(column) || all(is_whole(column))) &&
      !anyDuplicated(paste(pairs, column))
  }, rest[order(variety)][sort(variety) <= length(pairs) / 2])
  if (is.null(best)) {
    refuse_roles(table, "ambiguous", "has no single column of subjects")
  }
  if (!best %in% named) {
    weights <- table$columns[[utils::tail(setdiff(rest, best), 1)]]
    refuse_measures(table, table$columns[[best]], plain_numbers(weights))
  }
  best
}

# `owners`, `weights` (vectors, one value a row).
refuse_measures <- function(table, owners, weights) {
  titles <- unique(owners)
  layers <- lapply(split(weights, owners), measure_sample)
  if (are_measures(titles, layers, table$where, "keep the rows of one")) {
    fail("ambiguous", c(
      "{table$where} holds several measures: {listing(titles)}.",
      i = "Keep the rows of one. If they are subjects, call their column
           {.field subject}."
    ))
  }
}

# `rest` (integer): the columns without another role.
weight_column <- function(table, rest, variable) {
  # Gephi has a column `Type`, which says `Undirected`.
  text <- vapply(table$columns[rest], is_label_column, NA)
  if (!all(text)) rest <- rest[!text]
  if (length(rest) <= 1 && is.null(variable)) {
    return(rest)
  }
  names <- table$header[rest] %||% as.character(rest)
  usual <- names[tolower(names) == "weight"]
  name <- choose_variable(names, variable, table$where, usual = usual)
  rest[match(name, names)]
}

# The columns with one value a subject, as `age` in `subject,age,from,to,w`.
# `subjects` (character, one a row).
subject_level <- function(table, rest, subjects) {
  if (is.null(table$header)) {
    return(integer())
  }
  first <- match(subjects, subjects)
  level <- vapply(table$columns[rest], function(a) identical(a, a[first]), NA)
  named <- is_variable_name(table$header[rest])
  # Where all are level, as in a binary network, one may be the weight.
  rest[level & (named | !all(level)) & tolower(table$header[rest]) != "weight"]
}
