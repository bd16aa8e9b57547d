#' Test every edge against an outcome
#'
#' Fits the linear model `edge ~ covariates + y` to each edge, and corrects for
#' multiple testing in three ways. The statistic is t for a numeric outcome or
#' two classes, and F for more classes. All tests are two-sided.
#'
#' @section Corrections:
#' * `p_fdr` controls the false discovery rate (Benjamini and Hochberg 1995). It
#'   adjusts p-values that compare each edge with the permuted statistics of all
#'   edges together. With `permutations = 0` it adjusts `p`, and so relies on
#'   the t or F distribution; a warning says when the edges are too skewed or
#'   too sparse for that.
#' * `p_fwe` controls the family-wise error rate: the chance of any false
#'   finding. It is \eqn{(1 + b) / (1 + B)}, where in \eqn{b} of the \eqn{B}
#'   permutations the largest statistic of all edges is at least this edge's
#'   observed one.
#' * `p_component` controls the family-wise error rate for connected sets of
#'   edges, by the network-based statistic (Zalesky, Fornito and Bullmore 2010).
#'   Edges pass if the statistic used in the permutations has a nominal p-value
#'   below `threshold`. Those that pass, have the same sign and are linked
#'   through shared nodes form a *cluster*, whatever their direction. Its
#'   number of edges is compared with the largest in each permutation. The
#'   p-value applies to the cluster as a whole, and not to any one of its
#'   edges.
#'
#' What is permuted is the outcome's residuals on the covariates, which are then
#' regressed on the covariates again (the Smith scheme of Winkler et al. 2014).
#' The permutations obey [set.seed()] on any number of threads, and more of them
#' need no more memory.
#'
#' @section Variances:
#' By default, some subjects may be noisier than others, as often happens
#' between patients and controls or between sites. `statistic`, `p` and the
#' interval then use a robust (sandwich) variance, with the small-sample
#' correction CR2 and its degrees of freedom (Pustejovsky and Tipton 2018).
#' Without covariates, the statistic is Welch's t for two classes, and the
#' paired t for pairs.
#'
#' The permutations use the score statistic, divided by its own robust standard
#' error. In a small class that standard error is itself noisy. So each edge's
#' variance is shrunk by up to a half towards the pattern of noise that all
#' edges share, which gains power. (Tests that flip signs, below, do not shrink
#' it.) The error rates are approximate, and are least exact when a class of
#' fewer than 20 subjects is much noisier than the others.
#'
#' A numeric outcome with a long tail rests on its few extreme subjects, whose
#' noise cannot be estimated. The tests then lose most of their power, with a
#' warning: test its logarithm or its ranks.
#'
#' `variance = "equal"` is the ordinary linear model, and its `p_fdr` adjusts
#' `p`. It has more power in very small studies, but finds false edges when the
#' smaller class is the noisier one.
#'
#' @section Groups:
#' Littermates, relatives and the scans of one person are not independent. Give
#' their labels as `groups`. A person's scans (see [subject_data()]) form a
#' group automatically. The printed result says which of three designs was
#' found:
#' * `y` is constant within each group, as when whole litters are treated. The
#'   groups' mean networks are permuted.
#' * `y` is a visit or a condition, as when people are scanned before and after
#'   a treatment. Each group's mean is subtracted, so the effect is estimated
#'   within groups, and those who drop out do not bias it. In place of a
#'   permutation, the sign of each group's contribution is flipped at random.
#'   This design is found if over three quarters of the groups hold every value
#'   of `y`, or if a group's members share a value less often than by chance.
#' * Anything else, such as a trait of siblings. Groups of equal size are
#'   exchanged whole, and subjects are permuted within each. If the groups hold
#'   more than about five subjects, their signs are flipped instead.
#'
#' `within` overrules the choice between the last two. A warning says if there
#' are too few groups for a test at the level 0.05.
#'
#' @section Steps:
#' Variables that [adjust_for()] or [harmonize()] removed are added to the
#' covariates, since otherwise the effects would be underestimated. An outcome
#' that such a step removed, or was told to `keep`, is refused: test the
#' networks as they were before that step.
#'
#' @section What is not tested:
#' An edge gets `NA` and counts in no correction if it is constant, if the
#' covariates determine it, or, with a warning, if it is missing in any subject.
#' So all tests are of the same subjects.
#'
#' @param x Networks, or anything that [as_networks()] takes.
#' @param y The outcome: a string that names a column of [subject_data()], or a
#'   vector with one class or number per subject, as in [fit_outcome()].
#' @param covariates `NULL`, a character vector of column names, or a vector,
#'   matrix or data frame with one row per subject.
#' @param permutations Integer of at most a million. With 0, `p_fwe` and
#'   `p_component` are `NA`.
#' @param blocks `NULL`, a column name, or a vector with one label per subject.
#'   Subjects are permuted within their block only. Blocks do not enter the
#'   model, so name a site among the `covariates` too. But where signs are
#'   flipped (see Groups), the blocks are taken as a covariate.
#' @param threshold Number: the nominal p-value below which an edge joins a
#'   cluster.
#' @param groups `NULL`, a column name, or a vector with one label per subject:
#'   the litter, family or person. See Groups.
#' @param variance String: `"unequal"` or `"equal"`; see Variances.
#' @param within Flag or `NULL`: estimate the effect within groups alone? By
#'   default the design decides; see Groups.
#' @return An [edge_table] of class `edge_tests`, with these columns:
#' * `estimate`, `conf_low`, `conf_high`: the second class minus the first, or
#'   the slope on a numeric outcome, with its 95% confidence interval, which is
#'   not corrected for multiple testing. They are on the scale of the
#'   transformed weights, and `NA` with more than two classes.
#' * `statistic`, its uncorrected `p`, and `p_fdr` and `p_fwe`.
#' * `component` and `p_component`: the edge's cluster, numbered from the
#'   largest, and its p-value. They have nothing to do with the components of a
#'   fit. Both are `NA` for an edge in no cluster, and for data without nodes.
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
#' @seealso [test_scores()] for the components of a fit.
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
                       variance = c("unequal", "equal"), within = NULL) {
  check_given()
  if (inherits(x, "edge_embedding")) {
    fail("argument", c(
      "{.arg x} must be networks, not a fit.",
      i = "To test a fit's components, use {.code test_scores(fit, x, y)}."
    ))
  }
  threshold <- check_number(threshold, max = 1, open = TRUE)
  x <- as_edge_data(x)
  y <- outcome_of(x, y)
  found <- test_columns(
    x, y, covariates, permutations, blocks, groups, check_choice(variance),
    within, threshold
  )
  classes <- levels(outcome_strata(y))
  new_edge_table(
    layout_of(x), found$columns, "edge_tests", found$notes,
    name = if (length(classes) > 2) "F" else "t", signed = length(classes) <= 2,
    positive = if (length(classes) == 2) classes[2]
  )
}

