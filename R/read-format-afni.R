# The output of AFNI's 3dNetCorr. The .grid files of 3dTrackID are like .netcc.

# After two counts come the labels, if any, then the regions' numbers, then for
# each measure a line such as `# CC` and its matrix.
open_netcc <- function(path, where, settings) {
  lines <- trimws(text_lines(path, where, settings$encoding))
  lines <- lines[nzchar(lines)]
  damaged <- function() {
    fail("file", "{where} is truncated or damaged: it is no whole .netcc file.")
  }
  counts <- text_numbers(sub("^#\\s*([0-9]+).*", "\\1", lines[1:2]))
  size <- counts[1]
  lines <- lines[-(1:2)]
  labelled <- grepl("WITH_ROI_LABELS", lines[1], fixed = TRUE)
  titles <- setdiff(which(startsWith(lines, "#")), if (labelled) 1)
  heights <- diff(c(titles, length(lines) + 1)) - 1
  # With -part_corr, the count of matrices is one too few.
  if (!isTRUE(length(titles) >= max(counts[2], 1) && all(heights == size))) {
    damaged()
  }
  labels <- lines[if (labelled) 2 else 1]
  gap <- if (grepl("\t", labels)) "\\s*\t\\s*" else "\\s+"
  labels <- strsplit(labels, gap)[[1]]
  if (length(labels) != size) damaged()
  blocks <- lapply(titles, function(title) {
    cells <- strsplit(lines[title + seq_len(size)], "\\s+", perl = TRUE)
    values <- text_numbers(unlist(cells))
    if (any(lengths(cells) != size) || any(is.na(values) & !is.nan(values))) {
      damaged()
    }
    matrix(values, size, byrow = TRUE, dimnames = list(labels, labels))
  })
  file_content(stats::setNames(blocks, sub("^#\\s*", "", lines[titles])))
}

# One row a region. With `-ts_label` its number comes first, which shows by not
# being written as `1.150e+00`.
open_netts <- function(path, where, settings) {
  settings$series <- FALSE
  lines <- text_lines(path, where, settings$encoding)
  table <- parse_table(lines, settings, where)
  used <- used_columns(table)
  first <- table$columns[[used[1]]]
  labelled <- settings$row_names %||% (is_label_column(first) ||
    all(grepl("^[0-9]+$", first)) && !all(grepl("^-?[0-9]*$", table$first)))
  values <- t(table_numbers(table, if (labelled) used[-1] else used))
  if (labelled) colnames(values) <- first
  file_content(values, oriented = TRUE)
}
