#' Summarise a fit, and see what its scores follow
#'
#' Scores often reflect the scanner and head motion more than any outcome. Given
#' the networks `x`, the summary shows how much of each score is explained by
#' each column of [subject_data()], taken alone. The measure is the adjusted
#' \eqn{R^2} of a linear model, among the subjects who have a value; a negative
#' one is shown as 0. To remove a confounder, see [steps].
#'
#' A numeric column enters the model with a slope, unless it looks like codes
#' for sites. Constant columns are left out, and so are labels that nearly all
#' differ, such as ids.
#'
#' @param object A fit from [acerl()] or [sparse_pca()].
#' @param x For `summary()`, `NULL` or networks with a subject table. For
#'   `print()`, the summary.
#' @param ... Unused.
#' @return A list of the `fit`, its `components`, its strongest `edges`, the
#'   number of `distinct_edges` among those kept (exact copies count once) and,
#'   with `x`, the matrix `explained`: variables x scores. If [node_data()] has
#'   a column `system`, `systems` has each component's three pairs of systems
#'   with the largest mean `loading`.
#' @family embeddings
#' @examples
#' folder <- system.file("extdata", "study", package = "acerl")
#' x <- read_networks(folder, transform = "fisher_z")
#' summary(acerl(x, rank = 3), x)
#' @export
summary.edge_embedding <- function(object, x = NULL, ...) {
  share <- unname(explained_variance(object))
  structure(
    list(
      fit = object,
      components = data.frame(
        component = seq_along(share), variance = share * sum(object$variance),
        share = share, cumulative = cumsum(share)
      ),
      edges = describe_edges(
        object, utils::head(strongest_edges(object, NULL), 5)
      ),
      distinct_edges = distinct_edges(object),
      systems = if (has_systems(object$layout)) leading_systems(object),
      explained = if (!is.null(x)) explained_scores(object, x)
    ),
    class = "summary.edge_embedding"
  )
}

leading_pairs <- 3

# For each component, the pairs of systems of largest mean loading.
leading_systems <- function(fit) {
  groups <- node_groups(fit$layout, "system")$group
  do.call(rbind, lapply(seq_len(carried_rank(fit)), function(component) {
    means <- group_means(fit$layout, groups, fit$loadings[, component])
    once <- fit$layout$directed | means$row <= means$column
    means <- means[once & means$value != 0, ]
    means <- utils::head(means[order(-abs(means$value)), ], leading_pairs)
    list2DF(list(
      component = rep(component, nrow(means)), from = levels(groups)[means$row],
      to = levels(groups)[means$column], loading = means$value
    ))
  }))
}

# The share of each score that each subject variable explains.
explained_scores <- function(fit, x) {
  table <- Filter(is_variable, subject_data(as_edge_data(x))[-1])
  if (length(table) == 0) {
    fail("column", c(
      "{.arg x} has no subject variable to compare the scores with.",
      i = "Add them with {.code subject_data(x) <- table}."
    ))
  }
  scores <- predict(fit, x)
  coded <- unlist(Map(looks_like_codes, table, names(table)))
  table[coded] <- lapply(table[coded], id_text)
  do.call(rbind, lapply(table, function(values) {
    known <- !is.na(values) & !is.infinite(values)
    # Dates are numbers.
    if (is.double(values)) values <- as.double(values)
    frame <- list2DF(list(variable = values[known]))
    design <- design_matrix(frame, design_levels(frame))
    pmax(explained_share(design, scores[known, , drop = FALSE]), 0)
  }))
}

# Does a column vary, and is it more than a name for each subject?
# `values` (atomic vector).
is_variable <- function(values) {
  values <- values[!is.na(values)]
  distinct <- length(unique(values))
  number <- is.numeric(values) || is.double(values)
  distinct > 1 && length(values) > 2 &&
    (number || distinct <= length(values) / 2)
}

#' @rdname summary.edge_embedding
#' @export
print.summary.edge_embedding <- function(x, ...) {
  print(x$fit)
  cat("\nComponents:\n")
  print(x$components, digits = 3, row.names = FALSE)
  if (!is.null(x$systems)) {
    cat("\nLeading pairs of systems, by their mean loading:\n")
    print(x$systems, digits = 2, row.names = FALSE)
  }
  if (nrow(x$edges) > 0) {
    cat("\nStrongest edges:\n")
    print(x$edges, digits = 3, row.names = FALSE)
  }
  copies <- describe_copies(x$fit)
  if (!is.null(copies)) say("", "{copies}")
  if (!is.null(x$explained)) {
    cat("\nShare of each score that a subject variable explains:\n")
    print(round(x$explained, 2))
    if (is_guided(x$fit)) {
      say(paste(
        "The fit was guided by {guide_label(x$fit)}: on the training subjects,",
        "its shares are optimistic."
      ))
    }
  }
  invisible(x)
}
