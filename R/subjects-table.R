# Which row of a user's table describes each subject.

#' A plain data frame with distinct column names, in which `n/a` is missing
#' @noRd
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

distinct_names <- function(columns) {
  names <- rlang::names2(columns)
  make.unique(replace(names, names == "", paste0("V", which(names == ""))))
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

#' The columns that could hold ids, as text: any of text or of whole numbers
#' @param table Data frame as it was written, in which ids have leading zeros.
#' @param says_id Function from names to whether each says so.
#' @param by String or `NULL`: the only candidate, or `"position"` for none.
#' @return A list with the attribute `"declared"`: which are surely ids, and so
#'   must match. Those come first. Row names come under the name `""`.
#' @noRd
id_candidates <- function(table, says_id, by = NULL) {
  columns <- lapply(table, without_labels)
  names(columns) <- distinct_names(table)
  if (!is.null(by)) {
    by <- check_choice(check_string(by), c(names(columns), "position"), "by")
    ids <- lapply(columns[names(columns) == by], id_text)
    return(structure(ids, declared = rep(TRUE, length(ids))))
  }
  text <- vapply(columns, function(a) is.character(a) || is.factor(a), NA)
  whole <- vapply(columns, function(a) {
    is.numeric(a) && all(a == round(a), na.rm = TRUE)
  }, NA)
  named <- says_id(names(columns))
  leading <- seq_along(columns) == 1 & text & !named &
    (nrow(table) > 2 && any(text) && !anyDuplicated(columns[[1]]))
  rows <- Filter(length, list(given_row_names(table)))
  sure <- c(columns[named], rows, columns[leading])
  ids <- c(sure, columns[(text | whole) & !named & !leading])
  ids <- stats::setNames(lapply(ids, id_text), rlang::names2(ids))
  structure(ids, declared = seq_along(ids) <= length(sure))
}

#' A subject table in the order of the subjects, with `id` first
#' @param names Character, or `NULL` if the subjects have none.
#' @param count Integer: the number of subjects.
#' @param by String or `NULL`: the column of ids, or `"position"`.
#' @noRd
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

#' A table with further columns, whose names give way
#' @param table Data frame with its key first, or `NULL` for one of `ids` alone.
#' @param columns Data frame or list with as many rows, or `NULL`.
#' @noRd
join_columns <- function(table, columns, ids) {
  columns <- c(table %||% list(id = ids), columns)
  list2DF(stats::setNames(columns, distinct_names(columns)))
}

#' @param ids List from `id_candidates()`.
#' @return A list of the id `column`, each subject's `rows`, and their `people`
#'   if only the ids tell those; or `NULL` if the table has no ids.
#' @noRd
rows_by_id <- function(ids, table, names) {
  counter <- vapply(ids, is_row_count, NA)
  own <- !counter | names(ids) == "id"
  same <- which(vapply(ids, identical, NA, names) & own)[1]
  if (!is.na(same)) {
    return(list(column = names(ids)[same], rows = as.list(seq_along(names))))
  }
  entities <- lapply(entity_names, function(pattern) {
    column <- grep(pattern, names(table), ignore.case = TRUE)
    if (length(column) > 0) table[[column[1]]]
  })
  hinted <- attr(ids, "declared") | hints_at_id(names(ids))
  # Classes and ages repeat, and could hold a few ids by chance.
  distinct <- vapply(ids, function(id) length(unique(id)), 0L)
  people <- length(unique(person_labels(names)))
  tried <- hinted | distinct >= people / 2
  tries <- lapply(ids[tried], match_scans, names = names, entities = entities)
  evidence <- data.frame(
    column = which(tried), counter = counter[tried], hinted = hinted[tried],
    declared = attr(ids, "declared")[tried],
    varied = distinct[tried] >= 0.9 * min(people, nrow(table)),
    unique = distinct[tried] == nrow(table),
    share = vapply(tries, function(try) mean(lengths(try$rows) > 0), 0),
    looseness = vapply(tries, `[[`, 0, "looseness"), row.names = NULL
  )
  best <- best_id_column(evidence, lapply(tries, `[[`, "rows"), names(ids))
  if (length(best) == 0) {
    return(NULL)
  }
  column <- evidence$column[best]
  matched_rows(tries[[best]], ids[column], names, hinted[column])
}

#' Which row of the evidence is the column of ids, if any
#'
#' A row counter matches subjects numbered from 1 whatever the rows hold, so it
#' counts only where no other column looks like ids.
#' @param rows List: what each column would give each subject.
#' @param titles Character: the names of all candidates.
#' @noRd
best_id_column <- function(evidence, rows, titles) {
  share <- evidence$share
  likely <- share == 1 | share > 0 & evidence$hinted & evidence$varied |
    share >= 0.5 & evidence$unique
  counters <- which(likely & evidence$counter)
  if (any(likely & !evidence$counter)) likely[counters] <- FALSE
  if (any(evidence$declared)) {
    likely[counters] <- likely[counters] & evidence$hinted[counters]
  }
  if (!any(likely)) {
    return(utils::head(which(evidence$declared), 1))
  }
  key <- paste(share, evidence$looseness, evidence$hinted)
  breadth <- vapply(rows, function(own) sum(lengths(own)), 0)
  best <- order(
    !likely, -share, evidence$looseness, !evidence$hinted, breadth
  )[1]
  rivals <- which(likely & key == key[best] & share == 1)
  # Nor is a column called `id` overruled in silence, by a rank or an order.
  if (!evidence$hinted[best] && share[best] == 1) {
    rivals <- c(rivals, counters[evidence$hinted[counters]])
  }
  # A column of people agrees with one of their scans.
  differs <- vapply(rows[rivals], function(other) {
    !all(unlist(Map(`%in%`, rows[[best]], other)))
  }, NA)
  if (any(differs)) {
    titles <- titles[evidence$column[c(best, rivals[differs])]]
    fail("names", c(
      "Columns {listing(titles)} could each hold the ids, and pair the subjects
       differently.",
      i = "Name the right one in {.fn subject_data}, as in
           {.code by = {listing(titles[1])}}."
    ))
  }
  best
}

#' What `rows_by_id()` gives, once every subject is known to have a row
#' @param matching List from `match_scans()`.
#' @param ids List of the one column, with its name.
#' @param hinted Flag: does that name speak of ids?
#' @noRd
matched_rows <- function(matching, ids, names, hinted) {
  lacking <- names[lengths(matching$rows) == 0]
  if (length(lacking) > 0) {
    fail("names", c(
      "The table has no row, or no unique one, for subject {listing(lacking)}.",
      i = "Its ids are {listing(ids[[1]], 3)}. Correct them, drop those subjects
           with {.fn subset}, or name another column as {.arg by}. If the rows
           are in the subjects' order, set {.code by = \"position\"}."
    ))
  }
  if (!hinted && is_row_count(ids[[1]])) {
    caution("order", c(
      "The column {listing(names(ids))} was taken for the subjects' ids, but may
       only count the rows.",
      i = "If it holds the ids, say so in {.fn subject_data}, with
           {.code by = {listing(names(ids))}}."
    ))
  }
  report_matching(matching, "the table's ids", names, ids[[1]])
  people <- ids[[1]][vapply(matching$rows, `[`, 0L, 1)]
  told <- length(unique(people)) < length(unique(person_labels(names)))
  list(column = names(ids), rows = matching$rows, people = if (told) people)
}

#' @param guessed Flag: was it not the user who chose how to match?
#' @return As `rows_by_id()`, with the `ids` for subjects that lack names.
#' @noRd
rows_by_position <- function(ids, table, names, count, guessed) {
  check_row_count(table, count, "subject")
  if (!is.null(names) && guessed) {
    caution("order", c(
      "No column of the table holds the subjects' ids, so its rows are paired
       with the subjects by position: {listing(names, 4)}.",
      i = "Name the column of ids as {.arg by} of {.fn subject_data}. If the
           order is right, say so with {.code by = \"position\"}."
    ))
  }
  numbers <- as.character(seq_len(count))
  key <- Filter(Negate(anyNA), ids[attr(ids, "declared") & is.null(names)])
  own <- c(key, list(numbers))[[1]]
  if (setequal(own, numbers) && !identical(own, numbers)) {
    fail("names", c(
      "The subjects have no names, and the table's ids could be their positions
       or their names.",
      i = "Name the subjects first, with {.code rownames(x) <- ids}."
    ))
  }
  list(column = names(key)[1], rows = as.list(seq_len(count)), ids = own)
}

#' @param what String: what each row is to describe.
#' @noRd
check_row_count <- function(table, count, what) {
  if (nrow(table) != count) {
    fail("names", c(
      "The table has {nrow(table)} row{?s}, but there are {count} {what}s.",
      i = "To match by name, it needs a column of ids, and the {what}s need
           names."
    ))
  }
}

#' One row a subject; where a subject's rows disagree, the value is `NA`
#' @param rows List of integer vectors.
#' @noRd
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
