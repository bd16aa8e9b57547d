# Making room for names: shortening, wrapping, and moving them apart.

# The width of the widest line of each name, in characters.
name_widths <- function(names) {
  lines <- strsplit(as.character(names), "\n", fixed = TRUE)
  vapply(lines, function(line) max(0, nchar(line, "width")), 0)
}

line_counts <- function(names) 1 + nchar(gsub("[^\n]", "", names))

# Names of at most `width` characters, as far as they stay distinct.
#
# First go the leading words that all share, such as `7Networks_`, and then the
# middle, or whichever other part leaves the most names distinct.
# `names` (character): distinct.
short_names <- function(names, width) {
  if (all(nchar(names) <= width)) {
    return(names)
  }
  repeat {
    rest <- sub("^[^ _.-]*[ _.-]+", "", names)
    first <- unique(substr(names, 1, nchar(names) - nchar(rest)))
    shared <- length(names) > 1 && length(first) == 1 && nzchar(first)
    if (!shared || !all(nzchar(rest))) break
    names <- rest
  }
  kept <- width - 2
  cuts <- lapply(round(kept * c(0.5, 0.25, 0.75, 0, 1)), function(head) {
    tail <- substring(names, nchar(names) - (kept - head) + 1)
    cut <- paste0(substr(names, 1, head), "..", tail)
    ifelse(nchar(names) > width, cut, names)
  })
  short <- cuts[[which.max(lengths(lapply(cuts, unique)))]]
  ifelse(short %in% short[duplicated(short)], names, short)
}

# Names over `width` characters on two lines, broken near their middle.
wrapped_names <- function(names, width) {
  vapply(short_names(names, 2 * width), function(name) {
    size <- nchar(name)
    if (size <= width) {
      return(name)
    }
    gaps <- gregexpr("[ _.-]", name)[[1]]
    gaps <- gaps[abs(gaps - size / 2) <= size / 5]
    at <- c(gaps[which.min(abs(gaps - size / 2))], ceiling(size / 2))[1]
    paste0(trimws(substr(name, 1, at)), "\n", substring(name, at + 1))
  }, "", USE.NAMES = FALSE)
}

# The nearest places at which labels do not overlap, in the same order.
# `at` (numeric): where their middles belong.
# `sizes` (numeric): their extents, which shrink if they cannot all fit.
# `limits` (numeric): the range that they must stay in.
# Returns a data frame of the new places `at` and their `sizes`.
move_apart <- function(at, sizes, limits) {
  sizes <- rep_len(sizes, length(at))
  if (length(at) > 0) {
    sizes <- sizes * min(1, diff(limits) / sum(sizes))
    sorted <- order(at)
    # Less the room of the labels before it, each place need only be in order.
    before <- cumsum(sizes[sorted]) - sizes[sorted] / 2
    slack <- stats::isoreg(at[sorted] - before)$yf
    at[sorted] <- before + pmax(pmin(slack, limits[2] - sum(sizes)), limits[1])
  }
  data.frame(at = at, sizes = sizes)
}
