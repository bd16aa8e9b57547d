# Which row of a user's table describes each subject.

# A plain data frame with distinct column names, in which `n/a` is missing.
tidy_table <- function(table) {
  if (!is.data.frame(table)) refuse(table, "value", "a data frame or a file")
  columns <- Map(function(column, name) {
    if (inherits(column, "POSIXlt")) column <- as.POSIXct(column)
    if (is.matrix(column) && ncol(column) == 1) column <- column[, 1]
    if (!is.atomic(column) || length(dim(column)) > 1) {
      fail("type", "Column {listing(name)} must hold one value a row.")
    }
    mark_missing(unname(without_labels(column)))
  }, as.list(table), distinct_names(table))
  list2DF(stats::setNames(columns, distinct_names(table)), nrow(table))
}

mark_missing <- function(column) {
  marked <- is_missing_mark(column) & !is.na(column)
  if (!any(marked)) {
    return(column)
  }
  column[marked] <- NA
  if (is.factor(column)) {
    return(factor(column, levels(column)[!is_missing_mark(levels(column))]))
  }
  # The marks are what kept a reader from seeing numbers.
  numbers <- text_numbers(column)
  if (identical(is.na(numbers), is.na(column))) numbers else column
}

# A subject table in the order of the subjects, with `id` first.
# `names`: character, or `NULL` if the subjects have none.
# `count` (integer): the number of subjects.
# `by` (string or `NULL`): the column of ids, or `"position"`.
match_subject_table <- function(table, names, count = length(names),
                                by = NULL) {
  tidy <- tidy_table(table)
  if (ncol(tidy) == 0) {
    return(list2DF(list(id = names %||% as.character(seq_len(count)))))
  }
  ids <- id_candidates(table, is_id_name, by)
  found <- if (!is.null(names)) rows_by_id(ids, tidy, names)
  found <- found %||% rows_by_position(ids, tidy, names, count, is.null(by))
  columns <- merge_rows(tidy[!names(tidy) %in% found$column], found$rows)
  if (!any(person_columns %in% names(columns))) columns$person <- found$people
  join_columns(NULL, columns, names %||% found$ids)
}

# A table with further columns, whose names give way.
# `table`: data frame with its key first, or `NULL` for one of `ids` alone.
# `columns`: data frame or list with as many rows, or `NULL`.
join_columns <- function(table, columns, ids) {
  columns <- c(table %||% list(id = ids), columns)
  list2DF(stats::setNames(columns, distinct_names(columns)))
}

# `ids`: list from `id_candidates()`.
# Returns a list of the id `column`, each subject's `rows`, and their `people`
# if only the ids tell those; or `NULL` if the table has no ids.
rows_by_id <- function(ids, table, names) {
  own <- !vapply(ids, is_row_count, NA) | names(ids) == "id"
  same <- which(vapply(ids, identical, NA, names) & own)[1]
  if (!is.na(same)) {
    return(list(column = names(ids)[same], rows = as.list(seq_along(names))))
  }
  entities <- lapply(entity_names, function(pattern) {
    column <- grep(pattern, names(table), ignore.case = TRUE)
    if (length(column) > 0) table[[column[1]]]
  })
  key <- find_key(
    ids, names, function(names, id) match_scans(names, id, entities),
    attr(ids, "declared") | hints_at_id(names(ids))
  )
  if (is.null(key)) {
    return(NULL)
  }
  rows <- check_key(key, names, "subject")$rows
  people <- key$ids[vapply(rows, `[`, 0L, 1)]
  told <- length(unique(people)) < length(unique(person_labels(names)))
  list(
    column = key$column, rows = own_rows(rows, table, names),
    people = if (told) people
  )
}

# Where scans share a person's several rows, each one's own.
#
# A column tells it if it has the end of each scan's name, as `pre` is the end
# of `s1_pre`, in just one of those rows.
# `rows`: list of integer vectors, one a scan.
own_rows <- function(rows, table, names) {
  if (!anyDuplicated(rows[lengths(rows) > 1])) {
    return(rows)
  }
  ends <- plain_ids(sub("^.*[ _.-]", "", names))
  tries <- lapply(id_candidates(table, is_id_name), function(id) {
    id <- plain_ids(id)
    Map(function(own, end) own[id[own] %in% end], rows, ends)
  })
  tries <- Filter(function(own) all(lengths(own) == 1), tries)
  if (length(unique(tries)) != 1) {
    return(rows)
  }
  notify("Matched the column {listing(names(tries)[1])} to the ends of the
          subjects' names.")
  tries[[1]]
}

# `guessed` (flag): was it not the user who chose how to match?
# Returns as `rows_by_id()`, with the `ids` for subjects that lack names.
rows_by_position <- function(ids, table, names, count, guessed) {
  doubt <- if (guessed && !is.null(names)) {
    paste("no column holds their ids:", listing(names, 4))
  }
  rows <- rows_in_turn(table, count, "subject", doubt)
  numbers <- as.character(rows)
  key <- Filter(Negate(anyNA), ids[attr(ids, "declared") & is.null(names)])
  own <- c(key, list(numbers))[[1]]
  if (setequal(own, numbers) && !identical(own, numbers)) {
    fail("names", c(
      "The subjects have no names, and the table's ids could be their positions
       or their names.",
      i = "Name the subjects first, with {.code rownames(x) <- ids}."
    ))
  }
  list(column = names(key)[1], rows = as.list(rows), ids = own)
}

# One row a subject; where a subject's rows disagree, the value is `NA`.
# `rows` (list of integer vectors).
merge_rows <- function(table, rows) {
  owner <- rep(seq_along(rows), lengths(rows))
  rows <- unlist(rows)
  torn <- character()
  columns <- Map(function(column, name) {
    seen <- !is.na(column[rows])
    values <- column[rows[seen]]
    merged <- values[match(seq_len(max(owner, 0)), owner[seen])]
    differing <- owner[seen][values != merged[owner[seen]]]
    if (length(differing) > 0) torn <<- c(torn, name)
    replace(merged, differing, NA)
  }, table, names(table))
  if (length(torn) > 0) {
    notify("Some subjects have several rows, which were merged. Where they
            disagree, on {listing(torn)}, the value is NA.")
  }
  columns
}
