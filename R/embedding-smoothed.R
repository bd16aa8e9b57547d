# Fits whose loadings are smoothed over the nodes, and the choice of how much.

smoothing_grid <- c(0, 0.3, 1, 3, 10, 30, 100, 1000)
# People are dealt into five parts, of which the first three are held out in
# turn.
smoothing_parts <- 5
smoothing_folds <- 3

# Returns "auto" or a strength.
check_smoothing <- function(smoothing) {
  if (is_auto(smoothing)) {
    return("auto")
  }
  if (!is_number(smoothing) || smoothing < 0) {
    refuse(smoothing, "smoothing", "\"auto\" or a number of at least 0")
  }
  as.double(smoothing)
}

is_smoothing <- function(smoothing) !identical(smoothing, 0)

# Stop at what smoothing cannot serve.
# `sparse`, `guided` (flags).
check_smoothable <- function(x, sparse, guided, weighting, control) {
  clashes <- c(
    "a guide" = guided, "a sparsity" = sparse,
    "noise weighting" = weighting == "noise",
    "the sampled solver" = control$solver == "sampled"
  )
  if (any(clashes)) {
    fail("argument", c(
      "{.arg smoothing} cannot be combined with {names(which(clashes))}.",
      i = "It spreads each loading over the edges of like nodes, so it needs all
           edges, in their own units, and the expected solver. Leave one or the
           other out."
    ))
  }
  require_nodes(layout_of(x), "Smoothing")
  nodes <- length(layout_of(x)$nodes)
  if (nodes > limits$smoothed_nodes) {
    fail("limit", "Smoothing takes at most {limits$smoothed_nodes} nodes, and
                   these networks have {nodes}.")
  }
}

# What `fit_acerl()` gives with smoothing.
# `request`: list from `acerl_request()`.
fit_smoothed <- function(data, request, control) {
  choice <- NULL
  if (is_auto(request$smoothing)) {
    choice <- choose_smoothing(data, request, control)
    request$smoothing <- choice$strength
  }
  fit <- fit_thresholded(data, request, control)
  fit$smoothing_scores <- choice$scores
  fit$passes <- fit$passes + sum(choice$columns_read) / length(data$varying)
  structure(fit, class = c("smoothed_fit", class(fit)))
}

# The strength that best describes held-out people, or 0 unless it is a standard
# error better than that.
# Returns a list of the `strength`, the `scores` of all, and the `columns_read`.
choose_smoothing <- function(data, request, control) {
  people <- people_of(data$networks)
  person <- match(people, unique(people))
  if (max(person) < smoothing_parts) {
    fail("subjects", c(
      "{.code smoothing = \"auto\"} holds out people, so it needs at least
       {smoothing_parts}, not {max(person)}.",
      i = "Give {.arg smoothing} a number."
    ))
  }
  tests <- split(seq_along(person), (person - 1) %% smoothing_parts)
  tests <- tests[seq_len(smoothing_folds)]
  folds <- lapply(tests, function(test) {
    run_core(
      cpp_held_out_shares, data$view, request, smoothing_grid, test,
      threads = control$threads, progress = control$progress
    )
  })
  shares <- vapply(folds, `[[`, smoothing_grid, "shares")
  gains <- apply(shares, 1, function(share) {
    pool_splits(share - shares[1, ], lengths(tests))
  })
  scores <- data.frame(
    smoothing = smoothing_grid,
    share = apply(shares, 1, stats::weighted.mean, lengths(tests)),
    se = gains["sd", ] / sqrt(gains["splits", ])
  )
  best <- which.max(scores$share)
  list(
    strength = smoothing_grid[best] * (gains[["mean", best]] > scores$se[best]),
    scores = scores, columns_read = vapply(folds, `[[`, 0, "columns_read")
  )
}

# The strength, which is 0 for a fit of any other kind.
smoothing_of <- function(fit) fit[["smoothing"]] %||% 0

# The held-out score of each strength, or `NULL` unless the fit chose its own.
smoothing_scores <- function(fit) fit[["smoothing_scores"]]

# A gain below this share of the plain fit's score is none to speak of.
slight_gain <- 0.01

#' @export
describe_fit.smoothed_fit <- function(fit) {
  strength <- paste("Smoothing over nodes: strength", format(fit$smoothing))
  scores <- smoothing_scores(fit)
  if (is.null(scores)) {
    return(c(NextMethod(), strength))
  }
  shares <- scores$share[match(c(fit$smoothing, 0), scores$smoothing)]
  c(
    NextMethod(), paste0(strength, ", chosen on held-out subjects"),
    if (fit$smoothing == 0) {
      "Smoothing did not help: this is the plain fit"
    } else if (-diff(shares) < slight_gain * abs(shares[2]) || shares[1] <= 0) {
      "Smoothing did not help: it describes them much as the plain fit does"
    } else {
      sprintf(
        "It captures %.3g%% of their variance, against %.3g%% without",
        100 * shares[1], 100 * shares[2]
      )
    }
  )
}

#' @export
fit_arguments.smoothed_fit <- function(fit, changed) {
  chosen <- !is.null(smoothing_scores(fit))
  c(NextMethod(), list(smoothing = if (chosen) "auto" else fit$smoothing))
}
