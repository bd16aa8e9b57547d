#' Report on the quality of networks
#'
#' Look at this before fitting: it finds what pipelines commonly get wrong.
#'
#' @param object Networks.
#' @param x The report.
#' @param ... Unused.
#' @return A list of class `summary.networks`:
#' * `subjects`, `nodes`, `edges`: counts.
#' * `range`: the least and greatest weight. `zeros`: the share that are zero.
#' * `missing`: the count of missing values. `missing_by_subject` and
#'   `missing_by_node`: named counts, largest first, for those that have any.
#' * `constant_edges`: the positions of the edges that do not vary.
#' * `empty_subjects`: those with nothing but zeros and `NA`.
#' * `duplicated_subjects`: a data frame of each `subject` that is a `copy_of`
#'   an earlier one. `duplicated_edges`: the same for each varying `edge`. Fits
#'   keep such copies together, and so count one finding many times.
#' * `lookalikes`: a data frame of each `subject`, another that it is `like`,
#'   and their `score`; see Lookalikes.
#' @section Lookalikes:
#' One person under two names, on both sides of a split, makes any label look
#' predictable. So each pair of subjects gets a score: their partial correlation
#' over at most 8,000 edges, given all other subjects, in robust standard
#' deviations of all pairs. Pairs above 6 are listed, unless they are known to
#' be one person. Assessments, tuning, stability and edge tests warn when a
#' tenth of the subjects are in such pairs, or when any two are copies.
#'
#' This is a net with holes. It finds nearly all repeated diffusion scans, but
#' half or fewer of functional ones, and it lists a few strangers. It needs 10
#' subjects and 40 edges. Beyond 1,000 subjects it compares only within three
#' runs of that many neighbours, although it finds copies among all.
#' @family data
#' @examples
#' x <- as.matrix(simulate_networks(10, nodes = 12, rank = 2, noise = 1)$x)
#' x[3, 1:4] <- NA
#' x[7, ] <- x[2, ]
#' summary(as_networks(x))
#' @export
summary.networks <- function(object, ...) {
  moments <- edge_moments(object)
  each <- tally_weights(object)
  gaps <- gap_report(object, moments$missing, each)
  seen <- prod(dim(object)) - sum(moments$missing)
  copies <- copied_edges(object, which(moments$variance > 0), moments)
  structure(
    list(
      subjects = nrow(object), nodes = length(object$layout$nodes),
      edges = ncol(object), range = if (seen > 0) each$range,
      zeros = sum(each$zeros) / max(seen, 1), missing = sum(moments$missing),
      missing_by_subject = gaps$by_subject, missing_by_node = gaps$by_node,
      constant_edges = which(moments$variance == 0),
      empty_subjects = subject_labels(object, which(gaps$empty)),
      duplicated_subjects = duplicated_subjects(object, moments, gaps$empty),
      lookalikes = undeclared_lookalikes(object, moments),
      duplicated_edges = stats::setNames(copies, c("edge", "copy_of"))
    ),
    class = "summary.networks"
  )
}

undeclared_lookalikes <- function(x, moments) {
  pairs <- lookalike_pairs(x, moments)
  people <- people_of(x)
  pairs <- pairs[!pairs$copy & people[pairs$first] != people[pairs$second], ]
  data.frame(
    subject = subject_labels(x, pairs$first),
    like = subject_labels(x, pairs$second), score = pairs$score
  )
}

# The `range`, and each subject's counts of `missing` values and of `zeros`.
tally_weights <- function(x) {
  missing <- zeros <- numeric(nrow(x))
  range <- c(Inf, -Inf)
  for (edges in position_blocks(ncol(x), nrow(x))) {
    block <- edge_weights(x, edges = edges)
    missing <- missing + rowSums(is.na(block))
    zeros <- zeros + rowSums(block == 0, na.rm = TRUE)
    range[1] <- min(range[1], block, na.rm = TRUE)
    range[2] <- max(range[2], block, na.rm = TRUE)
  }
  list(missing = missing, zeros = zeros, range = range)
}

# The missing values `by_subject` and `by_node`, and which subjects are `empty`.
# `missing` (numeric): a count for each edge.
# `each`: list from `tally_weights()`.
gap_report <- function(x, missing, each) {
  list(
    by_subject = worst_first(each$missing, subject_labels(x, seq_len(nrow(x)))),
    by_node = missing_by_node(x$layout, missing),
    empty = each$missing + each$zeros == ncol(x)
  )
}

# The subjects that are exactly an earlier one.
# `empty` (logical): subjects to leave out.
duplicated_subjects <- function(x, moments, empty) {
  view <- varying_view(x, moments)
  keys <- if (is.null(view)) rep(1L, nrow(x)) else original_subjects(view)
  suspects <- which(duplicated(keys) & !empty)
  originals <- vapply(suspects, function(i) {
    Find(
      function(j) identical(edge_weights(x, i), edge_weights(x, j)),
      which(keys == keys[i])
    )
  }, 1L)
  copies <- originals != suspects
  data.frame(
    subject = subject_labels(x, suspects[copies]),
    copy_of = subject_labels(x, originals[copies])
  )
}

# `labels` (atomic vector, as long).
worst_first <- function(counts, labels) {
  names(counts) <- labels
  sort(counts[counts > 0], decreasing = TRUE)
}

# `missing` (numeric): a count for each edge.
missing_by_node <- function(layout, missing) {
  if (is.null(layout$nodes)) {
    return(numeric())
  }
  worst_first(sum_by_node(layout, missing), layout$nodes)
}

#' @rdname summary.networks
#' @export
print.summary.networks <- function(x, ...) {
  counts <- function(values) {
    shown <- utils::head(values, 5)
    paste(c(
      paste0(names(shown), " (", shown, ")"), if (length(values) > 5) "..."
    ), collapse = ", ")
  }
  or_none <- function(values) if (length(values)) listing(values) else "none"
  copies <- x$duplicated_subjects
  say(
    "{x$subjects} subject{?s}, {x$nodes} node{?s}, {x$edges} edge{?s}",
    if (!is.null(x$range)) {
      paste(
        "Weights: {signif(x$range[1], 4)} to {signif(x$range[2], 4)},",
        "{round(100 * x$zeros, 1)}% zero"
      )
    },
    "Constant edges: {length(x$constant_edges)}",
    if (NROW(x$duplicated_edges) > 0) {
      "Edges that are exact copies of another: {nrow(x$duplicated_edges)}"
    },
    "Missing values: {x$missing}",
    if (x$missing > 0) "  by subject: {counts(x$missing_by_subject)}",
    if (length(x$missing_by_node)) "  by node: {counts(x$missing_by_node)}",
    "Empty subjects: {or_none(x$empty_subjects)}",
    paste(
      "Duplicated subjects:",
      "{or_none(sprintf('%s = %s', copies$subject, copies$copy_of))}"
    ),
    if (NROW(x$lookalikes) > 0) {
      paste(
        "Alike enough to be one person:",
        "{listing(paste(x$lookalikes$subject, '~', x$lookalikes$like))}"
      )
    }
  )
  invisible(x)
}
