# From the cells of a text table to numbers.

# What a spreadsheet shows for a failed formula: `#DIV/0!`, `#NAME?`, `#WERT!`.
error_mark <- "(#[A-Z][A-Z/0]+[!?]|#N/A|#NV\\b|Err:5[0-9][0-9])"
error_cell <- paste0("^", error_mark, "$")

# On bytes, where the second sign is the minus of typesetting.
number_pattern <- paste0(
  "^([-+]|\\xe2\\x88\\x92)?",
  "((\\d[\\d.,]*|[.,]\\d+)([eEdD][-+]?\\d+)?|(?i:inf(inity)?))$"
)

# Which cells could be numbers, with either decimal mark.
# `cells` (character, or numbers already).
looks_numeric <- function(cells) {
  if (!is.character(cells)) {
    return(!is.na(cells))
  }
  grepl(number_pattern, cells, perl = TRUE, useBytes = TRUE)
}

# A quick test for the common case, which needs no pattern.
are_plain_numbers <- function(cells) !anyNA(suppressWarnings(as.numeric(cells)))

# Which cells are neither numbers nor missing.
is_text <- function(cells) {
  if (!is.character(cells) || are_plain_numbers(cells)) {
    return(logical(length(cells)))
  }
  !looks_numeric(cells) & !cells %in% c(missing_numbers, flag_marks)
}

flag_marks <- c("FALSE", "TRUE", "False", "True")

# Is a column mostly text?
is_label_column <- function(cells) {
  cells <- utils::head(cells, 200)
  text <- sum(is_text(cells))
  text > 0 && text > sum(looks_numeric(cells))
}

# Are these distinct whole numbers, as numeric names are?
are_numbered <- function(cells) !anyDuplicated(cells) && all(is_whole(cells))

is_whole <- function(cells) {
  numbers <- plain_numbers(cells)
  is.finite(numbers) & numbers == round(numbers)
}

# Numbers with either decimal mark and no grouping; `NA` for other cells.
plain_numbers <- function(cells) {
  if (!is.character(cells)) {
    return(cells)
  }
  suppressWarnings(as.numeric(chartr(",", ".", cells)))
}

# Some columns of a table as a double matrix.
# `table`: list from `parse_table()`.
table_numbers <- function(table, columns) {
  parts <- table$columns[columns]
  text <- which(rapply(parts, is.character, "character", FALSE) %||% logical())
  cells <- unlist(parts[text], use.names = FALSE)
  rows <- length(table$lines)
  place <- function(i) {
    paste0(
      "line ", table$lines[(i - 1) %% rows + 1], ", column ",
      columns[text][(i - 1) %/% rows + 1], ", holds ", listing(cells[i])
    )
  }
  numbers <- read_numbers(cells, table, place)
  for (k in seq_along(text)) {
    parts[[text[k]]] <- numbers[(k - 1) * rows + seq_len(rows)]
  }
  values <- as.double(unlist(parts, use.names = FALSE))
  dim(values) <- c(rows, length(columns))
  values
}

# `cells` (character).
# `place`: function from a cell's position to words for it.
read_numbers <- function(cells, table, place) {
  if (table$sep != ";" && is.null(table$dec) && are_plain_numbers(cells)) {
    return(as.numeric(cells))
  }
  dec <- table$dec %||% decimal_mark(cells, table, place)
  group <- setdiff(c(".", ","), dec)
  numeric <- looks_numeric(cells)
  plain <- chartr("\u2212dD", "-ee", replace(cells, !numeric, NA))
  grouped <- grepl(group, plain, fixed = TRUE)
  if (any(grouped)) {
    regular <- sprintf(
      "^[-+]?[1-9]\\d{0,2}([%s]\\d{3})+([%s]\\d*)?$", group, dec
    )
    plain[grouped & !grepl(regular, plain)] <- NA
    plain <- gsub(group, "", plain, fixed = TRUE)
  }
  numbers <- suppressWarnings(as.numeric(chartr(dec, ".", plain)))
  flag <- match(cells, flag_marks)
  numbers[!is.na(flag)] <- (flag[!is.na(flag)] - 1) %% 2
  bad <- which(is.na(numbers) & !cells %in% missing_numbers)[1]
  if (!is.na(bad)) {
    fail("number", c(
      "{table$where}, {place(bad)}, which is not a number.",
      i = if (numeric[bad]) "Check {.arg dec}: it is now {listing(dec)}."
    ))
  }
  numbers
}

# `"."` or `","`, unless the numbers could be read both ways.
decimal_mark <- function(cells, table, place) {
  # In a table with semicolons a point, like any comma, may mark thousands.
  for (mark in c(",", if (table$sep == ";") ".")) {
    marked <- which(grepl(mark, cells, fixed = TRUE))
    marked <- marked[looks_numeric(cells[marked])]
    if (length(marked) == 0) next
    thousands <- sprintf("^[-+]?[1-9]\\d{0,2}([%s]\\d{3})+", mark)
    once <- sprintf("^[-+]?[1-9]\\d{0,2}[%s]\\d{3}$", mark)
    if (all(grepl(once, cells[marked]))) {
      fail("ambiguous", c(
        "{table$where}, {place(marked[1])}, where {listing(mark)} could mark
         decimals or thousands.",
        i = "Set {.arg dec} to the decimal mark."
      ))
    }
    grouping <- all(grepl(paste0(thousands, "([.,]\\d*)?$"), cells[marked]))
    return(if (grouping) setdiff(c(".", ","), mark) else mark)
  }
  "."
}
