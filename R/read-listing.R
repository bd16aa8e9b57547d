# From a table of files, ours or the user's, to what reading starts from.

listing_columns <- c("path", "use", "why", "kind", "id", "person", "session")

# `files` (what the user gave): a table, or what `find_files()` takes.
# `env` (environment): archives stay unpacked until its function ends.
# Returns a list of the `paths` to read, named by subject; each one's `rank` in
# the source; the `columns` that describe them; the paths `beside` them, and
# which of those were `passed` over; and the flag `from_folder`.
files_to_read <- function(files, pattern, search, env = parent.frame()) {
  if (!is.data.frame(files)) {
    files <- find_files(files, pattern, search, env)
  } else if (!is.null(pattern)) {
    fail("argument", "{.arg pattern} chooses files in a folder. In a table, set
                      the column {.field use}.")
  }
  table <- tidy_table(files)
  use <- used_files(table)
  rows <- take_rows(table, which(use))
  paths <- as.character(rows[["path"]])
  if (!all(file.exists(paths) & !dir.exists(paths))) {
    absent <- paths[!file.exists(paths) | dir.exists(paths)]
    fail("file", "There is no file {listing(short_paths(absent))}.")
  }
  ids <- listed_ids(rows, paths)
  rank <- attr(files, "rank")
  beside <- as.character(table[["path"]])[!use]
  list(
    paths = stats::setNames(paths, ids), columns = listed_columns(rows, ids),
    rank = if (length(rank) == length(paths)) rank else seq_along(paths),
    beside = beside, passed = beside[!table[["why"]][!use] %in% "lies beside"],
    from_folder = isTRUE(attr(files, "from_folder"))
  )
}

used_files <- function(table) {
  if (!is.character(table[["path"]]) && !is.factor(table[["path"]])) {
    fail("column", "A table of files needs a column {.field path} of text.")
  }
  use <- table[["use"]] %||% rep(TRUE, nrow(table))
  if (!is.logical(use)) refuse(use, "use", "TRUE or FALSE for each file")
  kinds <- unique(table[["kind"]][is.na(use)])
  if (length(kinds) > 1 && !any(use, na.rm = TRUE)) {
    listed <- byte_order(as.character(table[["path"]]))
    choices <- unique(table[["why"]][listed][is.na(use[listed])])
    fail("file", c(
      "Several files belong to one subject. Choose one kind:",
      choice_lines(choices)
    ))
  }
  # One kind is left, or has been chosen.
  use[is.na(use)] <- length(kinds) == 1 && !any(use, na.rm = TRUE)
  if (!any(use)) fail("file", "The table of files has no row to {.field use}.")
  use
}

# `rows` (data frame): those of the files to read.
listed_ids <- function(rows, paths) {
  ids <- rows[["id"]] %||% rows[["person"]]
  if (is.null(ids)) {
    return(name_subjects(paths, FALSE))
  }
  ids <- id_text(ids)
  # A file that was passed over has no id yet.
  if (anyNA(ids)) ids[is.na(ids)] <- name_subjects(paths[is.na(ids)], FALSE)
  session <- id_text(rows[["session"]])
  if (anyDuplicated(ids) && length(session) > 0) {
    session <- gsub("^ses-|[^[:alnum:]]", "", session)
    ids <- ifelse(is.na(session), ids, paste0(ids, "_ses-", session))
  }
  if (is.null(rows[["id"]]) && anyDuplicated(ids)) {
    run <- stats::ave(seq_along(ids), ids, FUN = seq_along)
    ids <- paste0(ids, "_run-", run)
  }
  if (anyDuplicated(ids)) {
    fail("file", c(
      "{file_label(paths[anyDuplicated(ids)])} has no {.field id} of its own.",
      i = "Give each file that is used its own, or a {.field session}."
    ))
  }
  ids
}

# The columns that say more of the subjects than their ids do, or `NULL`.
listed_columns <- function(rows, ids) {
  ours <- all(listing_columns %in% names(rows))
  internal <- c("path", "use", "id", if (ours) c("why", "kind"))
  columns <- rows[setdiff(names(rows), internal)]
  if (ours) {
    implied <- all(rows$person == person_labels(ids), na.rm = TRUE)
    if (implied) columns$person <- NULL
    stated <- sub("^ses-", "", bids_entity(rows$path, "ses"))
    if (identical(id_text(rows$session), stated)) columns$session <- NULL
  }
  if (ncol(columns) > 0) columns
}
