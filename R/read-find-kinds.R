# Which of a folder's files are one kind of data, one file a scan. Paths are
# relative to the folder.

# `mean_connectome.csv`, `sub-average_relmat.tsv`, `group/controls_avg.txt`
summary_word <- paste0(
  "(?i)(?<![a-z])(mean|median|average|avg|group|template|consensus)(?![a-z])"
)
# Words that tell people or scans apart, as in `controls/s1.csv`, `s1_run2.csv`.
group_word <- paste0(
  "^(control|patient|case|healthy|ctrl|ctl|con|pat|hc|nc|cn|td|tdc|asd|autism|",
  "adhd|mci|mdd|scz|sz|pd|young|old|male|female|wt|ko|sham|train|test|",
  "group.*|site.*|cohort.*|batch.*)s?[0-9]*$"
)
scan_word <- "^(ses|session|run|visit|scan|tp|time|wave|day|t|v)?[0-9]*$"

# How well a file suits: it is a table of subjects, cannot be read, could be
# data, or plainly is.
merits <- list(table = 0, unreadable = 1, possible = 2, data = 3)

#' Which files are summaries among the subjects
#' @param paths,ids Character; an id may be `NA`.
#' @noRd
are_summaries <- function(paths, ids) {
  named <- grepl(summary_word, basename(paths), perl = TRUE)
  summaries <- named & (is.na(ids) | grepl(summary_word, ids, perl = TRUE)) &
    !grepl("[0-9]", ids)
  # Without any ids, `ann_mean.csv` and `bob_mean.csv` are subjects.
  summaries & (!all(named) || any(grepl("[0-9]", ids)))
}

#' Which files without an id are no subjects, as `toy_targets.tsv` is not
#' @inheritParams are_summaries
#' @param merit Function from positions to the best of those files' `merits`.
#' @noRd
are_strays <- function(paths, ids, merit) {
  extensions <- file_extension(paths)
  usual <- names(which.max(table(extensions[!is.na(ids) | all(is.na(ids))])))
  odd <- if (all(is.na(ids))) {
    extensions != usual | length(paths) <= few_files
  } else {
    is.na(ids) | extensions != usual & is.na(stated_ids(paths))
  }
  if (!any(odd) || length(paths) == 1) {
    return(logical(length(paths)))
  }
  own <- vapply(which(odd), merit, 0)
  best <- if (all(odd)) max(own) else merit(which(!odd))
  # Among BIDS files, one without a label is no subject whatever it holds.
  bids <- mean(grepl("^sub-", ids)) > 0.5 && best > merits$unreadable
  # Among `ann.csv` and `bob.csv`, a damaged file must not pass for a stray.
  damaged <- all(is.na(ids)) & own == merits$unreadable &
    extensions[odd] == usual
  replace(odd, odd, own < best & !damaged | bids)
}

# So few files without ids are each tried.
few_files <- 30

#' The words by which files with one id differ, joined for each file
#'
#' `s1_FA.csv` and `s1_count.csv` give `FA` and `count`. Words for groups and
#' scans are left out.
#' @inheritParams are_summaries
#' @noRd
file_kinds <- function(paths, ids) {
  if (!anyDuplicated(ids, incomparables = NA)) {
    return(character(length(paths)))
  }
  bids <- all(grepl("^sub-", ids))
  gap <- if (bids) "[^[:alnum:]-]+" else "[^[:alnum:]]+"
  words <- strsplit(without_ids(paths, ids, " "), gap)
  telling <- unique(unlist(lapply(split(words, ids), function(own) {
    setdiff(unlist(own), Reduce(intersect, own))
  })))
  plain <- grepl(paste(group_word, scan_word, sep = "|"), tolower(telling))
  # BIDS has its own way to tell scans apart, so `seg-100` names an atlas.
  if (bids) plain <- grepl(group_word, tolower(telling))
  telling <- telling[nzchar(telling) & (!plain | is_measure_name(telling))]
  vapply(lapply(words, intersect, telling), paste, "", collapse = " ")
}

#' Which files are of a kind that suits less than another, as reports do
#' @param kinds Character, from `file_kinds()`.
#' @inheritParams are_strays
#' @noRd
are_side_files <- function(kinds, merit) {
  if (length(unique(kinds)) < 2) {
    return(logical(length(kinds)))
  }
  kinds <- match(kinds, kinds)
  own <- vapply(split(seq_along(kinds), kinds), merit, 0)
  kinds %in% names(own)[own < max(own)]
}

