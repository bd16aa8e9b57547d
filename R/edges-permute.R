# The resampled p-values of test_edges(): of edges, and of their clusters.

# The columns that hold each edge's cluster, and its p-value.
cluster_columns <- c("component", "p_component")

# Groups are permuted while they hold at most this many pairs for each subject.
most_pairs <- 3

# Are the groups' signs flipped? That takes each group's score to be symmetric,
# so it is done only where they cannot be permuted.
flips_signs <- function(kind, groups) {
  pairs <- sum(choose(tabulate(groups) + 1, 2))
  kind == "within" || kind == "mixed" && pairs > most_pairs * length(groups)
}

# How the outcome is drawn under the null hypothesis; see resampling.h.
# `design`: list from `test_design()`.
# `blocks`: atomic vector, one a subject, or `NULL`.
resampling_plan <- function(design, y, covariates, blocks) {
  groups <- design$groups
  sizes <- tabulate(groups)
  plan <- c(design[c("nuisance", "outcome")], list(
    rows = seq_along(y), units = unname(split(seq_along(y), groups)),
    flips = flips_signs(design$kind, groups)
  ))
  kinds <- if (design$kind == "mixed") sizes else 0 * sizes
  if (design$kind == "between") {
    merged <- model_bases(y, covariates, rep(1L, length(sizes)), function(a) {
      unit_means(a, groups)
    })
    plan[c("nuisance", "outcome")] <- merged[c("nuisance", "outcome")]
    plan$rows <- groups
    plan$units <- as.list(seq_along(sizes))
  }
  if (!is.null(blocks) && !plan$flips) {
    kinds <- paste(kinds, match(blocks, blocks)[!duplicated(groups)])
    plan$given_blocks <- match(blocks, unique(blocks))
  }
  plan$blocks <- match(kinds, unique(kinds))
  plan
}

check_blocks <- function(blocks, y, groups, flips) {
  if (!flips && !all(is_constant_within(blocks, groups))) {
    fail("groups", c(
      "A person or group lies in several {.arg blocks}, and so cannot be
       permuted within one.",
      i = "Give those labels as {.arg covariates} instead."
    ))
  }
  if (all(is_constant_within(y, blocks))) {
    fail("groups", c(
      "{.arg y} does not vary within any of the {.arg blocks}, so no permutation
       would change it.",
      i = "If they are litters, families or people, give them as {.arg groups}."
    ))
  }
}

# Each tested edge's cluster, or `NA`; the largest is 1.
# `layout` (the layout of the tested edges).
# `statistics` (numeric, with signs).
edge_clusters <- function(layout, statistics, threshold) {
  component <- rep(NA_integer_, length(statistics))
  size <- length(layout$nodes)
  if (size > 0) {
    passed <- which(abs(statistics) > threshold)
    # Negative edges join a second copy of the nodes.
    shift <- ifelse(statistics[passed] < 0, size, 0L)
    roots <- cpp_pieces(
      layout$from[passed] + shift, layout$to[passed] + shift, 2L * size
    )
    seen <- unique(roots)
    component[passed] <- match(roots, seen[order(-tabulate(roots)[seen])])
  }
  component
}

# Each edge's V, where no draw changes it; see score_statistics.h.
# `view`: list from `scanned_view()`, in units of each edge's residuals.
fixed_variances <- function(view, design, plan) {
  width <- ncol(design$outcome)
  if (design$equal) {
    each <- diag(width)[upper.tri(diag(width), TRUE)] / (design$df + width)
    return(matrix(each, length(view$columns), length(each), byrow = TRUE))
  }
  if (!plan$flips) {
    return(matrix(0, 0, 0))
  }
  run_core(
    cpp_sandwich, view, design$nuisance, design$outcome, design$groups,
    matrix(0, 0, 0)
  )$middle
}

# The columns `p_fdr`, `p_fwe`, `component` and `p_component`.
# `view`: list from `scanned_view()`, of the edges of `squares`.
# `p` (numeric): the p-values by formula.
# `plan`: list from `resampling_plan()`, with the `permutations`.
permutation_tests <- function(view, squares, p, design, plan, layout,
                              threshold) {
  width <- ncol(design$outcome)
  view$scale <- 1 / sqrt(squares$before)
  # The statistic is this multiple of a partial R^2, or is distributed like one.
  least <- (design$df + width) *
    stats::qbeta(threshold, width / 2, design$df / 2, lower.tail = FALSE)
  rule <- list(
    from = as.integer(layout$from), to = as.integer(layout$to),
    nodes = length(layout$nodes), threshold = least
  )
  draws <- plan$permutations
  counts <- run_core(
    cpp_resample_edges, view, plan, fixed_variances(view, design, plan), rule,
    draws,
    progress = rlang::is_interactive()
  )
  if (draws > 0 && !design$equal) {
    # The observed statistics count as one more draw.
    reaching <- rank(-signif(abs(counts$observed), 9), ties.method = "max")
    p <- (reaching + counts$pooled) / (1 + draws) / length(p)
  }
  p_value <- function(count) (1 + count) / if (draws > 0) 1 + draws else NA
  component <- edge_clusters(layout, counts$observed, least)
  data.frame(
    p_fdr = stats::p.adjust(p, "BH"), p_fwe = p_value(counts$edges), component,
    p_component = p_value(counts$components[tabulate(component)[component]])
  )
}

# The lines of the print that say what the permutations found.
# `tests` (data frame): the columns of the tested edges.
describe_permutations <- function(tests, design, plan, threshold, unit) {
  if (plan$permutations == 0) {
    return(NULL)
  }
  blocks <- max(plan$given_blocks, 1)
  edges <- sum(tests$p_fwe < significance_level)
  clusters <- length(unique(
    tests$component[which(tests$p_component < significance_level)]
  ))
  c(
    cli::pluralize(
      "{plan$permutations} ", if (plan$flips) "sign flip" else "permutation",
      "{?s}", if (blocks > 1) " in {blocks} blocks" else "",
      ": {edges} ", unit, "{?s} ",
      if (unit == "edge") {
        "and {clusters} cluster{?s} (of edges with p < {threshold}) are"
      } else {
        "{?is/are}"
      },
      " significant family-wise, at {significance_level}."
    ),
    if (blocks > 1 && !spans_blocks(design, plan$given_blocks)) {
      "The blocks are not among the covariates, so p ignores them."
    }
  )
}

# Do the covariates account for every block's mean?
spans_blocks <- function(design, blocks) {
  kept <- rowSums(rowsum(design$nuisance, blocks)^2)
  isTRUE(all.equal(unname(kept), tabulate(blocks)))
}
