# The type of a column that describes subjects or nodes.

# A column as numbers or flags if all of it is, and else as text.
#
# Ids stay text, as does whatever a number would spoil: `007`, or 20 digits.
# `cells` (character).
# `name`, `sep` (strings): its header, and the file's separator.
typed_column <- function(cells, name, sep, where) {
  cells[is_missing_mark(cells) | grepl(error_cell, cells)] <- NA
  seen <- cells[!is.na(cells)]
  is_id <- is_id_name(name) ||
    hints_at_id(name) && has_name(name, "id$") &&
      any(grepl("^[0-9]+[.][0-9]*[1-9]0+$", seen))
  if (is_id || any(grepl("^(0[0-9]+|[0-9]{16,})$", seen))) {
    return(cells)
  }
  if (all(toupper(seen) %in% c("TRUE", "FALSE"))) {
    return(toupper(cells) == "TRUE")
  }
  # SAS and Stata write a missing number as a point.
  numbers <- replace(cells, cells %in% c(NA, ".", missing_numbers), "")
  numbers <- gsub("(?<=\\d)[\u00a0\u202f](?=\\d{3})", "", numbers, perl = TRUE)
  if (!all(looks_numeric(numbers) | numbers == "")) {
    warn_spoilt_column(seen, name, where)
    return(cells)
  }
  place <- function(i) {
    paste0("column ", listing(name), ", holds ", listing(cells[i]))
  }
  tryCatch(
    read_numbers(numbers, text_table(where, sep), place),
    # Dates such as 01.02.2020, and codes such as 3D1.
    acerl_error_number = function(error) cells,
    acerl_error_ambiguous = function(error) {
      caution("ambiguous", c(
        "{where}, {place(grep('[.,]', numbers)[1])}, which could have decimals
         or thousands. The column is kept as text.",
        i = "Read the file with {.fn read.csv} or {.fn read.csv2}, and give the
             data frame."
      ))
      cells
    }
  )
}

# Warn of slips that would make classes of a trait, or two classes of one.
# `cells` (character, without `NA`).
warn_spoilt_column <- function(cells, name, where) {
  numeric <- looks_numeric(cells)
  values <- unique(cells)
  folded <- folded_labels(values)
  twins <- values[folded %in% folded[duplicated(folded)]]
  # `(12.5)`, `12.5-` and `<5` were meant as numbers.
  meant <- numeric | grepl("^[(<>~]?[0-9]+([.,][0-9]+)?[)+-]?$", cells)
  if (mean(meant) > 0.5 && !all(numeric)) {
    caution("column", "{where}: column {listing(name)} is kept as text, since
      it has {listing(unique(cells[!numeric]), 3)} among its numbers.")
  } else if (length(twins) > 0) {
    caution("column", "{where}: column {listing(name)} has the values
      {listing(twins)}, which differ only in case, spacing or accents.")
  }
}