# The tests of each column of `x`, with the arguments of `test_edges()`.
# `networks`: those from which the columns were computed, if any.
# `unit` (string): what a column is.
# Returns a list of the table's `columns`, and the `notes` of its print.
test_columns <- function(x, y, covariates, permutations, blocks, groups,
                         variance, within, threshold = 0.001, networks = NULL,
                         unit = "edge") {
  permutations <- check_count(permutations, min = 0, max = 1e6)
  equal <- variance == "equal"
  groups <- tested_groups(x, groups, equal)
  check_untouched(x, y, "y", "Test the networks from before that step, with its
                              variables as `covariates`.")
  y <- outcome_strata(y) %||% y
  kind <- design_kind(y, groups, optional(within, check_flag))
  flips <- flips_signs(kind, groups)
  if (!is.null(blocks)) {
    blocks <- subject_variable(x, blocks, "blocks")
    check_blocks(blocks, y, groups, flips)
  }
  # A flip of signs knows no blocks, so then the model must allow for them.
  covariates <- tested_covariates(x, covariates, if (flips) blocks)
  design <- test_design(y, covariates, groups, kind, equal)
  plan <- resampling_plan(design, y, covariates, blocks)
  plan$permutations <- permutations
  moments <- scan_weights(x)
  squares <- edge_squares(x, testable_edges(x, moments), moments, design)
  if (nrow(squares) == 0) {
    fail("constant", "The {.arg covariates} determine every edge.")
  }
  warn_weak_design(design, y)
  if (is.null(networks)) {
    warn_same_people(x, groups, moments)
  } else {
    warn_same_people(networks, groups)
  }
  view <- scanned_view(x, squares$edge, moments)
  tests <- edge_statistics(view, squares, design, equal || permutations == 0)
  tests <- cbind(tests, permutation_tests(
    view, squares, tests$p, design, plan,
    subset_layout(layout_of(x), squares$edge), threshold
  ))
  rows <- match(seq_len(ncol(x)), squares$edge)
  untested <- sum(is.na(rows))
  list(columns = lapply(tests, `[`, rows), notes = c(
    describe_model(y, attr(covariates, "variables"), design),
    if (untested > 0) {
      cli::pluralize("{untested} ", unit, "{?s} {?is/are} untested.")
    },
    describe_permutations(tests, design, plan, threshold, unit)
  ))
}

# Each subject's group, from 1; a person's scans share one.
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

# The columns of the covariates, of the variables that steps removed, and of any
# `blocks`.
tested_covariates <- function(x, covariates, blocks) {
  if (!is.null(covariates)) {
    covariates <- subject_frame(x, covariates, "covariates")
  }
  removed <- removed_frame(x, "steps")
  structure(
    cbind(
      if (length(covariates)) covariate_design(covariates),
      design_matrix(removed, design_levels(removed)),
      if (!is.null(blocks)) outcome_matrix(factor(blocks))
    ),
    variables = unique(c(
      names(covariates), names(removed), if (!is.null(blocks)) "blocks"
    ))
  )
}

# The positions of the edges that vary and have no gap.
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

# The lines of the print that say what was tested.
# `covariates` (character): their names.
describe_model <- function(y, covariates, design) {
  effect <- outcome_kind(y)$tests(y)
  idle <- sum(is_constant_within(y, design$groups))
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
    if (design$kind == "mixed") {
      "For the effect within them alone, such as a change, set `within = TRUE`."
    },
    if (design$kind == "within" && idle > 0) {
      cli::pluralize("In {idle} of them the outcome does not vary.")
    }
  )
}
