# Which of a folder's files are one kind of data, one file a scan. Paths are
# relative to the folder.

# The words by which files with one id differ, joined for each file.
#
# `s1_FA.csv` and `s1_count.csv` give `FA` and `count`. Words for groups, and
# those that count scans, are left out.
# `owners` (character): equal for the files that are compared.
file_kinds <- function(paths, ids, owners = ids) {
  if (!anyDuplicated(ids, incomparables = NA)) {
    return(character(length(paths)))
  }
  bids <- all(grepl("^sub-", ids))
  gap <- if (bids) "[^[:alnum:]-]+" else "[^[:alnum:]]+"
  words <- strsplit(without_ids(without_groups(paths), ids, " "), gap)
  owned <- split(words, owners)
  telling <- unique(as.character(unlist(lapply(owned, function(own) {
    setdiff(unlist(own), Reduce(intersect, own))
  }))))
  # BIDS has its own way to tell scans apart, so `seg-1` names an atlas.
  plain <- is_group_name(telling) | !bids & are_counted(telling)
  telling <- telling[nzchar(telling) & !plain]
  kinds_by <- function(telling) {
    vapply(lapply(words, intersect, telling), paste, "", collapse = " ")
  }
  holders <- table(unlist(lapply(lapply(owned, unlist), intersect, telling)))
  # Dates and totals differ from scan to scan. They name no kind, if sessions or
  # runs tell the files apart without them.
  rare <- names(holders)[holders <= length(owned) / 2]
  own <- grep("[0-9]", rare, value = TRUE)
  scans <- if (length(own) > 0) scan_labels(owners, paths)
  if (!anyDuplicated(paste(scans, kinds_by(setdiff(telling, own))))) {
    telling <- setdiff(telling, own)
    holders <- holders[telling]
  }
  # A word that only some subjects have names their group, if the other words
  # tell their files apart without it.
  kinds <- kinds_by(telling)
  fewer <- kinds_by(names(holders)[holders == max(holders, 0)])
  repeats <- function(kinds) duplicated(paste(owners, kinds))
  enough <- identical(nzchar(fewer), nzchar(kinds)) &&
    identical(repeats(fewer), repeats(kinds))
  if (enough) fewer else kinds
}

# Which words count from the start, as `run1` and `run2` do, and `day0` and
# `day7`, but not `aal90` and `aal116`.
are_counted <- function(words) {
  stems <- sub("[0-9]+$", "", words)
  numbers <- text_numbers(substring(words, nchar(stems) + 1))
  !is.na(numbers) & stems %in% stems[numbers %in% 0:2]
}

# Paths without the folders that stand beside one such as `controls`.
without_groups <- function(paths) {
  parts <- strsplit(paths, "/", fixed = TRUE)
  depth <- sequence(lengths(parts))
  folder <- depth < rep(lengths(parts), lengths(parts))
  levels <- depth[folder][is_group_name(unlist(parts)[folder])]
  vapply(parts, function(part) {
    grouping <- seq_along(part) %in% setdiff(levels, length(part))
    paste(part[!grouping], collapse = "/")
  }, "")
}
