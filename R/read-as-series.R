# A file's content as time points x regions.

# Returns a `new_source()` of matrices. Each has the attribute `"settled"` if
# the file or the user says which way it runs.
series_source <- function(file, settings, name) {
  if (is.null(file$table)) {
    return(array_series(file, settings, name))
  }
  table <- file$table
  ids <- remembered("series_ids", table$header, {
    header <- tolower(table$header)
    named <- heads_subjects(header) & header != "scan"
    if (!any(named)) named <- is_id_name(header) & endsWith(header, "id")
    which(named)
  })
  if (length(ids) == 1 && anyDuplicated(table$columns[[ids]])) {
    return(long_series(table, ids, settings))
  }
  turned <- settings$transpose %||% has_region_rows(table)
  values <- if (turned) {
    turned_series(table, settings)
  } else {
    table_series(table, settings)
  }
  settled <- turned || !is.null(settings$transpose)
  new_source(
    "series", list(checked_series(values, file$where, settled)), name,
    notes = c(
      if (!is.null(table$header)) "header", if (turned) "transposed",
      if (!turned && ncol(values) < length(used_columns(table))) "times dropped"
    )
  )
}

# Several subjects, one below the other, as in `subject,time,A,B,C`.
# `id` (integer): the column of subjects.
long_series <- function(table, id, settings) {
  scans <- scan_columns(table$header, id)
  names <- scan_names(filled_cells(table, id), table, scans, FALSE)
  rows <- split(seq_along(names), factor(names, unique(names)))
  # A region may be constant too, but not at another level in each subject.
  level <- vapply(table$columns, function(a) {
    identical(a, a[match(names, names)]) && (is.character(a) || any(a != a[1]))
  }, NA)
  described <- which(level | is_variable_name(table$header))
  described <- setdiff(union(scans, described), id)
  series <- Map(function(rows, name) {
    own <- table
    own$columns <- lapply(table$columns[-c(id, described)], `[`, rows)
    own$header <- table$header[-c(id, described)]
    own$lines <- table$lines[rows]
    where <- paste0(table$where, ", subject ", listing(name), ",")
    checked_series(table_series(own, settings), where, TRUE)
  }, rows, names(rows))
  columns <- subject_columns(table, described, !duplicated(names))
  new_source("series", unname(series), names(rows), columns, "header")
}

# `Time (s)`, `TR`, `onset`; and for a leading column also `t`, `index` or none.
time_name <- "^(time.*|tr|onset|sec(ond)?s?|vol(ume)?|frame|sub-brick)$"
index_name <- "^(|t|index|scan|sample|unnamed: 0)$"
region_name <- paste0("^(", node_nouns, ")s?([ ._-]?(name|label|id))?$")

table_series <- function(table, settings) {
  used <- used_columns(table)
  table <- promote_header(table, settings, has_region_numbers)
  named <- function(pattern, columns) {
    names <- table$header[columns] %||% rep("region", length(columns))
    found <- remembered(pattern, names, has_name(names, pattern))
    found[found] <- !vapply(table$columns[columns[found]], is_signal, NA)
    found
  }
  leading <- utils::head(used, 2)
  labels <- vapply(table$columns[leading], names_time_points, NA) |
    named(time_name, leading) | named(index_name, leading)
  if (!is.null(settings$row_names)) labels <- c(settings$row_names, FALSE)
  columns <- setdiff(used, leading[cumprod(labels) == 1])
  guess <- is.null(settings$row_names)
  if (guess) columns <- columns[!named(time_name, columns)]
  values <- table_numbers(table, columns)
  colnames(values) <- table$header[columns]
  if (guess) region_signals(values, table, columns, leading) else values
}

# Is a column text, other than a region's values with a unit after them?
# `cells` (a column).
names_time_points <- function(cells) {
  is_label_column(cells) &&
    mean(grepl("^[-+(]?[0-9]*[.,][0-9]+\\D*$", cells)) < 0.5
}

# Is the first row rising whole numbers, above fractions?
has_region_numbers <- function(table) {
  used <- used_columns(table)
  row <- table$first[used]
  if (!looks_numeric(row[1])) row <- row[-1]
  length(row) > 1 && are_numbered(row) && !is.unsorted(plain_numbers(row)) &&
    !all(is_whole(table$columns[[used[length(used)]]]))
}

# Do the rows have regions' names, as in `Insula_L,1.15,1.45,...`, under no
# header or one that counts?
has_region_rows <- function(table) {
  used <- used_columns(table)
  first <- table$columns[[used[1]]]
  corner <- table$header[used[1]] %||% ""
  if (names_regions(table$header[used[-1]]) || anyDuplicated(first) ||
    has_name(corner, time_name)) {
    return(FALSE)
  }
  if (has_name(corner, region_name)) {
    return(TRUE)
  }
  if (!names_time_points(first) || !names_regions(first)) {
    return(FALSE)
  }
  # Stamps such as `00:00:02` and `scan_0001.nii` differ in their digits alone.
  stems <- unique(gsub("[0-9]+", "", first))
  length(stems) > 1 || grepl(node_word, stems, ignore.case = TRUE)
}

# A table with one row a region.
turned_series <- function(table, settings) {
  used <- used_columns(table)
  table <- promote_header(table, settings, function(table) {
    length(used) > 5 && is_clock(plain_numbers(table$first[used[-1]]))
  })
  first <- table$columns[[used[1]]]
  numbered <- are_numbered(first) && !is.unsorted(plain_numbers(first)) &&
    !all(is_whole(table$columns[[used[length(used)]]]))
  labelled <- settings$row_names %||%
    (is_label_column(first) || numbered || identical(table$header[used[1]], ""))
  values <- t(table_numbers(table, if (labelled) used[-1] else used))
  if (labelled) colnames(values) <- first
  values
}
