# Whether components replicate, find true sources, and are tested at their
# level.
#
#   Rscript components.R [halves] [locus] [sources] [nulls] [speed] [figure]
#
# "locus" needs CRAN's LOCUS. "figure" draws the README's components.png in the
# working directory.

source(system.file("benchmarks", "cohorts.R", package = "acerl"))
describe_machine()
parts <- commandArgs(trailingOnly = TRUE)
wanted <- function(part) length(parts) == 0 || part %in% parts

ours <- function(x, rank) rotate_components(acerl(x, rank, smoothing = "auto"))
# With all edges, sparse PCA is PCA.
pca <- function(x, rank) sparse_pca(x, rank, ncol(x))
methods <- list(
  pca = function(x, rank) coef(pca(x, rank)),
  pca_varimax = function(x, rank) {
    coef(rotate_components(pca(x, rank), "varimax"))
  },
  smoothed_rotated = function(x, rank) coef(ours(x, rank))
)
locus <- function(x, rank) {
  t(LOCUS::LOCUS(as.matrix(x), rank, nrow(node_data(x)), silent = TRUE)$S)
}

# The mean absolute correlation of the matched columns.
agreement <- function(a, b) {
  mean(acerl:::match_components(cor(a, b))$agreement)
}

# Of rpn122's two subjects with the same series, one is left out.
cohorts <- Filter(Negate(is.null), list(
  lifespan20 = cohort("lifespan20"), rpn122 = cohort("rpn122"),
  aomic268 = cohort("aomic268", transform = "fisher_z")
))
if (!is.null(cohorts$rpn122)) {
  cohorts$rpn122 <- subset(cohorts$rpn122, id != "essen-005")
}

# The same splits for every method.
between_halves <- function(x, method, splits) {
  set.seed(1)
  draws <- replicate(splits, sample(nrow(x), nrow(x) %/% 2), simplify = FALSE)
  time <- seconds(found <- vapply(draws, function(half) {
    agreement(method(x[half, ], 10), method(x[-half, ], 10))
  }, 0))
  data.frame(agreement = mean(found), seconds_a_fit = time / (2 * splits))
}
for (name in if (wanted("halves")) names(cohorts)) {
  found <- lapply(methods, between_halves, x = cohorts[[name]], splits = 20)
  report(name, cbind(method = names(found), do.call(rbind, found)))
}
has_locus <- requireNamespace("LOCUS", quietly = TRUE)
for (name in if (wanted("locus") && has_locus) names(cohorts)) {
  splits <- if (name == "lifespan20") 20 else 1
  found <- between_halves(cohorts[[name]], locus, splits)
  report(paste("LOCUS on", name), found)
}

# The three sources of LOCUS's example (Wang and Guo, arXiv 2008.08915).
sources <- array(0, c(50, 50, 3))
sources[5:20, 5:20, 1] <- 4
sources[23:37, 23:37, 1] <- sources[40:48, 40:48, 1] <- 3
sources[15:20, , 2] <- sources[, 15:20, 2] <- -3
sources[15:25, 36:45, 3] <- sources[36:45, 15:25, 3] <- 3
sources <- apply(sources, 3, `[`, upper.tri(diag(50)))
recovery <- function(noise) {
  set.seed(1)
  found <- replicate(50, {
    weights <- tcrossprod(matrix(rnorm(150), 50), sources)
    x <- as_networks(weights + rnorm(weights, sd = noise))
    vapply(methods, function(method) agreement(method(x, 3), sources), 0)
  })
  data.frame(noise, t(rowMeans(found)))
}
if (wanted("sources")) {
  report("Agreement with three true sources", rbind(recovery(3), recovery(6)))
}

