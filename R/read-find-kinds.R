# Which of a folder's files are one kind of data, one file a scan. Paths are
# relative to the folder.

# `mean_connectome.csv`, `sub-average_relmat.tsv`, `group/controls_avg.txt`
summary_word <- paste0(
  "(?i)average|consensus|(group|grand|all)[-_]?(mean|avg|sub)|",
  "(?<![a-z])(mean|median|avg|group|template)(?![a-z0-9])"
)

# How well a file suits: it is a table of subjects, cannot be read, could be
# data, or plainly is.
merits <- list(table = 0, unreadable = 1, possible = 2, data = 3)

merits_of <- function(paths, sought) {
  vapply(paths, function(path) sought$look(path)$merit, 0)
}

# Which files are summaries among the subjects.
# `paths`, `ids`: character; an id may be `NA`.
are_summaries <- function(paths, ids) {
  named <- grepl(summary_word, basename(paths), perl = TRUE)
  stated <- stated_ids(paths)
  unowned <- is.na(stated) | grepl(summary_word, stated, perl = TRUE) &
    !grepl("[0-9]", stated)
  # `x1_mean.csv` and `x2_mean.csv` are subjects, as are `ann_mean.csv` and
  # `bob_mean.csv` where most files are so named.
  shapes <- gsub("[0-9]+", "", paths)
  serial <- !is.na(ids) & shapes %in% shapes[duplicated(shapes)]
  summaries <- named & unowned & !serial
  summaries & (mean(summaries) <= 0.5 | !all(is.na(ids[!summaries])))
}

# Which files suit less than the subjects' do, as reports and tables do.
#
# The subjects' files are judged kind by kind. Any other, such as
# `toy_targets.tsv`, is a kind of its own.
# `listed`: data frame from `list_files()`.
are_strays <- function(listed, ids, sought) {
  paths <- listed$relative
  anonymous <- all(is.na(ids))
  extensions <- file_extension(paths)
  counts <- table(extensions[!is.na(ids) | anonymous])
  usual <- extensions == names(which.max(counts))
  odd <- if (anonymous) {
    !usual | length(paths) <= few_files
  } else {
    is.na(ids) | !usual & is.na(stated_ids(paths)) & !ids %in% ids[usual]
  }
  kinds <- replace(paths, !odd, file_kinds(paths[!odd], ids[!odd]))
  if (length(unique(kinds)) == 1) {
    return(logical(length(paths)))
  }
  # The best of a few, so that one damaged file does not condemn its kind.
  merit <- stats::ave(seq_along(paths), kinds, FUN = function(rows) {
    some <- rows[c(1, (length(rows) + 1) %/% 2, length(rows))]
    max(merits_of(listed$path[some], sought))
  })
  best <- max(merit[!odd | all(odd)])
  # Among BIDS files, one without a label is no subject whatever it holds.
  bids <- mean(grepl("^sub-", ids)) > 0.5 && best > merits$unreadable
  # Among `ann.csv` and `bob.csv`, a damaged file must not pass for a stray.
  damaged <- anonymous & usual & merit == merits$unreadable
  merit < best & !damaged | odd & bids
}

# So few files without ids are each tried.
few_files <- 30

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
  # A word that only some subjects have names their group, if the other words
  # tell their files apart without it.
  holders <- table(unlist(lapply(lapply(owned, unlist), intersect, telling)))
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
