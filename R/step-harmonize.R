#' Remove the effects of sites with ComBat
#'
#' Parametric ComBat gives every site the same mean and variance on each edge,
#' and borrows strength across edges to estimate them. Unlike `sva::ComBat()`,
#' whose results it matches, it can be applied to new subjects: see [steps].
#'
#' Each edge is regressed on the sites and on the covariates \eqn{w} to keep.
#' With the mean \eqn{a}, the slopes \eqn{b} and the residual standard deviation
#' \eqn{s}, a subject's weight \eqn{x} on that edge becomes
#' \deqn{s (z - g) / \sqrt{d} + a + w^\top b, \qquad
#'   z = (x - a - w^\top b) / s,}
#' where \eqn{g} and \eqn{d} are the empirical Bayes mean and variance of
#' \eqn{z} at the subject's site. Constant edges pass unchanged. An edge that is
#' constant at some sites only is corrected like any other, where sva skips it.
#'
#' @inheritParams adjust_for
#' @param site String: a column of [subject_data()]. Or a vector with one label
#'   per subject.
#' @param keep `NULL`, or covariates, given as in [adjust_for()], whose effects
#'   must be preserved, such as age. Never give the outcome here, nor, if you
#'   will predict it, anything that goes with it; see [steps].
#' @return Networks that remember the step.
#' @references Johnson, Li and Rabinovic (2007). Adjusting batch effects in
#'   microarray expression data using empirical Bayes methods. *Biostatistics*
#'   8, 118-127.
#' @family steps
#' @examples
#' folder <- system.file("extdata", "study", package = "acerl")
#' x <- read_networks(folder, transform = "fisher_z")
#' harmonize(x, "site")
#' @export
harmonize <- function(x, site, keep = NULL, backing = NULL) {
  check_given()
  x <- as_edge_data(x)
  sites <- subject_frame(x, site, "site")
  if (ncol(sites) != 1) refuse(site, "site", "one column, or one label each")
  sites[[1]] <- id_text(sites[[1]])
  kept <- if (length(keep) > 0) subject_frame(x, keep, "keep")
  named <- name_variables(x, list2DF(c(sites, kept)))
  take_step(learn_combat(named$x, named$frame), named$x, backing)
}

# Residuals below this share of an edge's standard deviation are rounding.
combat_dust <- 1e-7
combat_tolerance <- 1e-10
combat_rounds <- 1000