#' Stop, or warn, if subjects have files of several kinds
#'
#' `s1_FA.csv` and `s1_count.csv` are plainly one subject. `left/s1.csv` and
#' `right/s1.csv` may be. `NYU_1.csv` and `UCLA_1.csv` are two.
#' @inheritParams are_summaries
#' @param from_folder Flag: were they found rather than given?
#' @param excluded Character: the paths that the user's pattern left out.
#' @noRd
check_one_kind <- function(paths, from_folder, excluded) {
  ids <- path_ids(paths)
  kinds <- file_kinds(paths, ids)
  if (length(unique(kinds)) < 2) {
    return(invisible())
  }
  stems <- without_extension(paths)
  measures <- any(is_measure_name(unique(kinds)))
  plain <- measures || all(grepl("^sub-", ids)) || anyDuplicated(stems) > 0
  prefixed <- paste0(kinds, ids) == gsub("[^[:alnum:]]", "", first_match(
    "[[:alpha:]]+[-_ ][0-9]+", basename(stems)
  ))
  if (!plain && all(prefixed %in% TRUE)) {
    return(invisible())
  }
  choices <- kind_choices(paths, ids, kinds, excluded)
  lines <- sprintf("{choices[%d]}", seq_along(choices))
  names(lines) <- rep("*", length(lines))
  if (plain && from_folder) {
    fail("file", c(
      "Several files belong to one subject. Choose one kind:", lines
    ))
  }
  if (measures || from_folder) {
    caution("kinds", c(
      "Files with the same id were read as different subjects. If they are
       measures of one subject, choose one kind:", lines
    ))
  }
}

#' For each kind, a file of it and the argument that chooses it
#' @inheritParams are_summaries
#' @inheritParams are_side_files
#' @inheritParams check_one_kind
#' @noRd
kind_choices <- function(paths, ids, kinds, excluded) {
  vapply(utils::head(unique(kinds), 12), function(kind) {
    own <- kinds == kind
    first <- which(own & !is.na(ids))[1]
    if (is.na(first)) first <- which(own)[1]
    tries <- kind_patterns(paths[first], ids[first], kind)
    exact <- Find(function(try) {
      identical(matches(try, paths), own) && !any(matches(try, excluded))
    }, tries)
    sprintf(
      "`pattern = %s` for %d like %s",
      encodeString(exact %||% tries[length(tries)], quote = "\""), sum(own),
      listing(short_paths(paths[first]))
    )
  }, "", USE.NAMES = FALSE)
}

#' Patterns for the files like one, from the shortest to the strictest
#' @param path,id,kind Strings.
#' @noRd
kind_patterns <- function(path, id, kind) {
  words <- strsplit(kind, " ", fixed = TRUE)[[1]]
  general <- function(text) {
    text <- literal(without_ids(text, id, "\001"))
    keys <- paste(scan_entities, collapse = "|")
    entities <- sprintf("([/_](%s)-[^/_.]+)*", keys)
    if (!isTRUE(startsWith(id, "sub-"))) {
      return(gsub("\001", gsub("[0-9]+", "[0-9]+", id), text, fixed = TRUE))
    }
    gsub("\001", paste0("sub-[^/_.]+", entities), text, fixed = TRUE)
  }
  name <- paste0(general(basename(path)), "$")
  c(
    words, if (length(words) > 1) paste(words, collapse = ".*"),
    if (length(words) > 0) paste0(words, ".*[.]", tools::file_ext(path), "$"),
    if (length(words) > 0) paste0("(^|[/_.-])", words, "([/_.]|$)"),
    name, paste0("^", name), paste0("^", general(path), "$")
  )
}

#' Which paths match a pattern, by their file's name or with their folders
#' @param pattern What the user gave.
#' @inheritParams are_summaries
#' @noRd
matches <- function(pattern, paths) {
  check_string(pattern)
  found <- tryCatch(
    grepl(pattern, basename(paths)) | grepl(pattern, paths),
    condition = identity
  )
  if (!is.logical(found)) refuse(pattern, "pattern", "a regular expression")
  found
}
