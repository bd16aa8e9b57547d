# Who is one person, and which subjects therefore stay together.

# One number for each subject, equal for the scans of one person.
# `names`: character, with `NA` for a subject without a name.
# `table` (data frame or `NULL`): the subject table.
find_people <- function(names, table) {
  labels <- person_labels(names)
  column <- intersect(person_columns, names(table))
  if (length(column) > 0) {
    given <- as.character(table[[column[1]]])
    labels[!is.na(given)] <- given[!is.na(given)]
  }
  first <- match(labels, labels, incomparables = NA)
  first[is.na(first)] <- which(is.na(first))
  match(first, unique(first))
}

# Groups that share a person, joined into one.
# `people` (integer): one a subject.
# `groups`: atomic vector, as long, or `NULL`.
joined_groups <- function(people, groups) {
  count <- length(people)
  if (!is.null(groups)) {
    cpp_pieces(people, count + match(groups, groups), 2L * count)
  }
}

# The subjects that stay together: a group, or else the scans of a person.
# `people` (integer): one a subject.
# `groups`: atomic vector, as long, or `NULL`.
# Returns a list of integer vectors, named by group.
sampling_units <- function(people, groups = NULL) {
  labels <- groups %||% people
  units <- split(seq_along(labels), match(labels, unique(labels)))
  names(units) <- if (!is.null(groups)) unique(labels)
  if (length(units) < 2) {
    fail("groups", "Splitting needs at least 2 people, in at least 2
                    {.arg groups}.")
  }
  parted <- sum(!is_constant_within(labels, people))
  if (parted > 0) {
    caution("groups", c(
      "{.arg groups} part the scans of {parted} {?person/people}.",
      i = "A method can then recognise a person, and the error is too low. Give
           all scans of a person one group."
    ))
  }
  units
}

# For each group, whether its values are all the same.
# `values`, `groups` (atomic vectors of one length).
is_constant_within <- function(values, groups) {
  differing <- values != values[match(groups, groups)]
  !unique(groups) %in% groups[differing]
}

# Who may be one person, by their names or by a column that repeats.
# `names` (character or `NULL`).
# `table` (data frame or `NULL`): the subject table.
# Returns a list of vectors of labels, named by their source in words.
suspected_people <- function(names, table) {
  if ("person" %in% names(table)) {
    return(list())
  }
  columns <- Filter(length, Map(repeating_ids, table, names(table)))
  names(columns) <- sprintf("the column %s", lapply(names(columns), listing))
  labels <- person_labels(names)
  stems <- if (length(names) > 0) name_stems(labels) %||% repeated_ids(labels)
  c(if (!is.null(stems)) list("their names" = stems), columns)
}

# A person has at most this many scans, on average, to be suspected.
most_scans <- 6

# Are there many labels, each of few subjects, and do most subjects share one?
repeats_like_people <- function(labels) {
  count <- length(unique(labels))
  count >= max(4, length(labels) / most_scans) &&
    mean(labels %in% labels[duplicated(labels)]) >= 0.5
}

# A column as text if it could be people's ids, and else `NULL`.
#
# Ages, scores and dates repeat too. But they are not coded as ids are, nor
# do many of them each come just twice, or three times.
# `name` (string).
repeating_ids <- function(column, name) {
  labels <- id_text(column)
  given <- labels[!is.na(labels)]
  other <- is_site_name(name) | is_variable_name(name) |
    has_name(name, "^(scan|ses|visit|run)")
  if (other || !anyDuplicated(given)) {
    return(NULL)
  }
  times <- table(given)
  count <- length(times)
  regular <- count >= 8 & max(tabulate(times, 3)) >= 0.9 * count &
    !any(text_numbers(given) < 100 | grepl("[.][0-9]", given), na.rm = TRUE)
  stated <- is_id_name(name) & has_name(name, person_nouns) & count > 3
  coded <- hints_at_id(name) | regular | are_coded(given)
  if (stated || coded && repeats_like_people(given)) labels
}

# Names without the one part with few values in which they differ, or `NULL`.
#
# `sub-01_pre` and `sub-01_post` give `sub 01`. A first part is a group or a
# site, as in `patient01` and `control01`, unless `sub` follows it.
name_stems <- function(names) {
  parts <- regmatches(names, gregexpr("[0-9]+|[[:alpha:]]+", names))
  shortest <- min(lengths(parts))
  cuts <- c(
    lapply(seq_len(shortest)[-1], function(k) -k),
    lapply(seq_len(shortest), seq_len),
    if (all(grepl(".sub", names, ignore.case = TRUE))) list(-1)
  )
  for (kept in cuts) {
    stems <- vapply(parts, function(a) paste(a[kept], collapse = " "), "")
    rests <- vapply(parts, function(a) paste(a[-kept], collapse = " "), "")
    if (length(unique(rests)) %in% 2:most_scans && repeats_like_people(stems) &&
      length(unique(rests)) < length(unique(stems))) {
      return(stems)
    }
  }
}

# The id that starts each name, if more follows it and ids repeat; or `NULL`.
#
# `sub-01_band1` gives `sub-01`, however many the bands and few the people.
# Before a number, as in `S01_003`, it may be a site's, so there must be many.
repeated_ids <- function(names) {
  pattern <- paste0("^(", named_id, "|", long_id, ")[ _.-].*")
  ids <- sub(pattern, "\\1", names, perl = TRUE)
  rests <- substring(names, nchar(ids) + 2)
  # In `S01_P003`, the first id is a site's.
  nested <- grepl(named_id, rests, perl = TRUE)
  worded <- all(grepl("^[[:alpha:]]|^$", rests)) || repeats_like_people(ids)
  # A start that all share is the study's.
  several <- length(unique(ids)) > 1
  if (worded && !any(nested) && several && anyDuplicated(ids)) ids
}
