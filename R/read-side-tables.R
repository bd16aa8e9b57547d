# The tables of subjects and of nodes that lie beside the data.

table_ending <- "[.](tsv|csv|txt|xlsx?)([.]gz)?$"
# By base name, best first.
subject_table_names <- paste0(c(
  "^participants?",
  "(participants|subjects|subject.?(data|info|table)|pheno|demograph).*",
  "(covariate|clinical|metadata).*"
), table_ending)
node_table_names <- c(
  paste0("^(regions|nodes)", table_ending),
  paste0(
    "(^|[_.-])(regions?|nodes?|rois|parcels|labels|dseg|lut|coord[a-z]*)",
    table_ending
  ),
  "[.]node$"
)
# `subjectIDs.txt` names the rows of the HCP's `netmats1.txt`.
id_list_name <- "^subject_?(ids?|list)[.]txt$"

# The best table beside the data that fits, or `NULL`.
# `found`: list from `files_to_read()`.
# `patterns` (character): for its base name, best first.
# `what` (string): what it describes.
# `fit`: function from paths to a data frame, which fails if it does not fit.
# `choices`: function from the paths that match a pattern to a list of those to
#   try together.
# Returns a list of the `table` and its `path`.
table_beside <- function(found, patterns, what, fit, choices = as.list) {
  # A file with an id describes the scans of one subject.
  owned <- grepl(named_id, basename(found$beside), perl = TRUE)
  paths <- found$beside[owned == (what == "scan")]
  paths <- paths[order(nchar(dirname(paths), "bytes"))]
  refused <- NULL
  for (pattern in patterns) {
    named <- paths[grepl(pattern, basename(paths), ignore.case = TRUE)]
    paths <- setdiff(paths, named)
    for (path in utils::head(choices(named), most_tables)) {
      table <- try_table(fit, path)
      if (is.data.frame(table)) {
        return(list(table = table, path = path))
      }
      refused <- refused %||% list(path = path, reason = table$message[1])
    }
  }
  if (!is.null(refused)) {
    notify(c(
      "Passed over {listing(basename(refused$path))}, which does not match the
       {what}s.",
      x = "{refused$reason}"
    ))
  }
}

# So many tables with like names are tried.
most_tables <- 20

# The table, or the error. Nobody asked for it, so its faults are not warnings.
try_table <- function(fit, path) {
  tried <- hold_conditions(
    tryCatch(fit(path), acerl_error = identity), "acerl_warning"
  )
  if (is.data.frame(tried$value)) {
    for (doubt in tried$warnings) notify("{doubt$text}")
  }
  tried$value
}

# A subject table counts only if it matches by id, never by position.
# `names` (character or `NULL`): the subjects.
# `count` (integer): their number.
subject_table_beside <- function(found, names, count) {
  if (is.null(names)) {
    return(table_beside(found, id_list_name, "subject", function(path) {
      ids <- read_frame(path, count = count)
      match_subject_table(stats::setNames(ids[1], "id"), NULL, count)
    }))
  }
  # Each site's folder may have its own `participants.tsv`.
  choices <- function(paths) {
    alike <- split(paths, basename(paths))
    c(as.list(paths[!duplicated(basename(paths))]), alike[lengths(alike) > 1])
  }
  fit <- function(paths) {
    tables <- lapply(paths, read_frame, names)
    rlang::try_fetch(
      match_subject_table(data.table::rbindlist(tables, fill = TRUE), names),
      acerl_warning_order = function(warning) {
        fail("names", "It has no column with their ids.")
      }
    )
  }
  people <- table_beside(found, subject_table_names, "subject", fit, choices)
  sessions <- sessions_beside(found, names)
  if (is.null(sessions)) {
    return(people)
  }
  list(
    table = join_columns(people$table, sessions$table[-1], names),
    path = c(people$path, sessions$path)
  )
}

# What BIDS's `sub-01_sessions.tsv` files say of each scan, or `NULL`.
sessions_beside <- function(found, names) {
  fit <- function(paths) {
    # A subject with one scan is named without its session.
    session <- bids_entity(found$paths, "ses")[match(names, names(found$paths))]
    short <- !is.na(session) & is.na(entity_values(names, "ses"))
    scans <- ifelse(short, paste(names, session, sep = "_"), names)
    tables <- lapply(paths, read_frame)
    names(tables) <- bids_subjects(basename(paths))
    rows <- data.table::rbindlist(tables, fill = TRUE, idcol = "id")
    rows <- as.data.frame(rows)[names(rows) != "participant_id"]
    match_subject_table(rows, scans, by = "id")
  }
  together <- function(paths) Filter(length, list(paths))
  table_beside(found, "^sub-.*_sessions[.]tsv$", "scan", fit, together)
}

# A node table counts by position only where the nodes have no names.
# `count` (integer): their number.
node_table_beside <- function(found, nodes, count) {
  fit <- function(path) {
    table <- read_frame(path, nodes, count, "node")
    named <- !is.null(nodes) && !is_row_count(nodes)
    if (named && is.null(node_key(id_candidates(table, is_node_name), nodes))) {
      fail("names", "It has no column with their names.")
    }
    # `labels.txt` may list `a`, `a`, `b`, `b`.
    bare <- ncol(table) == 1 && !is_node_name(names(table))
    if (bare || any(grepl("^(subj|particip|patient)", names(table), TRUE))) {
      fail("names", "It seems to describe the subjects.")
    }
    match_node_table(table, nodes, count)
  }
  # Nothing tells which of two atlases of one size is meant.
  choices <- function(paths) {
    if (length(paths) < 2 || !is.null(nodes) && !is_row_count(nodes)) {
      return(as.list(paths))
    }
    paths <- utils::head(paths, most_tables)
    tables <- suppressMessages(lapply(paths, try_table, fit = fit))
    fitting <- vapply(tables, is.data.frame, NA)
    if (length(unique(tables[fitting])) == 1) as.list(paths[fitting])
  }
  table_beside(found, node_table_names, "node", fit, choices)
}
