# Communities in words and tables. Nodes without a community count in no mean.

# The similarity summed over each node's partners in each community.
# Returns a list of two nodes x communities matrices, `sums` and `partners`
# (their number), and of the 0/1 matrix `member` of the same shape.
community_links <- function(x) {
  labels <- seq_len(max(x$membership, na.rm = TRUE))
  member <- 1 * outer(replace(x$membership, is.na(x$membership), 0L), labels,
    FUN = "=="
  )
  list(
    member = member, sums = x$similarity %*% member,
    partners = outer(rowSums(member), colSums(member)) - member
  )
}

# A mean, or `NA` of nothing.
# `sums`, `counts` (numeric).
mean_from <- function(sums, counts) ifelse(counts > 0, sums / counts, NA_real_)

#' @rdname find_communities
#' @export
as.data.frame.node_communities <- function(
    x,
    row.names = NULL, # nolint: object_name_linter.
    optional = FALSE, ...) {
  links <- community_links(x)
  over <- function(part) {
    unname(mean_from(
      rowSums(links$sums * part), rowSums(links$partners * part)
    ))
  }
  table <- data.frame(
    node = names(x$membership), community = unname(x$membership),
    within = over(links$member), outside = over(1 - links$member),
    row.names = row.names
  )
  others <- setdiff(names(x$nodes), names(table))
  table[others] <- x$nodes[others]
  table
}

#' @rdname find_communities
#' @export
summary.node_communities <- function(object, ...) {
  links <- community_links(object)
  sums <- crossprod(links$member, links$sums)
  pairs <- crossprod(links$member, links$partners)
  labels <- seq_len(nrow(sums))
  dimnames(pairs) <- list(labels, labels)
  apart <- 1 - diag(nrow(sums))
  hubs <- apply(ifelse(links$member == 1, links$sums, -1), 2, which.max)
  structure(
    list(
      nodes = length(object$membership),
      within = mean_from(sum(diag(sums)), sum(diag(pairs))),
      between = mean_from(sum(sums * apart), sum(pairs * apart)),
      blocks = mean_from(sums, pairs),
      communities = data.frame(
        community = labels, size = tabulate(object$membership),
        within = unname(mean_from(diag(sums), diag(pairs))),
        between = unname(
          mean_from(rowSums(sums * apart), rowSums(pairs * apart))
        ),
        hub = names(object$membership)[hubs]
      ),
      eigenvalues = object$eigenvalues %||% "absolute"
    ),
    class = "summary.node_communities"
  )
}

# `x` (the summary of communities).
say_communities <- function(x) {
  say(
    paste(
      "<node_communities> {nrow(x$communities)} communit{?y/ies} of",
      "{x$nodes} nodes"
    ),
    paste(
      "Mean similarity: {signif(x$within, 3)} within,",
      "{signif(x$between, 3)} between"
    )
  )
  if (isTRUE(x$within < x$between) && x$eigenvalues == "absolute") {
    say(
      "The strong edges run between these communities, not within them.",
      "For groups that are joined, use eigenvalues = \"largest\"."
    )
  }
}

#' @rdname find_communities
#' @export
print.node_communities <- function(x, ...) {
  say_communities(summary(x))
  members <- split(names(x$membership), x$membership)
  if (anyNA(x$membership)) {
    members$none <- names(x$membership)[is.na(x$membership)]
  }
  for (name in names(members)) {
    nodes <- members[[name]]
    say("{name} ({length(nodes)} node{?s}): {listing(nodes)}")
  }
  invisible(x)
}

#' @rdname find_communities
#' @export
print.summary.node_communities <- function(x, ...) {
  say_communities(x)
  cat("\n")
  print(x$communities, digits = 3, row.names = FALSE)
  left <- x$nodes - sum(x$communities$size)
  if (left > 0) say("{left} node{?s} {?has/have} no community.")
  invisible(x)
}
