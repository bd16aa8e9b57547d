# Excel workbooks, which are read as the text that they show.

open_sheet <- function(path, where, settings) {
  settings$sep <- "\t"
  lines <- sheet_lines(path, where, settings$sheet)
  file_content(table = parse_table(lines, settings, where))
}

# A spreadsheet as lines with tabs.
# `sheet` (string, integer or `NULL`).
sheet_lines <- function(path, where, sheet = NULL) {
  require_package("readxl", "Reading spreadsheets")
  bytes <- read_bytes(path, where)
  # readxl goes by the extension, which may be wrong.
  copy <- tempfile(fileext = if (begins_with(bytes, "PK")) ".xlsx" else ".xls")
  on.exit(unlink(copy))
  writeBin(bytes, copy)
  if (begins_with(bytes, "PK")) check_workbook(copy, where)
  names <- attempt(readxl::excel_sheets(copy), where, "a spreadsheet")
  if (is.numeric(sheet)) sheet <- names[check_count(sheet, max = length(names))]
  if (!is.null(sheet)) names <- choose_variable(names, sheet, where, "sheet")
  sheets <- lapply(stats::setNames(nm = names), function(name) {
    attempt(
      readxl::read_excel(
        copy, name,
        col_names = FALSE, col_types = "text", .name_repair = "minimal"
      ),
      where, "a spreadsheet"
    )
  })
  sheets <- Filter(function(cells) nrow(cells) > 0, sheets)
  if (length(sheets) == 0) fail("file", "{where} is empty: it holds no data.")
  cells <- sheets[[choose_variable(names(sheets), NULL, where, "sheet")]]
  cells <- lapply(unname(as.list(cells)), function(column) {
    column <- gsub("[\t\r\n]+", " ", replace(column, is.na(column), ""))
    quoted <- grepl("\"", column, fixed = TRUE)
    replace(
      column, quoted, paste0("\"", gsub("\"", "\"\"", column[quoted]), "\"")
    )
  })
  do.call(paste, c(cells, sep = "\t"))
}

# Refuse a workbook that unpacks to an absurd size.
#
# readxl fills the rectangle around all cells, so one stray value at
# `XFD1048576` would take 128 GB.
check_workbook <- function(path, where) {
  members <- unpack_zip(path, withr::local_tempdir(), where)
  for (sheet in grep("worksheets/[^/]*[.]xml$", members, value = TRUE)) {
    xml <- bytes_text(readBin(sheet, "raw", file.size(sheet)))
    filled <- "<c r=\"\\K[A-Z]{1,3}[0-9]+(?=\"[^>/]*>)"
    found <- gregexpr(filled, xml, perl = TRUE, useBytes = TRUE)
    cells <- regmatches(xml, found)[[1]]
    columns <- strsplit(unique(sub("[0-9]+", "", cells)), "")
    width <- max(0, vapply(columns, function(name) {
      sum(match(rev(name), LETTERS) * 26^(seq_along(name) - 1))
    }, 0))
    height <- max(0, as.numeric(sub("[A-Z]+", "", cells)))
    if (8 * width * height > unpacked_limit(file.size(path))) {
      fail("limit", "{where} has cells as far out as row {height} and column
                     {width}. Delete the stray ones.")
    }
  }
}
