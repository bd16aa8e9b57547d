# The words by which tables speak of subjects: the names of columns, the parts
# of a scan's name, and the marks of a missing value. Each stands here alone.

subject_nouns <- "sub(j(ect)?)?s?|participant"
person_nouns <- paste0(subject_nouns, "|patient|animal|mouse")
holder_nouns <- paste0(person_nouns, "|scan|case")

# Which names say that a column holds the subjects' ids.
# `among_edges` (flag): do the other columns hold weights or series? Beside
#   those, `patient` or `label` alone is an id. In a table of subjects it is as
#   often a diagnosis.
is_id_name <- function(names, among_edges = FALSE) {
  holders <- paste0(holder_nouns, "|src_subject")
  pattern <- if (among_edges) {
    sprintf("^(%s)?[ ._-]?(id|label|name|key)?$", holders)
  } else {
    paste0(
      "^(", holders, "|person|file|scandir)?[ ._-]?",
      "(id|name|key|code|number|no)$",
      "|^(", subject_nouns, "|eid|rid|ptid)([ ._-]?label)?$"
    )
  }
  nzchar(names) & has_name(names, pattern)
}

# Which names at least hint at ids, as `record_id` does. It only breaks ties.
hints_at_id <- function(names) {
  is_id_name(names) | grepl("[a-z](ID|Id)$", names) |
    has_name(names, "(^|[ ._-])(id|key)$|subj|particip|person")
}

# Do all values start with a letter and have a digit, as no date or dose does?
are_coded <- function(values) all(grepl("^[[:alpha:]].*[0-9]", values))

has_name <- function(names, pattern) {
  grepl(pattern, names, ignore.case = TRUE, perl = TRUE)
}

# Which names are those of the usual variables of a study, and so of no edge.
is_variable_name <- function(names) {
  has_name(names, paste0(
    "^(age|sex|gender|site|scanner|group|diagnosis|dx|iq|fiq|motion|mean_?fd|",
    "fd|session|index|outcome)$"
  ))
}

is_site_name <- function(names) {
  has_name(
    names, "^(site|scanner|cent(er|re)|batch|cohort)([ ._-]?(id|code))?$"
  )
}

# The columns that say which scans are of one person, best first.
person_columns <- c("person", "participant_id")

# What tells the scans of one person apart, as in `sub-01_ses-2_run-1`, with the
# names of the columns that hold each.
entity_names <- c(
  ses = "^(ses|session|visit)([ ._-]?(id|label))?$", task = "^task$",
  acq = "^acq(uisition)?$", dir = "^dir$", run = "^run([ ._-]?id)?$"
)
scan_entities <- names(entity_names)

# `entity` (string): one of `scan_entities`, or a pattern for several.
entity_pattern <- function(entity = paste(scan_entities, collapse = "|")) {
  paste0("_(?:", entity, ")-([[:alnum:]]+)")
}

# The person that each scan's name belongs to.
person_labels <- function(names) {
  sub(paste0(entity_pattern(), ".*$"), "", names, perl = TRUE)
}

# Each name's session, run or the like; `NA` where it gives none.
entity_values <- function(names, entity) {
  pattern <- paste0("^.*", entity_pattern(entity), ".*$")
  values <- sub(pattern, "\\1", names, perl = TRUE)
  replace(values, !grepl(pattern, names, perl = TRUE), NA)
}

# Text that stands for a missing value in any column, and what does so only
# among numbers: `None` may be a medication, and `na` a pair of initials.
missing_labels <- c("", "n/a", "N/A", "#N/A", "NA", "NaN", "nan")
missing_numbers <- c(
  missing_labels, "na", "N/a", "NAN", "-nan", "-NaN", "<NA>", "null", "NULL",
  "None"
)

# Which values are missing, or text that says so, such as BIDS's `n/a`.
# `values` (atomic vector).
is_missing_mark <- function(values) {
  if (!is.character(values) && !is.factor(values)) {
    return(is.na(values))
  }
  trimws(as.character(values)) %in% c(NA, missing_labels)
}

# The columns that tell a person's scans apart, named as BIDS would.
# `ids` (integer): the columns of ids. `scan` is one only if it is alone.
scan_columns <- function(header, ids) {
  patterns <- entity_names
  patterns[["ses"]] <- paste0(patterns[["ses"]], "|^(time[ ._-]?point|wave)$")
  patterns[["task"]] <- paste0(patterns[["task"]], "|^condition$")
  if (length(ids) > 1) {
    patterns[["run"]] <- paste0(patterns[["run"]], "|^scan([ ._-]?id)?$")
  }
  found <- vapply(patterns, function(pattern) {
    grep(pattern, header, ignore.case = TRUE)[1]
  }, 0L)
  found[!is.na(found)]
}

bids_id <- "(?<![[:alnum:]])sub-[[:alnum:]]+"

# `Sub_001`, `s07`, `control_12`
named_id <- paste0(
  bids_id, "|(?i)(?<![a-z0-9])(sub(j(ect)?)?|participant|patient|pat|pt|",
  "control|ctrl|ctl|con|hc|case|mouse|rat|animal|id|[spc])[-_ ]?[0-9]+[a-z]?",
  "(?![a-z0-9])"
)

# `100206`, `Caltech_0051456`
long_id <- "[[:alpha:]]*[0-9]{5,}"
