# Whose file it is, by its path.

# The id in each path where it is plainly one, else `NA`.
stated_ids <- function(paths) {
  ids <- bids_subjects(paths)
  for (pattern in c(named_id, long_id)) {
    ids[is.na(ids)] <- first_match(pattern, paths[is.na(ids)])
  }
  ids
}

# The id in each path: those stated, or else its rarest word with a digit.
path_ids <- function(paths) {
  ids <- stated_ids(paths)
  if (mean(!is.na(ids)) >= 0.5 || length(unique(ids[!is.na(ids)])) > 1) {
    return(ids)
  }
  ids <- rarest_words(paths, "[[:alpha:]]*[0-9][[:alnum:]]*")
  # Beside `ann.csv` and `bob.csv`, `aal116.txt` has no id.
  replace(ids, mean(is.na(ids)) > 0.5, NA)
}

# Which names stand alone among numbered ones.
#
# `Total` and `mask_05` do among `K1` and `K2`. `K3b` and `L1` have the same
# build, and `sub-07` is plainly an id.
odd_names <- function(names) {
  names <- basename(names)
  shapes <- gsub("[0-9]+", "0", names)
  serial <- shapes %in% shapes[duplicated(shapes)] & grepl("0", shapes)
  builds <- vapply(strsplit(shapes, "[^[:alnum:]]+"), function(words) {
    paste(grepl("0", words[nzchar(words)]), collapse = " ")
  }, "")
  mean(serial) > 0.5 & !builds %in% builds[serial] & is.na(stated_ids(names))
}

# The word of each path that the fewest others have, or `NA`.
# `word` (string): a pattern.
rarest_words <- function(paths, word) {
  stems <- without_extension(paths)
  # In a tie, the file's name comes before its folders.
  stems <- paste(basename(stems), dirname(stems))
  words <- lapply(regmatches(stems, gregexpr(word, stems)), unique)
  owner <- rep(seq_along(words), lengths(words))
  words <- as.character(unlist(words))
  first <- match(words, words)
  best <- order(owner, tabulate(first)[first])
  words[best][match(seq_along(paths), owner[best])]
}

# Paths with a mark for the id, and without their sessions and runs.
# `ids` (character, perhaps `NA`).
without_ids <- function(paths, ids, mark) {
  for (k in which(!is.na(ids))) {
    whole <- paste0("(?<![[:alnum:]])\\Q", ids[k], "\\E(?![0-9])")
    paths[k] <- gsub(whole, mark, paths[k], perl = TRUE)
  }
  entities <- paste(scan_entities, collapse = "|")
  gsub(sprintf("[/_](%s)-[[:alnum:]]+", entities), "", paths)
}

without_extension <- function(paths) {
  paths <- sub("[.](gz|bz2|xz)$", "", paths, ignore.case = TRUE)
  ending <- "([.](pconn|ptseries))?[.][[:alnum:]]*[[:alpha:]][[:alnum:]]*$"
  sub(ending, "", paths)
}

# The last mention of `key-value`, in a file's name or the three folders above.
# `more` (string): a pattern for what else belongs to the value.
bids_entity <- function(paths, key, more = "") {
  pattern <- paste0(
    "^(?:.*[/_])?(", key, "-[[:alnum:]]+", more, ")([_.][^/]*)?(/[^/]+){0,3}$"
  )
  found <- grepl(pattern, paths, perl = TRUE)
  replace(sub(pattern, "\\1", paths, perl = TRUE), !found, NA)
}

