#' The error of an embedding
#'
#' Compares fitted loadings \eqn{Q} with true ones \eqn{Q_*}. Loadings are
#' determined only up to a rotation, which leaves \eqn{QQ^\top} unchanged. So
#' the error is the relative one of that matrix, in the Frobenius norm:
#' \deqn{\|QQ^\top - Q_* Q_*^\top\|_F / \|Q_* Q_*^\top\|_F.}
#' No edges x edges matrix is formed, and the two ranks may differ. Edges are
#' matched by their nodes or names where both sides have them.
#'
#' @param fit,truth Each a fit, a numeric edges x rank matrix, or the result of
#'   [simulate_networks()].
#' @return A number: 0 for a perfect fit, 1 for an embedding of zeros.
#' @family studies
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(200, nodes = 20, rank = 3, noise = 2)
#' embedding_error(acerl(sim$x, rank = 3), sim$loadings)
#' @export
embedding_error <- function(fit, truth) {
  check_given()
  layouts <- lapply(list(fit, truth), loadings_layout)
  fit <- as_loadings(fit, "fit")
  truth <- as_loadings(truth, "truth")
  if (nrow(fit) != nrow(truth)) {
    fail("shape", "{.arg fit} has {nrow(fit)} edges, but {.arg truth} has
                   {nrow(truth)}.")
  }
  truth <- truth[matching_rows(layouts[[1]], layouts[[2]]), , drop = FALSE]
  if (all(truth == 0)) fail("argument", "{.arg truth} must not be all zero.")
  # In a common orthonormal basis both products are small, and subtracting them
  # loses no digits.
  decomposition <- qr(cbind(fit, truth) / max(abs(truth)), LAPACK = TRUE)
  both <- qr.R(decomposition)[, order(decomposition$pivot), drop = FALSE]
  own <- seq_len(ncol(fit))
  target <- tcrossprod(both[, -own, drop = FALSE])
  norm(tcrossprod(both[, own, drop = FALSE]) - target, "F") / norm(target, "F")
}

# `x`: a fit, simulation, matrix or vector.
as_loadings <- function(x, arg) {
  loadings <- if (is.list(x)) x[["loadings"]] else x
  if (!is.numeric(loadings) || !all(is.finite(loadings)) || !length(loadings)) {
    refuse(x, arg, "a fit or a matrix of finite loadings")
  }
  as.matrix(loadings)
}

# What is known of the edges of a fit, a simulation or a matrix.
loadings_layout <- function(x) {
  if (inherits(x, "edge_embedding")) {
    return(fit_layout(x))
  }
  if (is.list(x)) {
    if (inherits(x[["x"]], "networks")) {
      return(layout_of(x[["x"]]))
    }
    x <- x[["loadings"]]
  }
  bare_layout(NROW(x), if (is.matrix(x)) rownames(x) else names(x))
}

matching_rows <- function(fit, truth) {
  tryCatch(match_edges(fit, truth), acerl_error = function(error) {
    fail("edges", c(
      "{.arg fit} and {.arg truth} do not have the same edges:
       {listing(setdiff(edge_names(fit), edge_names(truth)))} of {.arg fit}
       cannot be matched.",
      i = "To pair them by position, give {.code unname(coef(fit))}."
    ))
  })
}
