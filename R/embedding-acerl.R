#' Learn sparse edge embeddings
#'
#' Adaptive contrastive edge representation learning (ACERL) finds the edges
#' that vary together across subjects, and summarises each subject by a few
#' scores. Unlike principal component analysis (PCA), it is not drawn to edges
#' that are merely noisy.
#'
#' @section Terms:
#' ACERL fits a sparse factor model, in which each edge has its own noise
#' variance. Each subject has `rank` *scores*, one for each *component*
#' (factor). An edge's *embedding* is its vector of loadings on the components.
#' Only the *kept* edges, of which there are `sparsity`, have an embedding other
#' than zero. The help pages write \eqn{Q} for the edges x rank matrix of
#' loadings, and \eqn{q_e} for the embedding of edge \eqn{e}.
#'
#' `vignette("method")` has the model, the loss, the algorithms and the
#' differences from the paper. Smoothing, learned sparsity, noise weighting and
#' guided fits, all described below, are this package's additions.
#'
#' @section Which fit to use:
#' | To | Call |
#' |---|---|
#' | Describe real networks | `acerl(x, 10, smoothing = "auto")` |
#' | Name its components | [rotate_components()] of that fit |
#' | Find the few edges with signal | `acerl(x, 10, sparsity = "auto")` |
#' | Reproduce the paper | `acerl(x, 10, 150)`; see [acerl_control()] |
#' | Predict an outcome | [fit_ridge()] |
#' | Predict it from a few edges | `acerl(x, 10, 150, guide = y)` |
#'
#' Without smoothing, a fit of all the edges of real correlation networks is
#' practically PCA. Such networks are not sparse, so `sparsity = "auto"` is for
#' data whose other edges are independent noise. Their signal is spread thinly,
#' so ridge regression predicts as well as a short list of edges, or better.
#'
#' @section Smoothing:
#' Edges that share a node vary together, and a few dozen subjects show well
#' which nodes do. `smoothing` uses that as a penalty on loadings that are rough
#' over the nodes. On functional networks of over 100 regions, its components
#' describe new subjects about as well as those of PCA from twice as many
#' subjects.
#'
#' `"auto"` tries the strengths 0, 0.3, 1, 3, 10, 30, 100 and 1,000. It holds
#' out a fifth of the people three times, without random numbers, and takes the
#' strength whose components capture most of their variance. It takes 0, the
#' plain fit, unless the gain is over one standard error. `print()` says whether
#' smoothing helped, and `plot(fit, "smoothing")` shows by how much.
#'
#' Smoothing describes; it does not predict. Smoothed scores predict outcomes no
#' better than plain ones, and on Fisher z networks often worse. Nor does it
#' make the strongest edges more stable. It gains little where nodes do not vary
#' together, as in fibre counts and in the paper's simulations.
#'
#' It needs networks of at most 2,000 nodes, and cannot be combined with a
#' `sparsity`, a `guide`, noise weighting or the sampled solver. It stops when
#' the relative residual of each component is below `tol`, or after `inner`
#' steps.
#'
#' @section Learned sparsity:
#' `sparsity = "auto"` learns from the data how many edges carry signal, and how
#' far to shrink the loadings of each. The fit holds each edge's `inclusion`:
#' the posterior probability that its embedding is not zero. From these,
#' [select_edges()] lists the edges at a given false discovery rate. The result
#' does not depend on the units of any edge. Components that the data do not
#' support are dropped, so a rank that is too high does no harm. The fit warns
#' if it finds no component at all.
#'
#' Subjects may differ in how noisy they are, the scans of one `person` (see
#' [subject_data()]) may be correlated, and [adjust_for()] or [harmonize()] may
#' have removed covariates: the fit allows for all three. It cannot know of
#' covariates that were removed outside this package.
#'
#' But the noise of different *edges* must be independent. The fit checks that.
#' Where it fails, `print()` says so, and a list by `fdr` comes with a warning.
#' It fails in real correlation networks. There nearly every edge is included,
#' and no component is dropped, so choose the rank with [tune_acerl()]. On such
#' data, `"auto"` gives held-out subjects a higher likelihood than a fit of all
#' edges does, but predicts outcomes no better. On binary networks it predicts a
#' little worse.
#'
#' `"auto"` always uses noise weighting. It cannot be combined with a `guide`,
#' or with a `solver`, `masking` or `init` other than the defaults of
#' [acerl_control()]. It stops when its evidence (see [edge_embedding]) changes
#' by less than the fraction `10 * tol`, or after `outer` rounds.
#'
#' @section Noise weighting:
#' `weighting = "noise"` divides each edge by its estimated noise standard
#' deviation, and keeps the edges whose variance has the largest share of
#' signal. With all edges kept, this is maximum-likelihood factor analysis.
#'
#' Use it when the noise is close to independent between edges. That holds in
#' the paper's simulations, where it is far more accurate than the default. On
#' real connectomes it does about as well as the default if all edges are kept.
#' With few edges it can do much worse, because it settles on edges that nearly
#' duplicate each other, and so seem to have no noise. The fit warns of this
#' when over a quarter of the kept edges have the smallest noise variance
#' allowed (0.005 of the edge's variance), although the median edge is over 10%
#' noise.
#'
#' @section Guided fits:
#' The edges that vary most together are often not those that are related to an
#' outcome. After [to_tangent()], a sparse fit of them can predict no better
#' than chance. A `guide` is an outcome, such as a diagnosis, that chooses the
#' edges instead: those on which it has the largest standardised effect are
#' kept. Their embeddings are then fitted as usual, with your `weighting` and
#' `control`.
#'
#' Since the outcome chose the edges, the scores of the training subjects are
#' related to it even when the data are pure noise. Judge a guided fit on other
#' subjects, as [assess_outcome()] does.
#'
#' @section Stability of the kept edges:
#' Choosing the edges is not a convex problem, so a fit may end at a local
#' optimum. Where the signal is weak, a slightly different start, or a change in
#' rounding, can change which borderline edges are kept. With noise weighting
#' and few edges per component, much of the set can change. [edge_stability()]
#' shows which edges are chosen reliably.
#'
#' @param x Networks, or anything that [as_networks()] takes. A plain subjects x
#'   edges matrix may have any number of columns; the fit then has no nodes.
#' @param rank Integer: the number of components. It must be below the number of
#'   subjects and at most 200, and the number of edges times the rank must be at
#'   most \eqn{5 \times 10^7}.
#' @param sparsity Integer: the number of edges to keep, at least `rank`. `NULL`
#'   or `Inf` keeps all, and `"auto"` learns the number. An edge is never kept
#'   if it is constant, or varies by less than \eqn{10^{-13}} of its mean or of
#'   the other edges' spread.
#' @param weighting String: `"none"`, or `"noise"` to give noisy edges less
#'   weight; see Noise weighting.
#' @param missing String: what to do with missing values. `"error"` refuses
#'   them. `"mean"` replaces each by its edge's mean while fitting, and scores a
#'   subject from the edges that were observed.
#' @param control A list from [acerl_control()].
#' @param guide `NULL`, or the outcome that chooses the edges: a vector with one
#'   class or number per subject, or a string that names a column of
#'   [subject_data()]. It needs a number as `sparsity`; see Guided fits.
#' @param ... Must be empty.
#' @param smoothing `"auto"`, or a number of at least 0: how strongly to smooth
#'   the loadings over the nodes; see Smoothing. 0 means not at all.
#' @return A list of class `acerl` and `edge_embedding`; see [edge_embedding].
#' @references Dong, Zhou, Nakada, Li and Zhang (2025). Contrastive Network
#'   Representation Learning. \doi{10.48550/arXiv.2509.11316}
#' @seealso [tune_acerl()] to choose `rank` and `sparsity`; [sparse_pca()] for
#'   the baseline.
#' @family embeddings
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(150, nodes = 30, rank = 4, noise = 4)
#' fit <- acerl(sim$x, rank = 4, sparsity = 100)
#' fit
#' head(predict(fit))
#' select_edges(fit, 5)
#'
#' acerl(sim$x, rank = 4, sparsity = "auto")
#'
#' folder <- system.file("extdata", "study", package = "acerl")
#' acerl(read_networks(folder), rank = 3, smoothing = "auto")
#'
#' group <- rep(c("control", "patient"), 75)
#' acerl(sim$x, rank = 4, sparsity = 30, guide = group)
#' @export
acerl <- function(x, rank, sparsity = NULL, weighting = c("none", "noise"),
                  missing = c("error", "mean"), control = acerl_control(),
                  guide = NULL, ..., smoothing = 0) {
  check_given()
  # The dots keep `s = 150` an abbreviation of `sparsity` alone.
  check_no_dots(...)
  weighting <- check_choice(weighting)
  control <- check_control(control)
  smoothing <- check_smoothing(smoothing)
  data <- prepare_training(x, check_choice(missing), control$threads)
  size <- check_size(data, rank, sparsity, learnable = TRUE)
  if (is_smoothing(smoothing)) {
    sparse <- size$auto || size$sparsity < length(data$varying)
    check_smoothable(data$networks, sparse, !is.null(guide), weighting, control)
  }
  if (size$auto) check_learnable(control, !is.null(guide))
  ranking <- NULL
  if (!is.null(guide)) {
    guide <- check_guide(data, guide, sparsity)
    ranking <- rank_guided_edges(data, guide, size$rank, control)
  }
  fit <- fit_acerl(
    data, size, weighting, control,
    ranking = ranking, smoothing = smoothing
  )
  fit <- add_training_scores(fit, data, control$threads)
  warn_unconverged(fit, "Raise `inner` or `outer` in acerl_control(), or lower
                         `rank`.")
  warn_about_fit(fit, data)
  fit
}

# A fit without scores or warnings.
# `further` (integer): how many components to measure past the rank.
# `ranking`: list from `rank_guided_edges()`, or `NULL` without a guide.
fit_acerl <- function(data, size, weighting, control,
                      further = further_components, ranking = NULL,
                      smoothing = 0) {
  seen <- data
  if (!is.null(ranking)) {
    chosen <- sort(ranking$order[seq_len(size$sparsity)])
    seen <- with_edges(data, data$varying[chosen])
  }
  if (size$auto) weighting <- "noise"
  request <- acerl_request(
    seen, size, weighting, control, further, !is.null(ranking), smoothing
  )
  fitter <- if (size$auto) fit_learned else fit_thresholded
  if (is_smoothing(smoothing)) fitter <- fit_smoothed
  fit <- fitter(seen, request, control)
  fit$weighting <- weighting
  fit$settings <- c(
    request[c("solver", "masking", "step", "inner", "outer", "tol")],
    list(
      init = if (is.character(control$init)) control$init else "given",
      fantope_edges = control$fantope_edges
    )
  )
  if (is.null(ranking)) fit else as_guided(fit, data, seen, ranking)
}

# What the core is asked for, with the defaults that depend on the data.
# `guided` (flag): did a guide choose the edges of `data`?
acerl_request <- function(data, size, weighting, control, further, guided,
                          smoothing = 0) {
  defaults <- iteration_defaults(
    control$solver, nrow(data$networks),
    size$sparsity == length(data$varying) && !size$auto
  )
  screened <- 0
  if (identical(control$init, "fantope")) {
    screened <- check_count(
      control$fantope_edges,
      min = size$rank, arg = "fantope_edges"
    )
  }
  list(
    rank = size$rank, sparsity = size$sparsity, further = further,
    guided = guided, weighting = weighting, solver = control$solver,
    masking = control$masking, step = control$step, tol = control$tol,
    fantope_edges = screened, inner = control$inner %||% defaults$inner,
    outer = control$outer %||% defaults$outer, smoothing = smoothing,
    ends = if (is_smoothing(smoothing)) varying_ends(data)
  )
}
