#' Test every edge against an outcome
#'
#' Fits the linear model `edge ~ covariates + y` to each edge, and corrects for
#' the number of edges in three ways. The statistic is t for a trait or two
#' classes, and F for more classes. All tests are two-sided.
#'
#' @section Corrections:
#' * `p_fdr` controls the false discovery rate (Benjamini and Hochberg 1995).
#'   Like `p`, it relies on the t or F distribution, which is a poor guide for
#'   an edge that is zero in nearly all subjects.
#' * `p_fwe` controls the chance of any false finding. It is
#'   \eqn{(1 + b) / (1 + B)}, where \eqn{b} of the \eqn{B} permutations have a
#'   largest statistic, over all edges, of at least the edge's own.
#' * `p_component` does the same for the network-based statistic (Zalesky,
#'   Fornito and Bullmore 2010). Edges with `p` below `threshold` and the same
#'   sign form connected components, whatever their direction, and the statistic
#'   is a component's number of edges. It speaks for the component as a whole,
#'   and for none of its edges.
#'
#' The outcome's residuals on the covariates are permuted, and regressed on the
#' covariates again (the Smith scheme of Winkler et al. 2014). The permutations
#' obey [set.seed()] on any number of threads, and their number does not change
#' the memory used.
#'
#' @section What is not tested:
#' An edge gets `NA` and counts in no correction if it is constant, if the
#' covariates determine it, or, with a warning, if it is missing in any subject.
#' So all tests are of the same subjects.
#'
#' Repeated scans of one person are not exchangeable, and are refused. So is an
#' outcome that [harmonize()] kept or that a step removed: test the networks
#' from before that step, with its variables as `covariates`.
#'
#' @param x Networks, or anything that [as_networks()] takes.
#' @param y A column name of [subject_data()], or one outcome a subject: classes
#'   or a trait, as in [fit_outcome()].
#' @param covariates Column names, or a vector, matrix or data frame with one
#'   row a subject, or `NULL`.
#' @param permutations Integer. With 0, `p_fwe` and `p_component` are `NA`.
#' @param blocks A column name or one label a subject, or `NULL`. Subjects are
#'   permuted within their block only. Blocks do not enter the model, so name a
#'   site among the `covariates` too.
#' @param threshold Number: the `p` below which an edge joins a component.
#' @return An [edge_table] of class `edge_tests`, with these columns:
#' * `estimate`, `conf_low`, `conf_high`: the second class minus the first, or
#'   the slope on the trait, and its uncorrected 95% interval. They are on the
#'   scale of the transformed weights, and `NA` beyond two classes.
#' * `statistic`, `p`, `p_fdr` and `p_fwe`.
#' * `component` and `p_component`: the largest component is 1. They are `NA`
#'   for an edge in none, and for a bare matrix.
#' @references Benjamini and Hochberg (1995).
#'   \doi{10.1111/j.2517-6161.1995.tb02031.x}
#'
#'   Winkler, Ridgway, Webster, Smith and Nichols (2014).
#'   \doi{10.1016/j.neuroimage.2014.01.060}
#'
#'   Zalesky, Fornito and Bullmore (2010).
#'   \doi{10.1016/j.neuroimage.2010.06.041}
#' @family edges
#' @examples
#' set.seed(1)
#' sim <- simulate_networks(100, nodes = 20, rank = 3, noise = 2)
#' tests <- test_edges(sim$x, sim$y, permutations = 1000)
#' tests
#' head(hub_nodes(tests))
#' @export
test_edges <- function(x, y, covariates = NULL, permutations = 5000,
                       blocks = NULL, threshold = 0.001) {
  check_given()
  permutations <- check_count(permutations, min = 0)
  threshold <- check_number(threshold, max = 1, open = TRUE)
  x <- as_edge_data(x)
  refuse_repeated_scans(x)
  y <- outcome_of(x, y)
  check_untouched(x, y, "y", "Test the networks from before that step, with its
                              variables as `covariates`.")
  if (is.factor(y)) y <- occurring_classes(y)
  if (!is.null(covariates)) {
    covariates <- subject_frame(x, covariates, "covariates")
  }
  design <- test_design(y, if (length(covariates)) covariate_design(covariates))
  design$blocks <- permutation_blocks(x, y, blocks)
  design$permutations <- permutations
  moments <- scan_weights(x)
  squares <- edge_squares(x, testable_edges(x, moments), moments, design)
  if (nrow(squares) == 0) {
    fail("constant", "The {.arg covariates} determine every edge.")
  }
  tests <- edge_statistics(squares, design)
  layout <- subset_layout(layout_of(x), squares$edge)
  tests <- cbind(tests, permutation_tests(
    scanned_view(x, squares$edge, moments), squares$before, design, layout,
    edge_components(layout, tests, threshold), threshold
  ))
  rows <- match(seq_len(ncol(x)), squares$edge)
  new_edge_table(
    layout_of(x), lapply(tests, `[`, rows), "edge_tests",
    c(
      describe_model(y, names(covariates), design, sum(is.na(rows))),
      describe_permutations(tests, design, threshold)
    ),
    name = if (nlevels(y) > 2) "F" else "t", signed = nlevels(y) <= 2
  )
}

refuse_repeated_scans <- function(x) {
  again <- which(duplicated(people_of(x)))
  if (length(again) > 0) {
    fail("groups", c(
      "{length(again)} scan{?s} {?is/are} of a person who has another:
       {listing(subject_labels(x, again))}. Repeated scans are not exchangeable,
       so the p-values would be too small.",
      i = "Keep one scan a person, with {.fn subset} or {.code [}."
    ))
  }
}

#' The classes that occur, with a warning for one that has a single subject
#' @param y Factor.
#' @noRd
occurring_classes <- function(y) {
  y <- droplevels(y)
  lone <- levels(y)[tabulate(y) == 1]
  if (length(lone) > 0) {
    caution("outcome", c(
      "Class {listing(lone)} of {.arg y} has one subject, so any edge on which
       that subject is an outlier gets a small {.field p} and {.field p_fdr}.",
      i = "Rely on {.field p_fwe}, or leave that subject out."
    ))
  }
  y
}

#' Each subject's block, as an integer
#' @noRd
permutation_blocks <- function(x, y, blocks) {
  if (is.null(blocks)) {
    return(rep(1L, nrow(x)))
  }
  blocks <- subject_variable(x, blocks, "blocks")
  if (all(y == y[match(blocks, blocks)])) {
    fail("groups", c(
      "{.arg y} does not vary within any of the {.arg blocks}, so no permutation
       would change it.",
      i = "Use larger blocks, or none."
    ))
  }
  match(blocks, unique(blocks))
}

#' The positions of the edges that vary and have no gap
#' @noRd
testable_edges <- function(x, moments) {
  gapped <- which(moments$missing > 0)
  edges <- setdiff(which(edges_that_vary(moments)), gapped)
  remedy <- c(i = "{.fn na.omit} of the networks removes what is incomplete.")
  if (length(edges) == 0 && length(gapped) > 0) {
    fail("missing", c("Every edge that varies has a missing value.", remedy))
  }
  if (length(edges) == 0) {
    fail("constant", "No edge varies between subjects: all are constant.")
  }
  if (length(gapped) > 0) {
    caution("missing", c(
      "{length(gapped)} edge{?s} {?has/have} missing values, and {?is/are} not
       tested: {listing(edge_names(layout_of(x), gapped) %||% gapped)}.",
      remedy
    ))
  }
  edges
}

#' The lines of the print that say what was tested
#' @param covariates Character: their names.
#' @param untested Integer: a count of edges.
#' @noRd
describe_model <- function(y, covariates, design, untested) {
  effect <- if (nlevels(y) > 2) {
    paste("F tests among", listing(levels(y)))
  } else if (is.factor(y)) {
    paste("t tests of", listing(levels(y)[2]), "minus", listing(levels(y)[1]))
  } else {
    "t tests of the slope on a trait"
  }
  c(
    paste0(
      effect, " in ", length(y), " subjects",
      if (length(covariates) > 0) paste(", given", listing(covariates)),
      " (", design$df, " residual df)."
    ),
    if (untested > 0) cli::pluralize("{untested} edge{?s} {?is/are} untested.")
  )
}
