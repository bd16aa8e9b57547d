# The rules by which a folder's files are passed over, in the order they apply.

# `why` (string): the reason that `list_networks()` shows.
# `passes`: function of the files that are left, as rows of `list_files()`, and
#   of the search. It says which of them to pass over.
# `last_resort` (flag): are they read after all, if nothing else is left?
file_rule <- function(why, passes, last_resort = FALSE) {
  list(why = why, passes = passes, last_resort = last_resort)
}

file_rules <- function() {
  named <- "is named like another kind of file"
  unlike <- "is unlike the subjects' files"
  list(
    no_data = file_rule(named, are_no_data),
    side_table = file_rule(named, are_side_tables, last_resort = TRUE),
    beside_misnamed_data = file_rule(named, are_beside_misnamed_data),
    other_data = file_rule(named, are_other_data, last_resort = TRUE),
    group_summary = file_rule(unlike, are_summaries),
    other_contents = file_rule(unlike, have_other_contents)
  )
}

# The rules that go by names alone, and those that compare a file with the
# subjects' files.
naming_rules <- c("no_data", "side_table", "other_data")
comparing_rules <- c("group_summary", "other_contents")

# Why each of some files is passed over, or `NA`.
apply_file_rules <- function(rules, files, search) {
  why <- rep(NA_character_, nrow(files))
  for (rule in rules) {
    left <- which(is.na(why))
    if (length(left) == 0) break
    passed <- rule$passes(files[left, ], search)
    if (!(rule$last_resort && all(passed))) why[left[passed]] <- rule$why
  }
  why
}

are_named <- function(files, pattern) {
  grepl(pattern, basename(files$path), TRUE, perl = TRUE, useBytes = TRUE)
}

# Images, reports, scripts and the like.
no_data_names <- paste0(
  "^(~[$].*|thumbs[.]db|desktop[.]ini)$|",
  "([.](json|md|rst|html?|pdf|png|jpe?g|svg|tiff?|log|ya?ml|toml|xml|bib|r|",
  "rmd|py|ipynb|m|sh|gii|mgz|mif|tck|trk|bval|bvec|docx?|zip|node|dset|roidat|",
  "head|brik)|(?<![.]pconn|[.]ptseries)[.]nii)([.]gz)?$"
)

# They are known by their names, or by what the user's reader takes.
are_no_data <- function(files, search) {
  passed <- are_named(files, no_data_names)
  if (search$has_reader) {
    # One file speaks for all with its extension.
    endings <- file_extension(files$path)
    unowned <- is.na(stated_ids(basename(files$path)))
    first <- order(are_named(files, side_table_names), unowned)
    first <- first[!duplicated(endings[first])]
    grade <- content_grades(files$path[first], search)
    passed <- !endings %in% endings[first][grade == max(grade)]
  }
  # Some of the files that a pattern chose must be data.
  passed & !(search$has_pattern && all(passed))
}

side_table_names <- paste0(
  "^(participants?|subjects|subject_?(ids?|list)|pheno.*|demograph.*|",
  "covariates|clinical|metadata|readme|changes|licen[cs]e|notes|labels|nodes|",
  "regions|coord.*|waytotal|.*_(sessions|scans|dseg|lut|labels|coverage|",
  "motion|outliers|design|events|qc)|.*confounds_(timeseries|regressors))",
  "([.]|$)"
)

# A file with such a name is data if it holds what the others do, as
# `phenobarbital01.csv` beside `saline01.csv`. Any table of numbers passes for a
# series, so that must have an id of its own.
are_side_tables <- function(files, search) {
  side <- are_named(files, side_table_names)
  names <- basename(files$path)
  # A plain `participants.tsv` is no subject's file, and is spared the look.
  doubtful <- which(side & grepl("[0-9]|sub-", names))
  if (length(doubtful) == 0) {
    return(side)
  }
  ids <- path_ids(names)
  own_id <- !ids %in% c(NA, ids[!side])
  usual <- utils::head(files$path[!side][order(is.na(ids[!side]))], 1)
  sample_of <- function(path) search$inspect(path)$sample
  kinds <- gsub("[0-9]+|^.*_(?=[[:alpha:]])", "", names[doubtful], perl = TRUE)
  for (kind in split(doubtful, kinds)) {
    sample <- sample_of(files$path[kind[1]])
    could_be_data <- isFALSE(sample$series) ||
      isTRUE(sample$series) && all(own_id[kind])
    side[kind] <- !could_be_data ||
      are_unlike(c(lapply(usual, sample_of), list(sample)))
  }
  side
}

# Series beside networks, or networks beside series.
are_other_data <- function(files, search) are_named(files, search$other_names)

# Where all of the subjects' files are named as the other kind of data, and no
# other file holds ours, theirs are read. If they do not hold it either, that
# is an error.
are_beside_misnamed_data <- function(files, search) {
  owned <- !is.na(stated_ids(files$relative))
  other <- are_other_data(files, search)
  hold_data <- function(some) {
    any(content_grades(utils::head(files$path[some], 5), search) == grades$data)
  }
  misnamed <- any(owned) && all(other[owned]) && !all(other)
  if (!misnamed || hold_data(!other)) {
    return(logical(nrow(files)))
  }
  if (!hold_data(owned)) {
    fail("file", c(
      "The subjects' files, such as {listing(files$relative[owned], 1)}, seem to
       hold another kind of data.",
      i = "Read them with {.fn {search$other_reader}}."
    ))
  }
  !owned
}

# `mean_connectome.csv`, `sub-average_relmat.tsv`, `group/controls_avg.txt`
summary_word <- paste0(
  "(?i)average|consensus|(group|grand|all)[-_]?(mean|avg|sub)|",
  "(?<![a-z])(mean|median|avg|group|template)(?![a-z0-9])"
)

are_summaries <- function(files, search) {
  paths <- files$relative
  named <- grepl(summary_word, basename(paths), perl = TRUE)
  if (!any(named)) {
    return(named)
  }
  ids <- path_ids(paths)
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

# So few files without ids are each tried.
few_files <- 30

# Files whose contents suit less than the subjects' do, as reports and tables.
#
# The subjects' files are judged kind by kind. Any other, such as
# `toy_targets.tsv`, is a kind of its own.
have_other_contents <- function(files, search) {
  paths <- files$relative
  ids <- path_ids(paths)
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
  grade <- stats::ave(seq_along(paths), kinds, FUN = function(rows) {
    some <- rows[c(1, (length(rows) + 1) %/% 2, length(rows))]
    max(content_grades(files$path[some], search))
  })
  best <- max(grade[!odd | all(odd)])
  # Among BIDS files, one without a label is no subject whatever it holds.
  bids <- mean(grepl("^sub-", ids)) > 0.5 && best > grades$unreadable
  # Among `ann.csv` and `bob.csv`, a damaged file must not be passed over.
  damaged <- anonymous & usual & grade == grades$unreadable
  grade < best & !damaged | odd & bids
}
