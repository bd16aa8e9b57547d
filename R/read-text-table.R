# From lines of delimited text to a table: a header, if one is plain to see, and
# columns of cells. What the table means is decided later.

# A line that opens with one of these is neither empty nor a comment.
row_openings <- c(0:9, "-", LETTERS)

# Returns a list: `header` or `NULL`; `columns`, each numeric or character;
# `first`, the first row as text; the `lines` of the rows, and the lines that
# are `blank` but for separators; `sep`, `dec` and `where`.
parse_table <- function(lines, settings, where) {
  if (settings$series) lines <- blank_errors(lines, where)
  empty <- comment <- logical(length(lines))
  odd <- which(!substr(lines, 1, 1) %in% row_openings)
  empty[odd] <- !grepl("[^\\s,;|\"]", lines[odd], perl = TRUE)
  # A spreadsheet quotes a comment, but then it is alone in its row.
  opening <- sprintf(
    "^\\s*(\"(?=([^\"]|\"\")*\"[\\s,;|]*$))?(?!%s)(#|%%|sep=.\"?$)", error_mark
  )
  comment[odd] <- grepl(opening, lines[odd], perl = TRUE)
  rows <- which(!empty & !comment)
  if (length(rows) == 0) fail("file", "{where} is empty: it holds no data.")
  # The last line may be cut short.
  typical <- lines[rows[max(min(2, length(rows)), length(rows) - 1)]]
  sep <- settings$sep %||% detect_separator(typical)
  if (sep == " ") lines <- trim_blanks(lines)
  table <- text_table(where, sep, settings$dec)
  width <- table_width(lines[rows], sep)
  top <- split_top(lines, rows, width, sep, settings$header)
  rows <- rows[rows > top$last]
  if (settings$series) rows <- drop_cut_line(lines, rows, width, table)
  table$lines <- rows
  table$columns <- read_columns(lines[rows], width, table, top$header)
  table$first <- split_line(lines[rows[1]], sep)
  table$blank <- which(empty)[grepl(sep, lines[empty], fixed = TRUE)]
  table$blank <- table$blank[table$blank > top$last]
  header <- top$header
  if (is.null(header) && !isFALSE(settings$header)) {
    header <- comment_header(lines[comment & seq_along(lines) < rows[1]], table)
  }
  table$header <- fit_header(header, table, top$last)
  warn_comments(lines, which(comment & seq_along(lines) > top$last), table)
  table
}

# Warn of comments that could be rows, as that of a subject `#2` is.
# `comments` (integer): their lines.
warn_comments <- function(lines, comments, table) {
  comments <- comments[grepl("^[#%][^ \t#%]", lines[comments])]
  rows <- Filter(function(line) {
    cells <- split_line(lines[line], table$sep)
    # `#1,2,3` above the rows names the columns.
    header <- line < table$lines[1] && are_numbered(sub("^#", "", cells))
    length(cells) == length(table$columns) && !header &&
      looks_numeric(cells[length(cells)])
  }, comments)
  if (length(rows) > 0) {
    caution("comment", c(
      "{table$where}, line {listing(rows)}, was skipped as a comment, but has
       the cells of a row.",
      i = "If it is a row, put its first cell in quotes. If not, delete it."
    ))
  }
}

# A table yet without cells.
# `sep`, `dec` (strings): its separator, and its decimal mark or `NULL`.
text_table <- function(where, sep, dec = NULL) {
  list(where = where, sep = sep, dec = dec)
}

