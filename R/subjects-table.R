# Which row of a user's table describes each subject.

#' A plain data frame with distinct column names, in which `n/a` is missing
#' @noRd
tidy_table <- function(table) {
  if (!is.data.frame(table)) refuse(table, "value", "a data frame or a file")
  names <- rlang::names2(table)
  names[names == ""] <- paste0("V", which(names == ""))
  columns <- Map(function(column, name) {
    if (inherits(column, "POSIXlt")) column <- as.POSIXct(column)
    if (is.matrix(column) && ncol(column) == 1) column <- column[, 1]
    if (!is.atomic(column) || length(dim(column)) > 1) {
      fail("type", "Column {listing(name)} must hold one value a row.")
    }
    mark_missing(unname(column))
  }, as.list(table), names)
  list2DF(stats::setNames(columns, make.unique(names)), nrow(table))
}

mark_missing <- function(column) {
  marked <- is_missing_mark(column) & !is.na(column)
  if (!any(marked)) {
    return(column)
  }
  column[marked] <- NA
  # The marks are what kept a reader from seeing numbers.
  numbers <- text_numbers(as.character(column))
  if (identical(is.na(numbers), is.na(column))) {
    return(numbers)
  }
  if (is.factor(column)) droplevels(column) else column
}

#' The columns that could hold ids, as text, best first
#' @param says_id Function from names to whether each says so.
#' @return A list with the attribute `"declared"`: which are surely ids, and so
#'   must match. Row names come under the name `""`.
#' @noRd
id_candidates <- function(table, says_id = is_id_name) {
  named <- says_id(names(table))
  distinct <- vapply(table, function(column) !anyDuplicated(column), NA)
  text <- vapply(table, function(column) {
    is.character(column) || is.factor(column)
  }, NA)
  # A first column of whole numbers is ids, unless it merely counts the rows.
  first <- seq_along(table) == 1
  if (ncol(table) > 0 && is.numeric(table[[1]])) {
    text[1] <- all(grepl("^[0-9]+$", id_text(table[[1]]))) &&
      !is_row_count(id_text(table[[1]]))
  }
  guessed <- !named & text & distinct
  rows <- given_row_names(table)
  ids <- c(
    as.list(table)[named], if (!is.null(rows)) stats::setNames(list(rows), ""),
    as.list(table)[guessed]
  )
  declared <- c(
    rep(TRUE, sum(named) + !is.null(rows)),
    first[guessed] & nrow(table) > 2 & !is.numeric(table[[1]])
  )
  structure(lapply(ids, id_text), declared = declared)
}

#' A subject table in the order of the subjects, with `id` first
#' @param names Character, or `NULL` if the subjects have none.
#' @param count Integer: the number of subjects.
#' @param sorted Flag: did a reader choose their order?
#' @noRd
match_subject_table <- function(table, names, count = length(names),
                                sorted = FALSE) {
  tidy <- tidy_table(table)
  if (ncol(tidy) == 0) {
    return(list2DF(list(id = names %||% as.character(seq_len(count)))))
  }
  ids <- id_candidates(stats::setNames(table, names(tidy)))
  same <- Position(function(id) identical(id, names), ids)
  found <- if (!is.na(same)) {
    list(column = names(ids)[same], rows = as.list(seq_len(count)))
  } else if (!is.null(names)) {
    rows_by_id(ids, tidy, names)
  }
  if (is.null(found)) {
    found <- rows_by_position(ids, nrow(tidy), count, is.null(names))
    if (sorted) warn_order(names, "The table has no column of ids")
  }
  columns <- merge_rows(tidy[!names(tidy) %in% found$column], found$rows)
  columns <- c(list(id = names %||% found$ids), columns)
  list2DF(stats::setNames(columns, make.unique(names(columns))), count)
}

#' @param ids List from `id_candidates()`.
#' @return A list of the id `column` and each subject's `rows`, or `NULL` if the
#'   table has no ids.
#' @noRd
rows_by_id <- function(ids, table, names) {
  entities <- lapply(entity_names, function(pattern) {
    column <- grep(pattern, names(table), ignore.case = TRUE)
    if (length(column) > 0) table[[column[1]]]
  })
  tries <- lapply(ids, match_scans, names = names, entities = entities)
  paired <- vapply(tries, function(try) sum(lengths(try$rows) > 0), 0)
  declared <- attr(ids, "declared")
  if (!any(paired > 0 | declared)) {
    return(NULL)
  }
  looseness <- vapply(tries, `[[`, 0, "looseness")
  best <- order(-paired, looseness)[1]
  lacking <- names[lengths(tries[[best]]$rows) == 0]
  if (length(lacking) > 0) {
    fail("names", c(
      "The table has no row, or no unique one, for subject {listing(lacking)}.",
      i = "Its ids are {listing(ids[[best]], 3)}. Correct them, or drop those
           subjects with {.fn subset}."
    ))
  }
  rivals <- which(paired == paired[best] & looseness == looseness[best])
  if (length(unique(lapply(tries[rivals], `[[`, "rows"))) > 1) {
    fail("names", "Columns {listing(names(ids)[rivals])} could each hold the
      ids, and pair the subjects differently. Remove all but one.")
  }
  report_matching(tries[[best]], "the table's ids", names, ids[[best]])
  list(column = names(ids)[best], rows = tries[[best]]$rows)
}

#' @param rows,count Integers: how many the table has, and how many are needed.
#' @param unnamed Flag: do the subjects lack names, and so take the table's?
#' @return As `rows_by_id()`, with the `ids`.
#' @noRd
rows_by_position <- function(ids, rows, count, unnamed) {
  if (rows != count) {
    fail("names", c(
      "The table has {rows} row{?s}, but there are {count} subjects.",
      i = "To match by name, it needs a column {.val id}, and the subjects need
           names."
    ))
  }
  numbers <- as.character(seq_len(count))
  found <- list(rows = as.list(seq_len(count)), ids = numbers)
  usable <- attr(ids, "declared") & !vapply(ids, anyNA, NA)
  if (unnamed && any(usable)) {
    found$column <- names(ids)[usable][1]
    found$ids <- ids[usable][[1]]
    if (setequal(found$ids, numbers) && !identical(found$ids, numbers)) {
      fail("names", c(
        "The subjects have no names, and the table's ids could be their
         positions or their names.",
        i = "Name the subjects first, with {.code rownames(x) <- ids}."
      ))
    }
  }
  found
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
