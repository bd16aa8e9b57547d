# What the first stage looks for, and its look into a file.

# What a file's contents are, from the least like data: a table of subjects,
# unreadable, possibly data, or plainly so.
grades <- list(table = 0, unreadable = 1, possible = 2, data = 3)

content_grades <- function(paths, search) {
  vapply(paths, function(path) search$inspect(path)$grade, 0)
}

# A search for one kind of data.
# `other_names` (string): a pattern for the names of files of the other kind,
#   which the function named `other_reader` reads.
# `interpret`: function of an opened file, the settings and a subject's name,
#   which gives a `new_source()`.
# `describe`: function from a source to a list of its `grade`, and a `sample`
#   from `measure_sample()`. The search's `inspect(path)` gives that list.
new_search <- function(settings, other_names, other_reader, interpret,
                       describe) {
  settings$several <- TRUE
  open <- function(path) {
    settings$memory <- new.env(parent = emptyenv())
    tryCatch(
      suppressWarnings(
        describe(interpret(open_file(path, settings), settings, ""))
      ),
      # An argument or a package would make these readable.
      acerl_error_ambiguous = function(error) list(grade = grades$data),
      acerl_error_package = function(error) list(grade = grades$data),
      acerl_error = function(error) {
        table <- is_subject_table(path)
        list(grade = if (table) grades$table else grades$unreadable)
      }
    )
  }
  seen <- list()
  inspect <- function(path) {
    found <- seen[[path]] %||% open(path)
    # A folder may have very many files that are looked into.
    if (length(seen) < 100) seen[[path]] <<- found
    found
  }
  list(
    other_names = other_names, other_reader = other_reader, inspect = inspect,
    has_reader = !is.null(settings$reader), has_pattern = FALSE
  )
}

# Is it a table with a column of ids, as `toy_targets.tsv` is?
is_subject_table <- function(path) {
  names <- tryCatch(
    suppressWarnings(names(read_frame(path))),
    acerl_error = function(error) NULL
  )
  # Without a header, a first column of names is called `id`.
  all(nzchar(names)) && any(is_id_name(names))
}
