#' Test every edge against an outcome
#'
#' Fits the linear model `edge ~ covariates + y` to each edge, and corrects for
#' the number of edges in three ways. The statistic is t for a trait or two
#' classes, and F for more classes. All tests are two-sided.
#'
#' @section Variances:
#' By default subjects may differ in their noise, as patients and controls or
#' sites often do. `statistic`, `p` and the interval then come from the sandwich
#' variance with the CR2 correction, and its own degrees of freedom (Pustejovsky
#' and Tipton 2018). For two classes that is Welch's t, and for pairs the paired
#' t. What is resampled is the score statistic with its sandwich. Where subjects
#' are permuted, that sandwich is moderated: shrunk by up to a half towards the
#' pattern of noise that all edges share, which gains power in small classes.
#'
#' `variance = "equal"` is the ordinary linear model, whose `p_fdr` comes from
#' `p`. It has more power in very small studies, but finds false edges when the
#' smaller class is the noisier one.
#'
#' @section Groups:
#' Littermates, relatives and the scans of one person are not independent. Give
#' them as `groups`; a person's scans (see [subject_data()]) are a group without
#' being asked. The print says which of these designs was found:
#' * `y` is constant within groups. Their mean networks are permuted.
#' * Over three quarters of the groups hold every level of `y`, as before and
#'   after a treatment. Each group's mean is taken out, so the effect is that
#'   within groups, and the sign of each group is flipped at random.
#' * Otherwise, groups of one size are permuted whole, and so are the subjects
#'   within each. Groups of more than about five have their signs flipped.
#'
#' Too few groups for the level 0.05 get a warning.
#'
#' @section Corrections:
#' * `p_fdr` controls the false discovery rate (Benjamini and Hochberg 1995). It
#'   rests on the resampled statistics of all edges together. With
#'   `permutations = 0` it rests on `p`, and so on the t or F distribution; a
#'   warning says when the edges are too skewed or too sparse for that.
#' * `p_fwe` controls the chance of any false finding. It is
#'   \eqn{(1 + b) / (1 + B)}, where \eqn{b} of the \eqn{B} permutations have a
#'   largest statistic, over all edges, of at least the edge's own.
#' * `p_component` does the same for the network-based statistic (Zalesky,
#'   Fornito and Bullmore 2010). Edges of one sign whose resampled statistic has
#'   a nominal p-value below `threshold` form connected components, whatever
#'   their direction, and the statistic is a component's number of edges. It
#'   speaks for the component as a whole, and for none of its edges.
#'
#' The outcome's residuals on the covariates are resampled, and regressed on the
#' covariates again (the Smith scheme of Winkler et al. 2014). The draws obey
#' [set.seed()] on any number of threads, and their number does not change the
#' memory used. With unequal variances the level is approximate, and is least
#' exact when a class of fewer than 20 is much the noisier.
#'
#' @section Steps:
#' The variables that [adjust_for()] or [harmonize()] removed join the
#' covariates, since otherwise the effects would shrink. An outcome that a step
#' kept or removed is refused: test the networks from before that step.
#'
#' @section What is not tested:
#' An edge gets `NA` and counts in no correction if it is constant, if the
#' covariates determine it, or, with a warning, if it is missing in any subject.
#' So all tests are of the same subjects.
#'
#' @param x Networks, or anything that [as_networks()] takes.
#' @param y A column name of [subject_data()], or one outcome a subject: classes
#'   or a trait, as in [fit_outcome()].
#' @param covariates Column names, or a vector, matrix or data frame with one
#'   row a subject, or `NULL`.
#' @param permutations Integer of at most a million. With 0, `p_fwe` and
#'   `p_component` are `NA`.
#' @param blocks A column name or one label a subject, or `NULL`. Subjects are
#'   permuted within their block only. Blocks do not enter the model, so name a
#'   site among the `covariates` too.
#' @param threshold Number: the `p` below which an edge joins a component.
#' @param groups A column name or one label a subject, or `NULL`: the litter,
#'   family or person. See Groups.
#' @param variance String; see Variances.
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
#'   Pustejovsky and Tipton (2018). \doi{10.1080/07350015.2016.1247004}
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
                       blocks = NULL, threshold = 0.001, groups = NULL,
                       variance = c("unequal", "equal")) {
  check_given()
  permutations <- check_count(permutations, min = 0, max = 1e6)
  threshold <- check_number(threshold, max = 1, open = TRUE)
  equal <- check_choice(variance) == "equal"
  x <- as_edge_data(x)
  groups <- tested_groups(x, groups, equal)
  y <- outcome_of(x, y)
  check_untouched(x, y, "y", "Test the networks from before that step, with its
                              variables as `covariates`.")
  if (is.factor(y)) y <- droplevels(y)
  covariates <- tested_covariates(x, covariates)
  design <- test_design(y, covariates, groups, equal)
  if (!is.null(blocks)) blocks <- subject_variable(x, blocks, "blocks")
  plan <- resampling_plan(design, y, covariates, blocks)
  plan$permutations <- permutations
  moments <- scan_weights(x)
  squares <- edge_squares(x, testable_edges(x, moments), moments, design)
  if (nrow(squares) == 0) {
    fail("constant", "The {.arg covariates} determine every edge.")
  }
  warn_few_units(design)
  warn_same_people(x, groups, moments)
  view <- scanned_view(x, squares$edge, moments)
  tests <- edge_statistics(view, squares, design, equal || permutations == 0)
  tests <- cbind(tests, permutation_tests(
    view, squares, tests$p, design, plan,
    subset_layout(layout_of(x), squares$edge), threshold
  ))
  rows <- match(seq_len(ncol(x)), squares$edge)
  new_edge_table(
    layout_of(x), lapply(tests, `[`, rows), "edge_tests",
    c(
      describe_model(
        y, attr(covariates, "variables"), design, sum(is.na(rows))
      ),
      describe_permutations(tests, design, plan, threshold)
    ),
    name = if (nlevels(y) > 2) "F" else "t", signed = nlevels(y) <= 2,
    positive = if (nlevels(y) == 2) levels(y)[2]
  )
}

#' Each subject's group, from 1; a person's scans share one
#' @noRd
tested_groups <- function(x, groups, equal) {
  if (!is.null(groups)) groups <- subject_variable(x, groups, "groups")
  groups <- joined_groups(people_of(x), groups) %||% people_of(x)
  if (equal && anyDuplicated(groups)) {
    fail("groups", c(
      "Repeated scans and {.arg groups} are not independent, as
       {.code variance = \"equal\"} assumes.",
      i = "Leave {.arg variance} at its default."
    ))
  }
  match(groups, unique(groups))
}

#' The columns of the covariates, and of the variables that steps removed
#' @noRd
tested_covariates <- function(x, covariates) {
  if (!is.null(covariates)) {
    covariates <- subject_frame(x, covariates, "covariates")
  }
  removed <- removed_frame(x, "steps")
  structure(
    cbind(
      if (length(covariates)) covariate_design(covariates),
      design_matrix(removed, design_levels(removed))
    ),
    variables = union(names(covariates), names(removed))
  )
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
      " (", if (design$equal) "equal" else "unequal", " variances, ",
      round(design$df, 1), " df)."
    ),
    if (design$kind != "independent") {
      paste0("The subjects form ", max(design$groups), " groups; ", c(
        between = "the effect is between them.",
        within = "the effect is within them.",
        mixed = "the outcome varies both within and between them."
      )[design$kind])
    },
    if (untested > 0) cli::pluralize("{untested} edge{?s} {?is/are} untested.")
  )
}