# The percentage of runs with a family-wise finding, for random outcomes.
# `draw`: function of the subject table that gives one.
# `...`: arguments of `test_scores()`.
level <- function(null, x, draw, ...) {
  # This is all that test_scores() does, but it scores the networks only once.
  scores <- acerl:::with_columns(x, predict(ours(x, 10)))
  set.seed(1)
  arguments <- list(..., permutations = 199)
  found <- vapply(seq_len(400), function(run) {
    y <- draw(subject_data(x))
    tests <- do.call(test_edges, c(alist(scores, y), arguments))
    any(tests$p_fwe <= 0.05)
  }, NA)
  data.frame(null, percent = 100 * mean(found))
}
if (wanted("nulls")) {
  set.seed(1)
  noise <- replicate(10, {
    x <- as_networks(matrix(rnorm(100 * 1225), 100))
    max(component_stability(x, function(x) ours(x, 10), 10)$agreement)
  })
  report("Pure noise, 10 cohorts", data.frame(largest_agreement = max(noise)))
  heat <- cohort("heat122")
  if (length(cohorts) == 3 && !is.null(heat)) {
    coin <- function(table, chance = 0.5) runif(nrow(table)) < chance
    by_site <- function(table) coin(table, as.integer(factor(table$site)) / 4)
    by_person <- function(table) coin(table)[match(table$person, table$person)]
    by_scan <- function(table) sample(rep_len(letters[1:3], nrow(table)))
    rpn <- cohorts$rpn122
    report("False findings of test_scores()", suppressWarnings(rbind(
      level("aomic268", cohorts$aomic268, coin),
      level("aomic268, a rare class", cohorts$aomic268, \(t) coin(t, 0.1)),
      level("lifespan20, a trait", cohorts$lifespan20, \(t) rexp(nrow(t))),
      level("rpn122, site as covariate", rpn, by_site, "site"),
      level("rpn122, site removed", adjust_for(rpn, "site"), by_site),
      level("heat122, a class of people", heat, by_person),
      level("heat122, a class of scans", heat, by_scan)
    )))
  }
}

if (wanted("speed") && !is.null(cohorts$aomic268)) {
  method <- function(x) rotate_components(acerl(x, 10, smoothing = 10))
  set.seed(1)
  time <- seconds(print(component_stability(cohorts$aomic268, method)))
  report("component_stability() of aomic268", data.frame(seconds = time))
}

# Each method's first three components from 247 subjects, under their matches
# from the other 40.
if (wanted("figure") && !is.null(cohorts$aomic268)) {
  library(ggplot2)
  x <- cohorts$aomic268
  set.seed(1)
  few <- sample(nrow(x), 40)
  sorted <- order(node_data(x)$system)
  sizes <- c("40 subjects", "247 others")
  cells <- do.call(rbind, Map(function(method, name) {
    fits <- list(method(x[few, ], 8), method(x[-few, ], 8))
    matches <- compare_components(fits[[2]], fits[[1]])
    do.call(rbind, Map(function(k, size) {
      own <- if (size == 1) matches[k, ] else list(match = k, sign = 1)
      q <- edge_matrix(fits[[size]], component = own$match)[sorted, sorted]
      data.frame(
        title = sprintf("%s %d\nr = %.2f", name, k, matches$agreement[k]),
        size = factor(sizes[size], sizes), row = c(row(q)), column = c(col(q)),
        value = pmax(pmin(own$sign * c(q) / sqrt(mean(q^2)), 4), -4)
      )
    }, rep(1:3, 2), rep(1:2, each = 3)))
  }, list(pca, ours), c("PCA", "acerl")))
  cells$title <- factor(cells$title, unique(cells$title))
  colours <- hcl.colors(11, "Blue-Red 3")
  figure <- ggplot(cells, aes(column, -row, fill = value)) +
    geom_raster(show.legend = FALSE) +
    scale_fill_gradientn(colours = colours, limits = c(-4, 4)) +
    facet_grid(size ~ title, switch = "y") +
    coord_equal() +
    theme_void() +
    theme(strip.text.y.left = element_text(angle = 90))
  ggsave(
    "components.png", figure,
    width = 8, height = 3, dpi = 110, bg = "white"
  )
}
