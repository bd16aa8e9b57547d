# Which columns of a series are signals, and which are clocks or markers.

# Does a column have fractions that rise and fall, as no times do?
is_signal <- function(cells) {
  numbers <- plain_numbers(cells)
  numbers <- numbers[is.finite(numbers)]
  !all(is_whole(numbers)) && isTRUE(mean(diff(numbers) < 0) >= 0.25)
}

# Series without their clocks, and a warning of other columns unlike a signal.
# `values`: double matrix of the table's `columns`.
# `leading` (integer): its first columns, which may have been left out.
region_signals <- function(values, table, columns, leading) {
  rows <- nrow(values)
  if (rows < 5 || ncol(values) < 2) {
    return(values)
  }
  # A few time points clear nearly every column.
  some <- values[seq.int(1, rows, length.out = min(rows, 12)), ]
  never <- function(is) .colSums(is, nrow(is), ncol(is), na.rm = TRUE) == 0
  rising <- never(some[-1, ] < some[-nrow(some), ])
  whole <- never(some != floor(some))
  if (!any(rising, whole) && all(leading %in% columns)) {
    return(values)
  }
  # Either is odd only where the other columns are not so, and not by chance.
  odd_rise <- rising & rows >= smoothness$points & mean(rising) < 0.5
  odd_whole <- whole & mean(whole) < 0.5
  clocks <- Filter(function(k) {
    is_clock(values[, k]) &&
      (odd_rise[k] || k == 1 && ncol(values) > 2 && !is_clock(values[, 2]))
  }, which(rising))
  suspects <- union(leading, columns[odd_rise | odd_whole])
  for (j in setdiff(suspects, columns[clocks])) {
    warn_marker(table, j, j %in% columns[odd_whole], j %in% columns[odd_rise])
  }
  if (length(clocks) > 0) values[, -clocks] else values
}

# Warn of a column that may mark subjects, conditions or uneven times.
#
# It has a few codes, or a few whole numbers in long runs or among fractions,
# or it never falls. A region without signal is constant, and none of these.
# `odd_whole`, `odd_rise` (flags): does it alone seem whole, or to rise?
warn_marker <- function(table, column, odd_whole, odd_rise) {
  cells <- table$columns[[column]]
  values <- unique(cells)
  few <- length(values) <= length(cells) / 5
  if (!few && !odd_rise) {
    return(invisible())
  }
  values <- values[!is_missing_mark(values)]
  runs <- !is.unsorted(match(cells, values), na.rm = TRUE)
  divides <- few &&
    (are_coded(values) || all(is_whole(values)) && (runs || odd_whole))
  rises <- odd_rise && isFALSE(is.unsorted(plain_numbers(cells), na.rm = TRUE))
  if (length(values) > 1 && (divides || rises)) {
    sign <- paste("divides it in", length(values), "parts")
    caution("subjects", c(
      "{table$where} was read as one series, though its column
       {listing(table$header[column] %||% column)}
       {if (divides) sign else 'never falls'}.",
      i = "If it tells different series apart, call it {.field subject} or
           {.field session}. If it is no region, remove it."
    ))
  }
}
