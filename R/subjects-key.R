# Which column of a table holds the ids of its subjects, or the names of its
# nodes. The values decide, and the columns' names break ties.

# The columns that could hold ids, as text: any of text or of whole numbers.
# `table`: data frame as it was written, in which ids have leading zeros.
# `says_id`: function from names to whether each says so.
# `by` (string or `NULL`): the only candidate, or `"position"` for none.
# Returns a list with two attributes: which is the table's `"first"` column, and
# which are `"declared"` to be ids, and so must match. Those come first. Row
# names come under the name `""`.
id_candidates <- function(table, says_id, by = NULL) {
  columns <- lapply(table, without_labels)
  names(columns) <- distinct_names(table)
  if (!is.null(by)) {
    by <- check_choice(check_string(by), c(names(columns), "position"), "by")
    ids <- lapply(columns[names(columns) == by], id_text)
    sure <- rep(TRUE, length(ids))
    return(structure(ids, declared = sure, first = sure))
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
  structure(ids,
    declared = seq_along(ids) <= length(sure),
    first = names(ids) == names(columns)[1]
  )
}

# The column that names the subjects or nodes, whether or not it has them all.
#
# A row counter matches whatever is numbered from 1, so it counts only where no
# other column looks like ids.
# `ids`: list from `id_candidates()`.
# `pair`: function of the `names` and a column, like `match_scans()`.
# `hinted` (logical): which columns are named like ids.
# Returns what `pair()` gives, with the `column`, its `ids`, and whether they
# may match by `chance`; or `NULL` if the table has none.
find_key <- function(ids, names, pair, hinted) {
  declared <- attr(ids, "declared")
  tries <- Map(try_key, ids, hinted, MoreArgs = list(names, pair))
  field <- function(name, type) vapply(tries, `[[`, type, name)
  share <- field("share", 0)
  looseness <- field("looseness", 0)
  likely <- field("likely", NA)
  counter <- likely & vapply(ids, is_row_count, NA)
  likely <- likely & !counter
  if (!any(likely)) likely <- counter & (hinted | !any(declared))
  if (!any(likely | declared)) {
    return(NULL)
  }
  best <- order(!likely, -share, looseness, !hinted, field("breadth", 0))[1]
  if (!likely[best]) best <- 1
  key <- tries[[best]]
  rivals <- likely & looseness == key$looseness & hinted == hinted[best]
  # Nor is a column called `subject` overruled in silence, by a rank or a twin.
  stated <- if (key$lettered) has_name(names(ids), subject_nouns) else hinted
  rivals <- share == 1 & (rivals | stated & !hinted[best])
  if (key$share == 1) {
    refuse_rivals(lapply(c(tries[best], tries[rivals]), `[[`, "rows"))
  }
  contested <- any(declared) | is_variable_name(names(ids)[best])
  chance <- !hinted[best] & (counter[best] | contested & key$dense)
  c(key, list(column = names(ids)[best], ids = ids[[best]], chance = chance))
}

# What speaks for one column: `pair()`'s result, the `share` of the names that
# it has, and whether that is `likely` to be more than chance.
try_key <- function(id, hinted, names, pair) {
  given <- id[!id %in% c(NA, missing_labels)]
  distinct <- length(unique(given))
  people <- length(unique(person_labels(names)))
  # Classes and ages repeat, and could hold a few ids by chance.
  unrepeated <- distinct == length(given)
  varied <- distinct >= 0.9 * min(people, length(id))
  # Pairing is slow, and numbers can only match those within the names.
  possible <- any(grepl("^0|[^0-9]", given, perl = TRUE)) ||
    any(given %in% drop_zeros(unlist(strsplit(names, "[^0-9]+"))))
  found <- list(rows = list(NULL), looseness = Inf)
  if (hinted || possible && (unrepeated || distinct >= people / 2)) {
    found <- pair(names, id)
  }
  share <- mean(lengths(found$rows) > 0)
  # A number can match by chance, and `sub-03` cannot.
  lettered <- any(grepl("[[:alpha:]]", id[unlist(found$rows)]))
  c(found, list(
    share = share, breadth = sum(lengths(found$rows)), lettered = lettered,
    likely = share == 1 | varied & share > 0 & (hinted | lettered) |
      unrepeated & (share >= 0.5 | lettered),
    # Numbers that leave few gaps match most others of their size.
    dense = share > 0 && isTRUE(diff(range(text_numbers(given))) < 2 * distinct)
  ))
}

# `rows` (list, named by column): the rows that each gives, best first.
refuse_rivals <- function(rows) {
  # A column of people agrees with one of their scans.
  differs <- vapply(rows, function(other) {
    !all(unlist(Map(`%in%`, rows[[1]], other)))
  }, NA)
  if (any(differs)) {
    fail("names", c(
      "Columns {listing(names(rows)[c(1, which(differs))])} could each hold the
       ids, and pair the rows differently.",
      i = "Name the right one in {.fn subject_data} or {.fn node_data}, as in
           {.code by = {listing(names(rows)[1])}}."
    ))
  }
}

# Stop unless a key has every subject or node, and say how it was matched.
# `key`: list from `find_key()`.
# `what` (string): `"subject"` or `"node"`.
check_key <- function(key, names, what) {
  lacking <- names[lengths(key$rows) == 0]
  if (length(lacking) > 0) {
    fail("names", c(
      "The table has no row, or no unique one, for {what} {listing(lacking)}.",
      i = "Its ids are {listing(key$ids, 3)}. Correct them, drop those {what}s
           with {.fn subset}, or name another column as {.arg by}. If the rows
           are in the {what}s' order, set {.code by = \"position\"}."
    ))
  }
  if (key$chance) {
    caution("order", c(
      "The column {listing(key$column)} was taken for the {what}s' ids, but may
       only count the rows, or match by chance.",
      i = "If it holds the ids, say so in {.fn {paste0(what, '_data')}}, with
           {.code by = {listing(key$column)}}."
    ))
  }
  whose <- if (nzchar(key$column)) listing(key$column) else "of row names"
  report_matching(key, paste("the column", whose), names, key$ids, what)
  key
}

# The rows of a table that is taken by position.
# `doubt` (string or `NULL`): why that is a guess.
rows_in_turn <- function(table, count, what, doubt = NULL) {
  if (nrow(table) != count) {
    fail("names", c(
      "The table has {nrow(table)} row{?s}, but there are {count} {what}s.",
      i = "To match by name, it needs a column of ids, and the {what}s need
           names."
    ))
  }
  if (!is.null(doubt)) {
    caution("order", c(
      "The table's rows are paired with the {what}s by position, since
       {doubt}.",
      i = "Name the column of ids as {.arg by} of {.fn {paste0(what, '_data')}}.
           If the order is right, say so with {.code by = \"position\"}."
    ))
  }
  seq_len(count)
}
