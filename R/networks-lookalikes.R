# Subjects whose networks are so alike that they may be one person.

lookalike_limits <- list(
  edges = 8000, # evenly spaced
  subjects = 1000, # compared at once
  blocks = 3, # of so many neighbouring subjects
  least_edges = 40, least_subjects = 10,
  ridge = 0.1, score = 6, # in robust standard deviations
  share = 0.1 # of the subjects, from which it is no accident
)

#' The pairs of subjects that look alike
#'
#' With each edge's mean and each subject's taken out, a pair's score is its
#' partial correlation given all other subjects, standardised by the median and
#' the MAD of all pairs.
#' @return A data frame of the rows `first` and `second`, the `score`, and
#'   whether one is a `copy` of the other on the edges compared. Its attribute
#'   `"compared"` counts the subjects that have scores.
#' @noRd
lookalike_pairs <- function(x, moments = edge_moments(x)) {
  bounds <- lookalike_limits
  edges <- which(moments$variance > 0 & moments$infinite == 0)
  edges <- edges[is.finite(moments$variance[edges])]
  edges <- edges[spaced(length(edges), bounds$edges)]
  pairs <- data.frame(first = 0L, second = 0L, score = 0, copy = NA)[0, ]
  if (length(edges) < bounds$least_edges) {
    return(structure(pairs, compared = 0))
  }
  scale <- 1 / sqrt(max(moments$variance[edges]))
  complete <- all(moments$missing + moments$infinite == 0)
  view <- networks_view(x, edges, moments$mean, scale, complete = complete)
  rows <- seq_len(nrow(x))
  count <- ceiling(nrow(x) / bounds$subjects)
  blocks <- split(rows, ceiling(rows / nrow(x) * count))
  blocks <- blocks[spaced(count, bounds$blocks)]
  blocks <- blocks[lengths(blocks) >= bounds$least_subjects]
  alike <- lapply(blocks, function(block) {
    scores <- likeness(if (count == 1) {
      view
    } else {
      part <- take_networks(x, block, edges)
      networks_view(part, seq_along(edges), view$mean, scale)
    })
    at <- which(scores > bounds$score & upper.tri(scores), arr.ind = TRUE)
    data.frame(
      first = block[at[, 1]], second = block[at[, 2]], score = scores[at],
      copy = logical(nrow(at))
    )
  })
  pairs <- do.call(rbind, c(list(pairs, copied_subjects(view)), alike))
  pairs <- pairs[!duplicated(pairs[1:2]), ]
  structure(
    take_rows(pairs, order(-pairs$score)),
    compared = sum(lengths(blocks))
  )
}

#' At most `most` evenly spaced positions of `count`
#' @noRd
spaced <- function(count, most) {
  unique(round(seq(1, count, length.out = min(count, most))))
}

#' The scores of all pairs of the subjects of a view
#' @noRd
likeness <- function(view) {
  edges <- length(view$columns)
  sums <- run_core(cpp_product, view, matrix(1, edges), FALSE)
  products <- run_core(cpp_gram, view) - tcrossprod(sums) / edges
  sizes <- sqrt(pmax(diag(products), 1e-12 * max(diag(products)), 1e-300))
  correlations <- products / tcrossprod(sizes)
  diag(correlations) <- 1 + lookalike_limits$ridge
  inverse <- run_core(cpp_definite_inverse, correlations)
  partial <- -inverse / tcrossprod(sqrt(diag(inverse)))
  each <- partial[upper.tri(partial)]
  centre <- stats::median(each)
  (partial - centre) / max(stats::mad(each, centre), 1e-3 / sqrt(edges))
}

#' The pairs whose products with two vectors without a pattern are equal
#' @noRd
copied_subjects <- function(view) {
  probes <- sin(outer(seq_along(view$columns)^2, 1:2))
  prints <- run_core(cpp_product, view, probes, FALSE)
  sorted <- order(prints[, 1])
  gaps <- rowSums(abs(diff(prints[sorted, , drop = FALSE])))
  same <- which(gaps <= fingerprint_tolerance * max(abs(prints)))
  data.frame(
    first = pmin(sorted[same], sorted[same + 1]),
    second = pmax(sorted[same], sorted[same + 1]),
    score = rep(Inf, length(same)), copy = rep(TRUE, length(same))
  )
}

#' Warn of subjects that are treated as independent, and may be one person
#' @param groups Atomic vector, one a subject, or `NULL`.
#' @noRd
warn_same_people <- function(x, groups, moments = edge_moments(x)) {
  together <- joined_groups(people_of(x), groups) %||% people_of(x)
  if (warn_suspected_people(x, together)) {
    return(invisible())
  }
  pairs <- lookalike_pairs(x, moments)
  compared <- attr(pairs, "compared")
  pairs <- pairs[together[pairs$first] != together[pairs$second], ]
  affected <- length(union(pairs$first, pairs$second))
  # One pair is a tenth of a small study, and happens by chance.
  many <- nrow(pairs) > 1 && affected >= lookalike_limits$share * compared
  if (!many) pairs <- pairs[pairs$copy, ]
  if (nrow(pairs) > 0) {
    caution("lookalike", c(
      "{nrow(pairs)} pair{?s} of subjects {?has/have} networks that are
       {if (many) 'alike enough to be of one person' else 'copies'}:
       {listing(pair_labels(x, pairs))}.",
      x = "Counted as independent, they make errors and p-values too small.",
      i = "Drop copies with {.fn subset}. Give the scans of one person the same
           {.field person} in {.fn subject_data}, or the same {.arg groups}."
    ))
  }
}

pair_labels <- function(x, pairs) {
  paste(subject_labels(x, pairs$first), "and", subject_labels(x, pairs$second))
}

#' Warn if names or a column join subjects that are kept apart; says whether
#' @param together Integer: equal for subjects that stay together.
#' @noRd
warn_suspected_people <- function(x, together) {
  suspects <- Filter(
    function(labels) mean(is_constant_within(together, labels)) < 0.5,
    suspected_people(x$subjects, x$subject_table)
  )
  if (length(suspects) > 0) {
    labels <- suspects[[1]]
    some <- which(labels == labels[anyDuplicated(labels)])
    caution("people", c(
      "By {names(suspects)[1]}, subjects such as
       {listing(subject_labels(x, some), 3)} may be one person or family.",
      x = "Counted as independent, they make errors and p-values too small.",
      i = "Say who is who with {.code subject_data(x)$person <- labels}, or give
           {.arg groups}. If all are different people, set {.field person} to
           {.code rownames(x)}."
    ))
  }
  length(suspects) > 0
}
