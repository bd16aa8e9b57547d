#' Learn sparse edge embeddings
#'
#' Adaptive contrastive edge representation learning (ACERL) gives each edge an
#' embedding and each subject a vector of scores. Unlike PCA, it is not drawn to
#' edges that are merely noisy.
#'
#' @section Model:
#' Subject \eqn{i} has the edge weights
#' \deqn{x_i = \mu + Q z_i + \xi_i,}
#' where \eqn{Q} is edges x rank with at most `sparsity` nonzero rows \eqn{q_e},
#' the scores \eqn{z_i} have the identity as covariance, and the noise is
#' independent with a variance \eqn{\psi_e} of its own for each edge. \eqn{M} is
#' the covariance of the data (divisor \eqn{n}) and \eqn{m_e} its diagonal; it
#' is never formed.
#'
#' @section Loss:
#' A mask \eqn{A = \mathrm{diag}(a)} splits each network into the two views
#' \eqn{Ax} and \eqn{(I - A)x}. Each \eqn{a_e} is 1/2 with probability
#' \eqn{\pi_e}, and otherwise 0 or 1. The triplet loss of these views is
#' \deqn{-\mathrm{tr}\{Q^\top A M (I - A) Q\} + \|Q^\top Q\|_F^2 / 8.}
#' Its mean over masks is, up to a constant,
#' \deqn{\|QQ^\top - N\|_F^2 / 8, \qquad
#'   N = \mathrm{offdiag}(M) + \mathrm{diag}(\pi_e m_e).}
#' With the adaptive mask \eqn{\pi_e = \min(1, \|q_e\|^2 / m_e)}, the diagonal
#' of \eqn{N} holds the signal and none of the noise.
#'
#' The choice of edges is not convex. Where the signal is weak, nearby starts or
#' a change of rounding can end on different marginal edges; with noise
#' weighting and few edges for each component, on quite other ones.
#' [edge_stability()] shows which edges to trust.
#'
#' @section Noise weighting:
#' `weighting = "noise"`, which is not in the paper, measures each edge in its
#' own noise standard deviations, and keeps the edges with the largest share of
#' signal. Without sparsity this is maximum-likelihood factor analysis. Use it
#' when the noise is close to independent between edges, as in the paper's
#' simulations, where it is far more accurate. On real connectomes it is about
#' level with the default without sparsity, and can be much worse with it,
#' because it settles on edges that nearly duplicate each other. A fit warns
#' when over a quarter of its noise variances sit at their floor,
#' \eqn{0.005 m_e}, although the typical edge is over 10% noise.
#'
#' @section Guided fits:
#' The edges that vary most together are often not those that carry an outcome;
#' on tangent networks a sparse fit of them can predict at chance. With `guide`,
#' which is not in the paper, the outcome chooses the edges:
#' 1. Each edge is regressed on the outcome. This gives its effect \eqn{b_e},
#'    and residuals with the variance \eqn{m_e}.
#' 2. A rough unweighted fit of all the residuals gives \eqn{Q} and \eqn{\Psi}.
#'    The part of the effects that these factors do not explain is
#'    \eqn{A = \Psi (QQ^\top + \Psi)^{-1} B}.
#' 3. The `sparsity` edges with the largest
#'    \eqn{\|b_e / \sqrt{m_e} + a_e / \sqrt{\psi_e}\|} are kept, and first any
#'    that the outcome explains exactly.
#' 4. They are fitted as usual, with your `weighting` and `control`.
#'
#' The training scores of a guided fit follow the outcome even when the data are
#' pure noise. Judge it on other subjects, as [assess_outcome()] does.
#'
#' @section Differences from the paper:
#' * The paper prints the mask \eqn{\|q_e\| / \sqrt{m_e}}, but its theorems hold
#'   for the square, which is our default. The printed one is biased; it is
#'   `masking = "unsquared"`.
#' * The default solver minimises the expected loss. Algorithm 1 is
#'   `solver = "sampled"`.
#' * Its step is divided by the top eigenvalue, which the paper takes to be
#'   near 1.
#' * The default start is spectral. The paper's is `init = "fantope"`, here on
#'   screened edges.
#' * Subjects are centred before they are scored.
#'
#' `vignette("method")` gives the reasons.
#'
#' @param x Networks, or anything that [as_networks()] takes. A bare subjects x
#'   edges matrix may have any width, and gives a fit without nodes.
#' @param rank Integer: the number of components. It must be below the number
#'   of subjects and at most 200, and edges x rank at most \eqn{5 \times 10^7}.
#' @param sparsity Integer: the number of edges to keep, at least `rank`. `NULL`
#'   or `Inf` keeps all. Edges that are constant, or that vary by less than
#'   \eqn{10^{-13}} of their mean or of the other edges' spread, are never kept.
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
  size <- check_size(data, rank, sparsity)
  ranking <- NULL
  if (!is.null(guide)) {
    guide <- check_guide(data, guide, sparsity)
    ranking <- rank_guided_edges(data, guide, size$rank, control)
  }
  fit <- fit_acerl(data, size, weighting, control, ranking = ranking)
  fit <- add_training_scores(fit, data, control$threads)
  warn_unconverged(fit, "Raise `inner` or `outer` in acerl_control(), or lower
                         `rank`.")
  warn_lost_components(fit)
  if (weighting == "noise") warn_noise_floor(fit, data)
  fit
}

#' A fit without scores or warnings
#' @param further Integer: how many components to measure past the rank.
#' @param ranking List from `rank_guided_edges()`, or `NULL` without a guide.
#' @noRd
fit_acerl <- function(data, size, weighting, control,
                      further = further_components, ranking = NULL) {
  guided <- !is.null(ranking)
  seen <- data
  if (guided) {
    chosen <- sort(ranking$order[seq_len(size$sparsity)])
    seen <- with_edges(data, data$varying[chosen])
  }
  request <- acerl_request(seen, size, weighting, control, further, guided)
  core <- run_core(
    cpp_acerl, seen$view, request, given_start(control$init, seen, size$rank),
    threads = control$threads, progress = control$progress
  )
  if (control$solver == "sampled") core$converged <- NA
  if (guided) {
    core$support <- chosen[core$support]
    core$columns_read <- core$columns_read + ranking$columns_read
  }
  loss_unit <- if (weighting == "none") data$unit^4 else 1
  fit <- new_embedding(core, data, size$rank, loss_unit, "acerl")
  fit$weighting <- weighting
  fit$mask_probability <- core$shared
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

#' What the core is asked for, with the defaults that depend on the data
#' @param guided Flag: did a guide choose the edges of `data`?
#' @noRd
acerl_request <- function(data, size, weighting, control, further, guided) {
  defaults <- iteration_defaults(
    control$solver, nrow(data$networks), size$sparsity == length(data$varying)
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
