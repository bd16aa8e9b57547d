#' Learn sparse edge embeddings
#'
#' Adaptive contrastive edge representation learning (ACERL) gives each edge an
#' embedding and each subject a vector of scores. Unlike PCA, it is not drawn to
#' edges that are merely noisy.
#'
#' @section Which fit to use:
#' * `sparsity = "auto"` to describe the networks, and to learn which edges take
#'   part. When the model holds it is the most accurate by far.
#' * A number of edges, for the paper's estimator or for a list of a set length.
#' * A number of edges and a `guide`, for a short list that predicts an outcome.
#' * [fit_ridge()], if prediction is all that you want. In real connectomes the
#'   signal is spread thin, and ridge regression on all edges predicts as well
#'   as any short list, or better.
#'
#' @section Model:
#' Subject \eqn{i} has the edge weights
#' \deqn{x_i = \mu + Q z_i + \xi_i,}
#' where the scores \eqn{z_i} are `rank` uncorrelated numbers of variance 1, and
#' row \eqn{q_e} of \eqn{Q} is the embedding of edge \eqn{e}. Most rows are
#' zero. The noise is independent between edges, each with a variance
#' \eqn{\psi_e} of its own. `vignette("method")` has the loss, the algorithms
#' and the differences from the paper.
#'
#' The choice of edges is not convex. Where the signal is weak, nearby starts or
#' a change of rounding can end on different marginal edges; with noise
#' weighting and few edges for each component, on quite other ones.
#' [edge_stability()] shows which edges to trust.
#'
#' @section Learned sparsity:
#' `sparsity = "auto"`, which is not in the paper, learns from the data how many
#' edges take part and how far to shrink each. The fit holds each edge's
#' `inclusion` probability, from which [select_edges()] lists the edges at a
#' false discovery rate. It does not depend on the units of any edge. It drops
#' components that the data do not support, so a rank that is too high does no
#' harm, and it warns if it finds nothing.
#'
#' Inclusion means that an edge shares the components, and assumes that what is
#' left is independent. Correlation networks are not sparse in this sense:
#' nearly every edge takes part, and no component vanishes, so choose the rank
#' with [tune_acerl()]. There the fit describes held-out subjects better than
#' that of all edges, but predicts outcomes no better; on 0/1 edges, a little
#' worse.
#'
#' It always weights by noise. It takes no `guide`, and of [acerl_control()] no
#' other solver, mask or start. It stops when its evidence changes by less than
#' `10 * tol` of itself, or after `outer` rounds.
#'
#' @section Noise weighting:
#' `weighting = "noise"`, which is not in the paper, measures each edge in its
#' own noise standard deviations, and keeps the edges with the largest share of
#' signal. Without sparsity this is maximum-likelihood factor analysis. Use it
#' when the noise is close to independent between edges, as in the paper's
#' simulations, where it is far more accurate. On real connectomes it is about
#' level with the default without sparsity, and can be much worse with it,
#' because it settles on edges that nearly duplicate each other. A fit warns
#' when over a quarter of its noise variances sit at their floor, 0.005 of the
#' edge's variance, although the typical edge is over 10% noise.
#'
#' @section Guided fits:
#' The edges that vary most together are often not those that carry an outcome;
#' on tangent networks a sparse fit of them can predict at chance. A `guide` is
#' an outcome that chooses the edges instead, by its effect on each. They are
#' then fitted as usual, with your `weighting` and `control`.
#'
#' The training scores of a guided fit follow the outcome even when the data are
#' pure noise. Judge it on other subjects, as [assess_outcome()] does.
#'
#' @param x Networks, or anything that [as_networks()] takes. A bare subjects x
#'   edges matrix may have any width, and gives a fit without nodes.
#' @param rank Integer: the number of components. It must be below the number
#'   of subjects and at most 200, and edges x rank at most \eqn{5 \times 10^7}.
#' @param sparsity Integer: the number of edges to keep, at least `rank`. `NULL`
#'   or `Inf` keeps all, and `"auto"` learns it. Edges that are constant, or
#'   that vary by less than \eqn{10^{-13}} of their mean or of the other edges'
#'   spread, are never kept.
#' @param weighting String; see Noise weighting.
#' @param missing String: `"error"` refuses `NA`. With `"mean"`, each edge's
#'   mean fills its gaps in fitting, and a subject is scored from the edges it
#'   has.
#' @param control A list from [acerl_control()].
#' @param guide `NULL`, or the classes or trait that choose the edges: a vector
#'   with one value a subject, or the name of a column of [subject_data()]. It
#'   needs a `sparsity`; see Guided fits.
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
#' group <- rep(c("control", "patient"), 75)
#' acerl(sim$x, rank = 4, sparsity = 30, guide = group)
#' @export
acerl <- function(x, rank, sparsity = NULL, weighting = c("none", "noise"),
                  missing = c("error", "mean"), control = acerl_control(),
                  guide = NULL) {
  check_given()
  weighting <- check_choice(weighting)
  control <- check_control(control)
  data <- prepare_training(x, check_choice(missing), control$threads)
  size <- check_size(data, rank, sparsity, learnable = TRUE)
  if (size$auto) check_learnable(control, !is.null(guide))
  ranking <- NULL
  if (!is.null(guide)) {
    guide <- check_guide(data, guide, sparsity)
    ranking <- rank_guided_edges(data, guide, size$rank, control)
  }
  fit <- fit_acerl(data, size, weighting, control, ranking = ranking)
  fit <- add_training_scores(fit, data, control$threads)
  warn_unconverged(fit, "Raise `inner` or `outer` in acerl_control(), or lower
                         `rank`.")
  if (size$auto) {
    warn_nothing_found(fit)
  } else {
    warn_lost_components(fit)
    if (weighting == "noise") warn_noise_floor(fit, data)
  }
  fit
}

#' A fit without scores or warnings
#' @param further Integer: how many components to measure past the rank.
#' @param ranking List from `rank_guided_edges()`, or `NULL` without a guide.
#' @noRd
fit_acerl <- function(data, size, weighting, control,
                      further = further_components, ranking = NULL) {
  seen <- data
  if (!is.null(ranking)) {
    chosen <- sort(ranking$order[seq_len(size$sparsity)])
    seen <- with_edges(data, data$varying[chosen])
  }
  if (size$auto) weighting <- "noise"
  request <- acerl_request(
    seen, size, weighting, control, further, !is.null(ranking)
  )
  fit <- if (size$auto) {
    fit_learned(data, request, control)
  } else {
    fit_thresholded(data, seen, request, control, ranking$columns_read %||% 0)
  }
  fit$weighting <- weighting
  fit$settings <- c(
    request[c("solver", "masking", "step", "inner", "outer", "tol")],
    list(
      init = if (is.character(control$init)) control$init else "given",
      fantope_edges = control$fantope_edges
    )
  )
  fit$guide <- ranking$guide$label
  fit$guide_column <- ranking$guide$column
  fit
}

#' A fit that keeps a given number of edges
#' @param seen `data`, with the edges that may be kept.
#' @param columns_read Number: what choosing those has cost.
#' @noRd
fit_thresholded <- function(data, seen, request, control, columns_read) {
  core <- run_core(
    cpp_acerl, seen$view, request,
    given_start(control$init, seen, request$rank),
    threads = control$threads, progress = control$progress
  )
  if (control$solver == "sampled") core$converged <- NA
  if (request$guided) {
    core$support <- match(seen$varying[core$support], data$varying)
  }
  core$columns_read <- core$columns_read + columns_read
  loss_unit <- if (request$weighting == "none") data$unit^4 else 1
  fit <- new_embedding(core, data, request$rank, loss_unit, "acerl")
  fit$mask_probability <- core$shared
  fit
}

#' What the core is asked for, with the defaults that depend on the data
#' @param guided Flag: did a guide choose the edges of `data`?
#' @noRd
acerl_request <- function(data, size, weighting, control, further, guided) {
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
    outer = control$outer %||% defaults$outer
  )
}