# `sub-01`, or all of an id that breaks BIDS's rule against underscores.
#
# ADNI's `sub-002_S_0295` is always whole. So are `sub-NDAR_INV1A2B` and
# `sub-A_01`, whose first parts have no digit and are shared.
bids_subjects <- function(paths) {
  short <- bids_entity(paths, "sub", "(?:_[A-Z]_[0-9]+(?![[:alnum:]]))?")
  part <- "(?:_[[:alpha:]]*[0-9][[:alnum:]]*(?![[:alnum:]-]))?"
  long <- bids_entity(paths, "sub", part)
  # In `sub-1_001`, `sub-1_002`, `sub-2_003` no second part comes twice.
  tails <- substring(long, nchar(short) + 1)
  pairs <- !duplicated(long) & !is.na(long)
  parted <- anyDuplicated(short[pairs]) > 0 && all(nzchar(tails[pairs])) &&
    (!anyDuplicated(tails[pairs]) || !any(grepl("[0-9]", short)))
  if (parted) long else short
}

# Labels with the session, task or run, where a subject has several.
# `shared` (flag): may several paths belong to one scan?
scan_labels <- function(labels, paths, shared = FALSE) {
  for (key in scan_entities) {
    part <- bids_entity(paths, key)
    longer <- ifelse(is.na(part), labels, paste(labels, part, sep = "_"))
    needed <- if (shared) {
      anyDuplicated(labels[!is.na(part) & !duplicated(longer)])
    } else {
      anyDuplicated(labels) && length(unique(part)) > 1
    }
    if (needed) labels <- longer
  }
  labels
}

# Subject names: the BIDS label, else the file's stem, else its folder, else the
# folder and either of those.
# `from_folder` (flag): were they found rather than given?
name_subjects <- function(paths, from_folder) {
  folder <- dirname(paths)
  homes <- unique(folder)
  full <- file.path(
    normalizePath(homes, "/")[match(folder, homes)], basename(paths)
  )
  if (anyDuplicated(full)) {
    fail("file", "{file_label(paths[anyDuplicated(full)])} is given twice.")
  }
  stems <- without_extension(basename(full))
  labels <- bids_subjects(full)
  folders <- distinct_folders(full)
  choices <- if (anyNA(labels)) {
    list(stems, folders, join_names(folders, stems))
  } else {
    groups <- group_folders(full)
    grouped <- scan_labels(join_names(groups, labels), full)
    list(scan_labels(labels, full), if (!from_folder) stems, grouped)
  }
  names <- Find(function(names) length(names) && !anyDuplicated(names), choices)
  if (is.null(names)) {
    clash <- choices[[3]]
    same <- paths[clash == clash[anyDuplicated(clash)]]
    fail("file", c(
      "Several files belong to one subject: {listing(short_paths(same), 3)}.",
      i = "Choose one kind of file with {.arg pattern}, or give a table of files
           with an {.field id} for each; see {.fn list_networks}."
    ))
  }
  names
}

# `first`, `second`: character; the first may be empty.
join_names <- function(first, second) {
  ifelse(nzchar(first), paste(first, second, sep = "_"), second)
}

# Each file's folder, less the parts that all folders share.
# `until` (string): a pattern for a folder that is cut off with all below it. By
#   default none is.
distinct_folders <- function(paths, until = "/") {
  parts <- strsplit(dirname(paths), "/", fixed = TRUE)
  shared <- Reduce(intersect, unique(parts))
  vapply(parts, function(part) {
    part <- part[!part %in% shared]
    paste(part[cumsum(grepl(until, part, perl = TRUE)) == 0], collapse = "_")
  }, "")
}

# The folders above the subjects' own, such as `controls` in
# `controls/sub-01/func/`; empty where all files share them.
group_folders <- function(paths) {
  distinct_folders(paths, paste(named_id, long_id, "^ses-", sep = "|"))
}

# The group folders, where they are more than the subjects' own; else `NULL`.
folder_column <- function(paths) {
  folders <- group_folders(paths)
  if (length(unique(folders)) < 2) {
    return(NULL)
  }
  last <- basename(dirname(paths))
  if (anyDuplicated(folders) || any(is_group_name(last))) {
    return(folders)
  }
  # The last folder is the subject's, as in `controls/ann/conn.csv`.
  folder_column(dirname(paths))
}
