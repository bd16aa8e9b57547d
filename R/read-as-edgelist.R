# Edge lists: from, to, a weight and perhaps a subject.

#' Which column is which
#' @return A list of column numbers: `from`, `to`, and maybe `subject`, `scans`
#'   and the `rest`.
#' @noRd
edgelist_roles <- function(table) {
  left <- used_columns(table)
  if (length(left) < 2) {
    fail("shape", "{table$where} needs two columns of nodes.")
  }
  header <- tolower(table$header)
  left <- setdiff(left, which(header == ""))
  subject <- which(is_id_name(header, TRUE) & !header %in% c("label", "name"))
  scans <- scan_columns(header, subject)
  subject <- setdiff(subject, scans)
  left <- setdiff(left, scans)
  if (names_edge_ends(header)) {
    ends <- vapply(end_patterns, grep, 0L, header)
    # Gephi numbers the edges themselves in a column called Id.
    if (length(subject) == 1 && header[subject] == "id" &&
      !anyDuplicated(table$columns[[subject]])) {
      left <- setdiff(left, subject)
      subject <- NULL
    }
  } else {
    if (length(subject) == 0 && length(left) == 4) {
      subject <- left[if (is_label_column(table$columns[[left[4]]])) 4 else 1]
    }
    ends <- setdiff(left, subject)[1:2]
  }
  if (!anyNA(ends)) {
    others <- setdiff(left, ends)
    subject <- separating_column(table, c(ends, scans), subject, others)
  }
  rest <- setdiff(left, c(ends, subject))
  if (length(subject) > 1 || anyNA(ends)) {
    fail("ambiguous", "{table$where} must have two columns of nodes and at most
                       one of subjects: call them from, to and subject.")
  }
  list(
    from = ends[[1]], to = ends[[2]], subject = subject, scans = scans,
    rest = rest
  )
}

#' The column of subjects: the named one, unless it leaves the pairs repeating
#' and another does not. Of several, that with the fewest values.
#' @param keys,named,rest Integer: the columns of nodes and scans, those named
#'   as subjects are, and all but the `keys`.
#' @noRd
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
  distinct <- lapply(table$columns[rest], unique)
  fitting <- which(unlist(Map(function(column, values) {
    length(values) <= length(pairs) / 2 &&
      (is.character(values) || all(is_whole(values))) &&
      !anyDuplicated(paste(pairs, column))
  }, table$columns[rest], distinct)))
  best <- fitting[which.min(lengths(distinct)[fitting])]
  if (length(best) == 0 || rest[best] %in% named) {
    return(if (length(best) == 0) named else rest[best])
  }
  weights <- plain_numbers(table$columns[[utils::tail(rest[-best], 1)]])
  layers <- lapply(split(weights, table$columns[[rest[best]]]), measure_sample)
  remedy <- "keep the rows of one"
  if (are_measures(distinct[[best]], layers, table$where, remedy)) {
    fail("ambiguous", c(
      "{table$where} holds several measures: {listing(distinct[[best]])}.",
      i = "Keep the rows of one. If they are subjects, call their column
           {.field subject}."
    ))
  }
  rest[best]
}

#' @param rest Integer: the columns without another role.
#' @noRd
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

#' The columns with one value a subject, as `age` in `subject,age,from,to,w`
#' @param subjects Character, one a row.
#' @noRd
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

edgelist_source <- function(table, settings, name) {
  roles <- edgelist_roles(table)
  from <- node_labels(table, roles$from)
  to <- node_labels(table, roles$to)
  if (xor(is_label_column(from), is_label_column(to)) && !any(from %in% to)) {
    fail("nodes", "{table$where}: columns {roles$from} and {roles$to} should
      both hold nodes, but only one has numbers. Head the columns from, to,
      weight and subject.")
  }
  long <- length(roles$subject) > 0
  ids <- if (long) filled_cells(table, roles$subject) else rep(name, length(to))
  subjects <- scan_names(ids, table, roles$scans, settings$several)
  described <- if (long) subject_level(table, roles$rest, subjects)
  described <- described[!table$header[described] %in% settings$variable]
  weight <- weight_column(
    table, setdiff(roles$rest, described), settings$variable
  )
  weights <- rep(1, length(from))
  if (length(weight) > 0) weights <- table_numbers(table, weight)[, 1]
  rows <- split(seq_along(from), factor(subjects, unique(subjects)))
  lists <- Map(function(rows, name) {
    nodes <- unique(c(from[rows], to[rows]))
    list(
      nodes = nodes, from = match(from[rows], nodes),
      to = match(to[rows], nodes), weight = weights[rows],
      line = table$lines[rows], name = name, where = table$where
    )
  }, rows, names(rows))
  new_source(
    "edge list", unname(lists), names(rows),
    subject_columns(table, c(roles$scans, described), !duplicated(subjects)),
    notes = c(
      if (!is.null(table$header)) "header",
      sprintf("subjects from %s", lapply(table$header[roles$subject], listing)),
      if (length(weight) == 0) "no weights"
    )
  )
}

#' Node names, with numbers in one spelling
#' @noRd
node_labels <- function(table, column) {
  cells <- filled_cells(table, column)
  distinct <- unique(cells)
  if (is_label_column(distinct)) {
    return(cells)
  }
  numbers <- plain_numbers(distinct)
  bad <- which(!is_whole(numbers) | numbers < 0 | numbers > limits$node_number)
  if (length(bad) > 0) {
    node <- distinct[bad[1]]
    fail("limit", "{table$where}, line {table$lines[match(node, cells)]}, has
      the node {listing(node)}. Node numbers must be whole, from 0 to the limit
      of {as.integer(limits$node_number)}.")
  }
  as.character(as.integer(numbers))[match(cells, distinct)]
}
