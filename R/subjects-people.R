# Who is one person, and which subjects therefore stay together.

#' One number for each subject, equal for the scans of one person
#' @param names Character, with `NA` for a subject without a name.
#' @param table Data frame or `NULL`: the subject table.
#' @noRd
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

#' Groups that share a person, joined into one
#' @param people Integer: one a subject.
#' @param groups Atomic vector, as long, or `NULL`.
#' @noRd
joined_groups <- function(people, groups) {
  count <- length(people)
  if (!is.null(groups)) {
    cpp_pieces(people, count + match(groups, groups), 2L * count)
  }
}

#' The subjects that stay together: a group, or else the scans of a person
#' @param people Integer: one a subject.
#' @param groups Atomic vector, as long, or `NULL`.
#' @return A list of integer vectors, named by group.
#' @noRd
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

#' For each group, whether its values are all the same
#' @param values,groups Atomic vectors of one length.
#' @noRd
is_constant_within <- function(values, groups) {
  differing <- values != values[match(groups, groups)]
  !unique(groups) %in% groups[differing]
}
