#' Rotate the components of a fit
#'
#' A fit's loss depends on \eqn{QQ^\top} alone, so any orthogonal turn of its
#' components fits equally well. The principal axes that a fit comes with mix
#' the sources of variation, and swap places between samples. This turns them so
#' that each edge loads on few components. They are then easier to name, and
#' replicate better; see [component_stability()].
#'
#' The model, the edges' norms and the fitted networks stay the same. The
#' loadings, the scores, [predict()][predict.edge_embedding] and
#' [explained_variance()] follow the rotation. The components are ordered by
#' their variance, and signed so that the heavier tail of their loadings is
#' positive (the sum of their cubes). The scree of
#' `explained_variance(beyond = TRUE)` stays that of the principal axes, since
#' rotated components always show a gap at the rank.
#'
#' Both criteria are taken on loadings with a mean square of 1, without Kaiser's
#' scaling. Geomin (Yates 1987), with \eqn{\delta = 0.1}, starts from varimax,
#' and is better at sources that overlap. Of over 4,000 kept edges, 4,000 are
#' used, evenly spaced in the order of their norms. No random numbers are drawn.
#'
#' @param fit A fit from [acerl()] or [sparse_pca()], rotated or not.
#' @param method String: `"geomin"` or `"varimax"`.
#' @return The fit, of the class `rotated_fit`. Its `rotation` is the orthogonal
#'   matrix that took the principal axes to its loadings.
#' @references Yates (1987). Multivariate Exploratory Data Analysis. State
#'   University of New York Press.
#' @family components
#' @examples
#' folder <- system.file("extdata", "study", package = "acerl")
#' x <- read_networks(folder, transform = "fisher_z")
#' fit <- rotate_components(acerl(x, rank = 3))
#' summary(fit)
#' select_edges(fit, 5, component = 2)
#' plot(fit, "systems", panels = TRUE)
#' @export
rotate_components <- function(fit, method = c("geomin", "varimax")) {
  check_given()
  fit <- check_fit(fit)
  method <- check_choice(method)
  if (inherits(fit, "rotated_fit")) {
    fit <- turn_fit(fit, t(fit$rotation))
  } else {
    fit$principal_variance <- component_variances(fit)
    class(fit) <- c("rotated_fit", class(fit))
  }
  carried <- seq_len(carried_rank(fit))
  rotation <- diag(fit$rank)
  if (length(carried) > 0) {
    q <- fit$loadings[loaded_edges(fit), carried, drop = FALSE]
    q <- q / max(abs(q))
    kept <- loaded_edges(fit) %in% fit$support
    turn <- simplest_turn(q[kept, , drop = FALSE], method)
    q <- q %*% turn
    turn <- sweep(turn, 2, ifelse(colSums(q^3) < 0, -1, 1), "*")
    rotation[carried, carried] <- turn[, order(-colSums(q^2))]
  }
  fit <- turn_fit(fit, rotation)
  fit[c("rotation", "rotation_method", "format_version")] <-
    list(rotation, method, format_version)
  fit
}

rotated_edges <- 4000
geomin_delta <- 0.1
# The gradient of the criterion that counts as none, for each edge.
rotation_tolerance <- 1e-5
rotation_steps <- 3000

# The orthogonal matrix that takes `q` to the best criterion.
simplest_turn <- function(q, method) {
  if (ncol(q) < 2 || nrow(q) < 2) {
    return(diag(ncol(q)))
  }
  # Neither a turn nor the order of the nodes changes this choice.
  spaced <- round(seq(1, nrow(q), length.out = min(nrow(q), rotated_edges)))
  q <- q[order(rowSums(q^2))[spaced], ]
  q <- q / sqrt(mean(q^2))
  start <- stats::varimax(q, normalize = FALSE, eps = 1e-9)$rotmat
  if (method == "varimax") {
    return(start)
  }
  found <- suppressWarnings(GPArotation::geominT(
    q,
    Tmat = start, delta = geomin_delta, eps = rotation_tolerance * nrow(q),
    maxit = rotation_steps
  ))
  if (!found$convergence) {
    caution("convergence", c(
      "The rotation did not converge in {rotation_steps} steps. The model is
       unchanged, but its components are less simple than they could be.",
      i = "Lower the rank, or use {.code method = \"varimax\"}."
    ))
  }
  unname(found$Th)
}

# A fit with all that is in the coordinates of its components turned.
turn_fit <- function(fit, rotation) {
  turned <- function(a) `dimnames<-`(a %*% rotation, dimnames(a))
  fit$loadings <- turned(fit$loadings)
  fit$scores <- turned(fit$scores)
  fit$training_scores <- lapply(fit$training_scores, turned)
  if (!is.null(fit[["scoring"]])) {
    fit$scoring$information <- crossprod(
      rotation, turned(fit$scoring$information)
    )
  }
  fit
}

#' @export
describe_fit.rotated_fit <- function(fit) {
  c(NextMethod(), paste("Components rotated by", fit$rotation_method))
}

#' @export
fit_caveat.rotated_fit <- function(fit, about) {
  own <- if (about == "variance") "These are the components before rotation."
  lines <- c(NextMethod(), own)
  if (length(lines) > 0) paste(lines, collapse = "\n")
}

#' @rdname update.edge_embedding
#' @export
update.rotated_fit <- function(object, x = NULL, ...) {
  rotate_components(NextMethod(), object$rotation_method)
}
