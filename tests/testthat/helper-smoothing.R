# Networks whose components, and most of whose noise, follow a few patterns of
# nodes. Senders and receivers have their own if they are `directed`.
patterned_networks <- function(subjects, nodes, directed = FALSE,
                               diagonal = FALSE, noise = 1) {
  senders <- matrix(rnorm(nodes * 3), nodes)
  receivers <- if (directed) matrix(rnorm(nodes * 3), nodes) else senders
  sizes <- outer(3:1, 3:1) / 9
  networks <- replicate(subjects, {
    m <- senders %*% (sizes * rnorm(9)) %*% t(receivers) +
      rnorm(nodes^2, sd = noise)
    if (directed) m else (m + t(m)) / sqrt(2)
  })
  dimnames(networks) <- rep(list(paste0("n", seq_len(nodes))), 2)
  as_networks(networks, directed = directed, diagonal = diagonal)
}

# The smoothed loadings, with F and N as matrices.
reference_smoothed <- function(x, rank, strength) {
  layout <- layout_of(x)
  centred <- scale(as.matrix(x), scale = FALSE)
  centred[is.na(centred)] <- 0
  varying <- colSums(centred^2) > 0
  size <- length(layout$nodes)
  networks <- apply(centred, 1, simplify = FALSE, function(edges) {
    unname(node_matrix(layout, edges)) * (1 - diag(size))
  })
  modes <- lapply(list(tcrossprod, crossprod), function(square) {
    eigen(Reduce(`+`, lapply(networks, square)), symmetric = TRUE)
  })
  sizes <- lapply(modes, function(pairs) pairs$values / mean(pairs$values))
  gains <- 1 / (1 + (strength / outer(sizes[[1]], sizes[[2]]))^2)
  cells <- vapply(which(varying), function(edge) {
    b <- node_matrix(layout, seq_len(layout$edges) == edge)
    c(crossprod(modes[[1]]$vectors, b %*% modes[[2]]$vectors)) / sqrt(sum(b))
  }, c(gains))
  filter <- crossprod(cells, c(gains) * cells)
  m <- crossprod(centred[, varying]) / nrow(centred)
  psi <- diag(m)
  for (round in 1:200) {
    n <- m - diag(psi)
    pairs <- eigen(filter %*% n)
    w <- qr.Q(qr(Re(pairs$vectors[, order(-Re(pairs$values))[1:rank]])))
    within <- eigen(crossprod(w, n %*% w), symmetric = TRUE)
    q <- w %*% within$vectors %*% diag(sqrt(within$values), rank)
    psi <- pmax(diag(m) - rowSums(q^2), 0)
  }
  loadings <- matrix(0, layout$edges, rank)
  loadings[varying, ] <- q
  loadings
}

# The share of the variance of `test` that lies in the span of a fit.
captured_share <- function(fit, test) {
  centred <- sweep(as.matrix(test), 2, edge_means(fit))
  sum((centred %*% qr.Q(qr(coef(fit))))^2) / sum(centred^2)
}