# `frame` (data frame): the site, then the covariates to keep.
learn_combat <- function(x, frame) {
  moments <- complete_moments(x, "harmonize")
  site <- as_classes(frame[[1]])
  kept <- frame[-1]
  if (nlevels(site) < 2) {
    fail("site", "All subjects are at the site {listing(levels(site))}: there is
                  nothing to harmonize.")
  }
  refuse_lone_levels(frame[1])
  design <- covariate_design(frame)
  columns <- seq_len(ncol(design)) >= nlevels(site)
  learned <- list(
    levels = design_levels(kept), centre = colMeans(design)[columns],
    mean = moments$mean, constant = moments$variance == 0,
    slopes = edge_slopes(x, moments, design)[, columns, drop = FALSE]
  )
  by_site <- site_moments(x, site, learned, kept_design(kept, learned))
  spread <- sqrt(colSums(by_site$squares) / nrow(x))
  exact <- learned$constant | spread <= combat_dust * sqrt(moments$variance)
  learned$spread <- replace(spread, exact, 0)
  learned$effects <- site_effects(by_site, learned)
  label <- paste0(
    "harmonize(", names(frame)[1],
    if (ncol(kept) > 0) paste("; keep", toString(names(kept))), ")"
  )
  new_step("harmonize", label, x, learned, kept = kept, removed = frame[1])
}

#' @export
apply_step.harmonize_step <- function(step, x, backing) { # nolint
  learned <- step$learned
  frame <- replay_variables(step, x, c(step$removed, step$kept))
  complete_moments(x, step$name)
  design <- kept_design(frame[-1], learned)
  site <- id_text(frame[[1]])
  effects <- learned$effects
  unseen <- unseen_levels(site, rownames(effects$shift), step$removed)
  if (length(unseen) > 0) {
    by_site <- site_moments(x, factor(site, unseen), learned, design)
    effects <- Map(rbind, effects, site_effects(by_site, learned))
  }
  rows <- match(site, rownames(effects$shift))
  map_weights(x, 2, backing = backing, function(block, edges) {
    residuals <- combat_residuals(block, edges, learned, design)
    corrected <- (residuals - unname(effects$shift[rows, edges])) /
      unname(effects$scale[rows, edges])
    block + (corrected - residuals)
  })
}

# The centred design of the covariates to keep, all of whose levels are known.
# `kept` (data frame).
# `learned`: list from `learn_combat()`.
kept_design <- function(kept, learned) {
  for (name in names(Filter(Negate(is.null), learned$levels))) {
    known <- trimws(learned$levels[[name]])
    unseen <- setdiff(id_text(kept[[name]]), known)
    if (length(unseen) > 0) {
      fail("unseen", "{listing(name)}, which {.fn harmonize} keeps, was never
        {listing(unseen)} in training, where it was {listing(known)}.")
    }
  }
  centred_design(kept, learned$levels, learned$centre)
}

# x - a - w'b.
# `block` (double matrix): all subjects, and some edges.
# `edges` (integer): which.
# `design`: matrix from `kept_design()`.
combat_residuals <- function(block, edges, learned, design) {
  block <- block - rep(learned$mean[edges], each = nrow(block))
  if (ncol(design) == 0) {
    return(block)
  }
  without_effects(block, design, learned$slopes, edges)
}

# Each site's `size`, and its residuals' `mean` and centred sum of `squares`.
# `site`: factor; subjects with `NA` are left out.
site_moments <- function(x, site, learned, design) {
  rows <- which(!is.na(site))
  design <- design[rows, , drop = FALSE]
  codes <- as.integer(site)[rows]
  size <- tabulate(codes)
  mean <- matrix(0, length(size), ncol(x), dimnames = list(levels(site), NULL))
  squares <- mean
  for (edges in position_blocks(ncol(x), length(rows))) {
    block <- edge_weights(x, rows, edges)
    block <- combat_residuals(block, edges, learned, design)
    means <- unname(rowsum(block, codes)) / size
    mean[, edges] <- means
    squares[, edges] <- rowsum((block - means[codes, ])^2, codes)
  }
  list(size = size, mean = mean, squares = squares)
}

# Each site's `shift`, s g, and `scale`, sqrt(d), as sites x edges.
#
# An edge that the sites and covariates explain exactly is only shifted.
# `by_site`: list from `site_moments()`.
site_effects <- function(by_site, learned) {
  noisy <- learned$spread > 0
  spread <- learned$spread[noisy]
  shift <- by_site$mean
  shift[, learned$constant] <- 0
  scale <- array(1, dim(shift), dimnames(shift))
  for (k in seq_along(by_site$size)) {
    squares <- by_site$squares[k, noisy] / spread^2
    if (length(squares) < 2 || max(squares) < combat_dust^2) {
      fail("site", "{.fn harmonize} needs at least 2 edges that vary within
        sites, and subjects who differ at {listing(rownames(shift)[k])}.")
    }
    found <- shrink_site(shift[k, noisy] / spread, squares, by_site$size[k])
    shift[k, noisy] <- found$mean * spread
    scale[k, noisy] <- sqrt(found$variance)
  }
  list(shift = shift, scale = scale)
}

# One site's posterior `mean` and `variance` of each standardised edge.
#
# The priors are normal and inverse gamma, by their moments across edges. The
# latter's shape 2 + m^2 / v and scale m + m^3 / v are multiplied out by v,
# which may be zero.
# `means`, `squares` (numeric): each edge's mean and centred sum of squares.
# `n` (integer): the site's subjects.
shrink_site <- function(means, squares, n) {
  variance <- squares / (n - 1)
  m <- mean(variance)
  v <- stats::var(variance)
  weight <- n * stats::var(means)
  for (round in seq_len(combat_rounds)) {
    shrunk <- (weight * means + variance * mean(means)) / (weight + variance)
    before <- variance
    about_shrunk <- squares + n * (means - shrunk)^2
    variance <- (v * (about_shrunk / 2 + m) + m^3) / (v * (n / 2 + 1) + m^2)
    if (max(abs(before / variance - 1)) < combat_tolerance) break
  }
  list(mean = shrunk, variance = variance)
}
