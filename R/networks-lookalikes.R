# Subjects whose networks are so alike that they may be one person.

lookalike_limits <- list(
  edges = 8000, # evenly spaced
  subjects = 1000, # compared at once
  blocks = 3, # of so many neighbouring subjects
  least_edges = 40, least_subjects = 10,
  ridge = 0.1, score = 6, # in robust standard deviations
  share = 0.1 # of the subjects, from which it is no accident
)

# The pairs of subjects that look alike.
#
# With each edge's mean and each subject's taken out, a pair's score is its
# partial correlation given all other subjects, standardised by the median and
# the MAD of all pairs. With heavy tails, two subjects can owe that to one edge
# on which both are extreme, so their ranks must be alike too.
# `together` (integer): equal for subjects whose pairs are not wanted.
# Returns a data frame of the rows `first` and `second`, the `score`, and
# whether one is a `copy` of the other on the edges compared. Its attribute
# `"compared"` counts the subjects that have scores.
lookalike_pairs <- function(x, moments = edge_moments(x),
                            together = seq_len(nrow(x))) {
  bounds <- lookalike_limits
  view <- varying_view(x, moments, bounds$edges)
  if (length(view$columns) < bounds$least_edges) {
    none <- data.frame(first = 0L, second = 0L, score = 0, copy = NA)[0, ]
    return(structure(none, compared = 0))
  }
  rows <- seq_len(nrow(x))
  count <- ceiling(nrow(x) / bounds$subjects)
  blocks <- split(rows, ceiling(rows / nrow(x) * count))
  blocks <- blocks[spaced(count, bounds$blocks)]
  blocks <- blocks[lengths(blocks) >= bounds$least_subjects]
  alike <- lapply(blocks, function(block) {
    scores <- likeness(if (count == 1) {
      view
    } else {
      part <- take_networks(x, block, view$columns)
      networks_view(part, seq_len(ncol(part)), view$mean, view$scale[1])
    })
    found <- scores > bounds$score & upper.tri(scores) &
      outer(together[block], together[block], `!=`)
    if (any(found)) {
      ranks <- ranked_view(edge_weights(x, block, view$columns))
      found <- found & likeness(ranks) > bounds$score
    }
    at <- which(found, arr.ind = TRUE)
    data.frame(
      first = block[at[, 1]], second = block[at[, 2]], score = scores[at],
      copy = logical(nrow(at))
    )
  })
  originals <- original_subjects(view)
  copies <- data.frame(
    first = originals, second = rows, score = Inf, copy = TRUE
  )[together[originals] != together, ]
  pairs <- do.call(rbind, c(list(copies), alike))
  pairs <- pairs[!duplicated(pairs[1:2]), ]
  structure(
    take_rows(pairs, order(-pairs$score)),
    compared = sum(lengths(blocks))
  )
}

# A view of each edge's ranks among the subjects.
ranked_view <- function(weights) {
  ranks <- apply(weights, 2, rank, na.last = "keep") + 0
  middle <- (colSums(!is.na(ranks)) + 1) / 2
  edge_view(ranks, seq_len(ncol(ranks)), middle)
}

# The scores of all pairs of the subjects of a view.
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

dependence_harm <- "Counted as independent, they make errors and p-values too
  small."

# Warn of subjects that are treated as independent, and may be one person.
# `groups`: atomic vector, one a subject, or `NULL`.
warn_same_people <- function(x, groups, moments = edge_moments(x)) {
  together <- joined_groups(people_of(x), groups) %||% people_of(x)
  if (warn_suspected_people(x, together)) {
    return(invisible())
  }
  pairs <- lookalike_pairs(x, moments, together)
  compared <- attr(pairs, "compared")
  affected <- length(union(pairs$first, pairs$second))
  # One pair is a tenth of a small study, and happens by chance.
  many <- nrow(pairs) > 1 && affected >= lookalike_limits$share * compared
  if (!many) pairs <- pairs[pairs$copy, ]
  if (nrow(pairs) > 0) {
    caution("lookalike", c(
      "{nrow(pairs)} pair{?s} of subjects {?has/have} networks that are
       {if (many) 'alike enough to be of one person' else 'copies'}:
       {listing(pair_labels(x, pairs))}.",
      x = dependence_harm,
      i = "Drop copies with {.fn subset}. Give the scans of one person the same
           {.field person} in {.fn subject_data}, or the same {.arg groups}."
    ))
  }
}

pair_labels <- function(x, pairs) {
  paste(subject_labels(x, pairs$first), "and", subject_labels(x, pairs$second))
}

# Warn if names or a column join subjects that are kept apart; says whether.
# `together` (integer): equal for subjects that stay together.
warn_suspected_people <- function(x, together = people_of(x)) {
  suspects <- Filter(function(labels) {
    shared <- labels %in% labels[duplicated(labels, incomparables = NA)]
    mean(is_constant_within(together[shared], labels[shared])) < 0.5
  }, suspected_people(x$subjects, x$subject_table))
  if (length(suspects) > 0) {
    labels <- suspects[[1]]
    some <- which(labels == labels[anyDuplicated(labels, incomparables = NA)])
    caution("people", c(
      "By {names(suspects)[1]}, subjects such as
       {listing(subject_labels(x, some), 3)} may be one person or family.",
      x = dependence_harm,
      i = "Say who is who with {.code subject_data(x)$person <- labels}, or with
           {.arg groups} where that is an argument. If all are different people,
           set {.field person} to {.code rownames(x)}."
    ))
  }
  length(suspects) > 0
}
