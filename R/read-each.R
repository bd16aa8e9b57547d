# What read_networks() and read_timeseries() share: taking each file through the
# stages, and saying once what was found.

# Read the files, and give each kind of warning once.
# `found`: list from `files_to_read()`.
# `combine`: function of a count and of `fetch(i)`, which gives the source of a
#   file. It joins them.
# Returns a list of the `result` of `combine()`, the `notes`, the subjects in
# the order `given`, and their `columns`, from `source_columns()`.
read_each <- function(found, settings, interpret, combine) {
  paths <- found$paths
  settings$several <- length(paths) > 1
  settings$memory$queue <- unname(paths)
  sources <- vector("list", length(paths))
  warnings <- vector("list", length(paths))
  bar <- cli::cli_progress_bar("Reading", total = length(paths))
  fetch <- function(i) {
    again <- !is.null(sources[[i]])
    held <- hold_conditions(held = "acerl_warning", {
      file <- open_file(paths[[i]], settings)
      source <- interpret(file, settings, names(paths)[i])
    })
    if (!again) warnings[[i]] <<- held$warnings
    source$notes <- c(source$kind, file$notes, source$notes)
    sources[[i]] <<- source[names(source) != "data"]
    if (!again) cli::cli_progress_update(id = bar)
    c(source, where = file$where)
  }
  result <- withCallingHandlers(
    combine(length(paths), fetch),
    acerl_error = function(error) offer_pattern(error, found)
  )
  repeat_warnings(warnings, function(text, files) {
    others <- basename(paths[unique(files)[-1]])
    c(text, i = if (length(others)) paste0("Likewise ", listing(others), "."))
  })
  names <- lapply(sources, `[[`, "names")
  warn_repeats(names, paths)
  list(
    result = result, notes = unique(unlist(lapply(sources, `[[`, "notes"))),
    given = unlist(names[order(found$rank)]),
    columns = source_columns(sources, found$columns)
  )
}

# A file that does not fit may be one that does not belong.
offer_pattern <- function(error, found) {
  misfits <- paste0("acerl_error_", c("shape", "nodes", "number"))
  misfit <- inherits(error, misfits) && !inherits(error, "acerl_error_atlas")
  if (misfit && found$from_folder && length(found$paths) > 1) {
    error$body <- c(
      error$body,
      i = "To leave files out, use `pattern` or edit `list_networks()`."
    )
    stop(error)
  }
}

# `names` (list): the subjects of each file.
warn_repeats <- function(names, paths) {
  all <- unlist(lapply(names, unique))
  if (anyDuplicated(all)) {
    name <- all[anyDuplicated(all)]
    holding <- vapply(names, function(own) name %in% own, NA)
    caution("subjects", c(
      "Subject {listing(name)} is in several files:
       {listing(basename(paths[holding]), 3)}.",
      i = "If they hold different measures, choose one with {.arg pattern} or
           {.arg variable}."
    ))
  }
}

# What the files and their folders say of the subjects, or `NULL`.
# `sources`: list of `new_source()`s.
# `listed`: data frame or `NULL`, one row a file.
# Returns a list of their `ids`, the data `frame`, and the names of the columns
# that were `listed`.
source_columns <- function(sources, listed) {
  counts <- vapply(sources, `[[`, 0, "count")
  frames <- lapply(sources, `[[`, "columns")
  columns <- if (!all(vapply(frames, is.null, NA))) {
    as.list(data.table::rbindlist(Map(function(frame, count) {
      c(list(.row = seq_len(count)), frame)
    }, frames, counts), fill = TRUE))[-1]
  }
  columns <- c(give_way(columns, names(listed)), lapply(listed, rep, counts))
  if (length(columns) > 0) {
    ids <- unlist(lapply(sources, `[[`, "names"))
    list(ids = ids, frame = list2DF(columns), listed = names(listed))
  }
}

# The subject table: that beside the files, and what they say themselves.
# `read`: list from `read_each()`.
# `beside`: list from `subject_table_beside()`, or `NULL`.
# `names` (character or `NULL`): the subjects, in their final order.
subject_table_of <- function(read, beside, names) {
  frame <- read$columns$frame
  if (is.null(frame)) {
    return(beside$table)
  }
  ids <- read$columns$ids
  if (!identical(ids, names) && length(ids) == nrow(frame)) {
    frame <- take_rows(frame, match(names, ids))
  }
  numbers <- as.character(seq_len(nrow(frame)))
  table <- give_way(beside$table, read$columns$listed)
  join_columns(table, frame, names %||% numbers)
}

# Columns that were found, under other names where the user's table has theirs.
give_way <- function(columns, taken) {
  clash <- names(columns) %in% taken
  if (any(clash)) {
    others <- make.unique(c(taken, names(columns)))[-seq_along(taken)]
    notify("{listing(names(columns)[clash])} of your table of files is used. The
      column that was found with the data becomes {listing(others[clash])}.")
    names(columns) <- others
  }
  columns
}

# `what` (string): what was read.
# `notes` (character): what was detected.
# `tables` (list): the paths of the tables that were taken, named by what they
#   describe.
report_reading <- function(what, found, notes, tables) {
  if (!found$from_folder && is.unsorted(found$rank)) {
    notes <- c(notes, "files put in natural order")
  }
  passed <- unique(basename(setdiff(found$passed, unlist(tables))))
  taken <- vapply(Filter(length, tables), function(paths) {
    listing(unique(basename(paths)))
  }, "")
  notify(c(
    "Read {what} from {length(found$paths)} file{?s}
     ({paste(utils::head(notes, 10), collapse = ', ')}).",
    i = if (length(taken) > 0) "Took {paste(taken, 'for the', names(taken))}.",
    i = if (found$from_folder && !is.null(found$columns$folder)) {
      "The folders {listing(unique(found$columns$folder), 3)} are in the column
       {.field folder} of the subject table."
    },
    i = if (length(passed) > 0) {
      "Passed over {listing(passed[natural_order(passed)], 3)}; choose files
       with {.arg pattern}, or see {.fn list_networks}."
    }
  ))
}