# Lines with `NA` for a spreadsheet's errors, as in `#DIV/0!,1.95,1.45`.
blank_errors <- function(lines, where) {
  marked <- grepl("#", lines, fixed = TRUE) | grepl("Err:", lines, fixed = TRUE)
  marked <- which(marked)
  cell <- sprintf("(?<![^\\s,;|\"])%s(?![^\\s,;|\"])", error_mark)
  spoilt <- marked[grepl(cell, lines[marked], perl = TRUE)]
  if (length(spoilt) > 0) {
    caution("missing", "{where} has a spreadsheet's error in line
                        {listing(spoilt)}, which was read as NA.")
  }
  replace(lines, spoilt, gsub(cell, "NA", lines[spoilt], perl = TRUE))
}

# Lines with spaces for tabs, and none at their ends.
trim_blanks <- function(lines) {
  tabbed <- grepl("\t", lines, fixed = TRUE)
  lines[tabbed] <- chartr("\t", " ", lines[tabbed])
  padded <- endsWith(lines, " ")
  lines[padded] <- sub("^(.*[^ ])? +$", "\\1", lines[padded], perl = TRUE)
  lines
}

# The commonest number of cells, in a few lines from all over the table.
table_width <- function(lines, sep) {
  count <- length(lines)
  some <- lines[pmax(min(2, count), c(count %/% 2 + 1, count - 1, count))]
  widths <- lengths(lapply(some, split_line, sep))
  if (anyDuplicated(widths)) widths[anyDuplicated(widths)] else max(widths)
}

# `rows` (integer): the lines of data.
# `width` (integer): the cells in a row.
# `table`: list from `parse_table()`, or its beginning.
drop_cut_line <- function(lines, rows, width, table) {
  last <- rows[length(rows)]
  cells <- split_line(lines[last], table$sep)
  before <- split_line(lines[rows[max(1, length(rows) - 1)]], table$sep)
  ends_early <- isTRUE(
    cells[width] %in% c("", "-") && before[width] != cells[width]
  )
  if (length(rows) == 1 || (length(cells) >= width && !ends_early)) {
    return(rows)
  }
  caution("truncated", "{table$where}: line {last} is cut short, and was left
                        out. The file may have been longer.")
  rows[-length(rows)]
}

# The cells of the data rows, by column.
#
# Columns that may hold names stay text, so that `007` is not read as 7.
# `body` (character): the lines.
# `table`: list from `parse_table()`, or its beginning.
# `header` (character or `NULL`): it may lack the cell above the row names.
read_columns <- function(body, width, table, header) {
  # Numbers with commas are converted later, once all of them can be seen.
  marks <- c(if (table$sep != ",") ",", if (table$sep == ";") ".")
  doubtful <- identical(table$dec, ",") ||
    any(vapply(marks, function(mark) any(grepl(mark, body, fixed = TRUE)), NA))
  ids <- which(is_id_name(header, TRUE) | hints_at_id(as.character(header)))
  ids <- intersect(c(1, ids + (length(header) < width)), seq_len(width))
  as_text <- if (doubtful || width <= 5) seq_len(width) else ids
  columns <- read_delimited(
    table$sep, as_text,
    text = paste(c(body, ""), collapse = "\n"), skip = 0
  )
  if (length(columns) != width || length(columns[[1]]) != length(body)) {
    counts <- lengths(lapply(body, split_line, table$sep))
    odd <- which(counts != width)[1]
    if (!is.na(odd)) refuse_ragged(table, table$lines[odd], counts[odd], width)
    fail("ragged", "{table$where} cannot be split into cells: check the quotes
                    from line {table$lines[which.max(grepl('\"', body))]} on.")
  }
  # Dates count as text.
  text <- vapply(columns, is.character, NA) | vapply(columns, is.object, NA)
  columns[text] <- lapply(columns[text], tidy_cells)
  columns
}

# Text cells without padding or doubled quotes; `NA` may be a region's name.
# `cells` (a column).
tidy_cells <- function(cells) {
  cells <- as.character(cells)
  cells[is.na(cells)] <- "NA"
  cells <- gsub("\"\"", "\"", cells, fixed = TRUE)
  padded <- startsWith(cells, " ") | endsWith(cells, " ") |
    grepl("\u00a0", cells, fixed = TRUE)
  if (any(padded)) trimws(cells, whitespace = "\\h") else cells
}

# `data.table::fread()` with nothing left to guess, or `NULL` if it complains.
# `as_text` (integer): columns.
# `...`: its input, and the lines to `skip`.
read_delimited <- function(sep, as_text, ...) {
  trouble <- FALSE
  columns <- withCallingHandlers(
    tryCatch(
      data.table::fread(
        ...,
        sep = sep, dec = ".", header = FALSE, na.strings = c("NA", "n/a"),
        colClasses = list(character = as_text), integer64 = "double",
        encoding = "UTF-8", stringsAsFactors = FALSE, logical01 = FALSE,
        keepLeadingZeros = TRUE, data.table = FALSE, showProgress = FALSE,
        nThread = 1, verbose = FALSE
      ),
      error = function(error) NULL
    ),
    warning = function(warning) {
      trouble <<- TRUE
      invokeRestart("muffleWarning")
    }
  )
  if (!trouble) unname(as.list(columns))
}
