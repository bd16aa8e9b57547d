# One file of any kind, as a text table or as an R object.

#' Check the arguments that say how to read a file
#' @inheritParams read_networks
#' @noRd
file_settings <- function(format = "auto", variable = NULL, sep = NULL,
                          dec = NULL, header = NULL, row_names = NULL,
                          encoding = NULL, sheet = NULL,
                          subjects_first = NULL) {
  forms <- c("matrix", "edgelist", "wide")
  containers <- c("text", "mat", "npy", "xlsx", "rds")
  format <- check_choice(format, c("auto", forms, containers))
  if (identical(sep, "")) sep <- " "
  if (!is.null(sep) &&
    !(is_string(sep) && grepl("^[^[:alnum:].\"\r\n]$", sep))) {
    refuse(sep, "sep", "one punctuation mark, a tab or a space")
  }
  known <- function(name) {
    !inherits(try(iconv("", name, "UTF-8"), TRUE), "try-error")
  }
  if (!is.null(encoding) && !known(check_string(encoding))) {
    refuse(encoding, "encoding", "one of iconvlist()")
  }
  list(
    form = if (format %in% forms) format,
    container = if (format %in% containers) format,
    variable = optional(variable, check_string), sep = sep,
    dec = optional(dec, check_choice, c(".", ",")),
    header = optional(header, check_flag),
    row_names = optional(row_names, check_flag), encoding = encoding,
    sheet = optional(
      sheet, if (is.numeric(sheet)) check_count else check_string
    ),
    subjects_first = optional(subjects_first, check_flag),
    memory = new.env(parent = emptyenv())
  )
}

#' @param path String.
#' @param settings List from `file_settings()`.
#' @param cut_last Flag, as in `parse_table()`.
#' @return A list of the `container`, `where`, `notes` on what was detected, and
#'   either a `table` or an `object`.
#' @noRd
open_file <- function(path, settings, cut_last = FALSE) {
  where <- file_label(path)
  bytes <- read_bytes(path, where)
  template <- settings$memory$template
  compressed <- length(bytes) != file.size(path)
  if (!is.null(template) && !compressed) {
    file <- open_alike(template, path, where, bytes)
    if (!is.null(file)) {
      return(file)
    }
  }
  container <- settings$container %||% container_of(bytes, path, where)
  file <- list(container = container, where = where, notes = container)
  if (container == "text") {
    text <- decode_lines(bytes, settings$encoding, where)
    file$table <- parse_table(text$lines, settings, where, cut_last)
    file$notes <- c(text$encoding, separator_name(file$table$sep))
    if (text$encoding == "UTF-8" && !compressed) {
      settings$memory$template <- file_template(file, bytes)
    }
  } else if (container == "xlsx") {
    settings$sep <- "\t"
    lines <- sheet_lines(bytes, settings$sheet, where)
    file$table <- parse_table(lines, settings, where, cut_last)
  } else {
    file$object <- switch(container,
      npy = read_npy(bytes, where),
      mat = read_mat(bytes, where),
      rds = attempt(readRDS(path), where, "an .rds file")
    )
  }
  file
}

#' @param sep String.
#' @noRd
separator_name <- function(sep) {
  names <- c("\t" = "tabs", " " = "spaces", "," = "commas", ";" = "semicolons")
  if (sep %in% names(names)) names[[sep]] else paste("separator", sep)
}

#' A spreadsheet as lines with tabs
#' @param bytes Raw: the file's content.
#' @param sheet String, integer or `NULL`.
#' @param where String: how messages call the file.
#' @noRd
sheet_lines <- function(bytes, sheet, where) {
  require_package("readxl", "Reading spreadsheets")
  # readxl goes by the extension, which may be wrong.
  copy <- tempfile(fileext = if (begins_with(bytes, "PK")) ".xlsx" else ".xls")
  on.exit(unlink(copy))
  writeBin(bytes, copy)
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
