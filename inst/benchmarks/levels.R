# The error rates and the power of test_edges() under real designs, and the bias
# of pooled predictions.
#
#   Rscript levels.R [runs]

source(system.file("benchmarks", "cohorts.R", package = "acerl"))

runs <- as.integer(c(commandArgs(trailingOnly = TRUE), 500)[1])
edges <- 190
noise <- function(n, draw = rnorm) matrix(draw(n * edges), n)
skewed <- function(count) rexp(count) - 1
classes <- function(...) factor(rep(seq_along(c(...)), c(...)))

# Subjects who share a part of each edge with their group.
# `groups` (integer from 1).
# `share` (number): that part's standard deviation.
# `draw` (function of a count).
related <- function(groups, share = 1, draw = rnorm) {
  share * noise(max(groups), draw)[groups, ] + noise(length(groups), draw)
}

# Each null gives the arguments of test_edges().
nulls <- list(
  "80 against 20" = function(y = classes(80, 20)) list(noise(100), y),
  "the 20 are 1.5 times as noisy" = function(y = classes(80, 20)) {
    list(noise(100) * c(1, 1.5, 1)[y], y)
  },
  "the 20 are half as noisy" = function(y = classes(80, 20)) {
    list(noise(100) * c(1, 0.5, 1)[y], y)
  },
  "a fifth of their edges are twice as noisy" = function(y = classes(80, 20)) {
    list(noise(100) * (1 + outer(y == 2, 1:edges <= edges / 5)), y)
  },
  "skewed edges" = function(y = classes(80, 20)) list(noise(100, skewed), y),
  "8 unequal sites" = function(y = classes(80, 80)) {
    site <- sample(8, length(y), TRUE, 1:8)
    site[y == 1] <- sample(8, sum(y == 1), TRUE, 8:1)
    x <- noise(8)[site, ] + noise(length(y)) * seq(0.7, 1.6, length = 8)[site]
    list(x, y, data.frame(site = factor(site)))
  },
  "14 litters" = function(y = classes(8, 6)) {
    litter <- rep(seq_along(y), sample(2:6, length(y), TRUE))
    list(related(litter, 0.5), y[litter], groups = litter)
  },
  "50 pairs of siblings" = function(y = NULL) {
    family <- rep(1:50, 2)
    trait <- rnorm(50)[family] + rnorm(100)
    if (!is.null(y)) trait <- cut(rank(trait), c(0, 60, 80, 100))
    list(related(family), trait, groups = family)
  },
  "siblings, skewed, a rare class" = function(y = classes(85, 15)) {
    family <- rep(1:50, 2)
    list(related(family, 1, skewed), sample(y), groups = family)
  },
  "20 people at each visit" = function(y = classes(1, 1)) {
    person <- rep(1:20, nlevels(y))
    visit <- rep(factor(levels(y)), each = 20)
    list(related(person) * c(1, 1.5, 1)[visit], visit, groups = person)
  }
)
three <- c(
  rep(list(classes(60, 20, 20)), 5),
  list(classes(80, 40, 40), classes(6, 4, 4)),
  list(classes(1, 1, 1), classes(70, 15, 15), classes(1, 1, 1))
)
hcp <- cohort("hcp68")
if (!is.null(hcp)) {
  nulls$`hcp68, 12 against 124` <- function(y = classes(124, 12)) {
    list(as.matrix(hcp), sample(y))
  }
  three <- c(three, list(classes(112, 12, 12)))
}

# The same design with two covariates, of which one follows the outcome.
# `call` (list of arguments).
with_covariates <- function(call) {
  y <- as.numeric(call[[2]])
  frame <- data.frame(
    motion = rexp(length(y)) + y / sd(y) / 2, age = rnorm(length(y))
  )
  call[[1]] <- call[[1]] + outer(frame$motion, rnorm(ncol(call[[1]]), sd = 0.2))
  given <- length(call) > 2 && is.data.frame(call[[3]])
  if (given) call[[3]] <- cbind(call[[3]], frame) else call$covariates <- frame
  call
}

# The percentage of runs with a finding, family-wise and by FDR.
# `draw`: function that gives the arguments.
findings <- function(draw) {
  set.seed(1)
  found <- replicate(runs, {
    call <- c(draw(), permutations = 199)
    tests <- suppressWarnings(do.call(test_edges, call))
    colSums(as.data.frame(tests)[c("p_fwe", "p_fdr")] <= 0.05, na.rm = TRUE) > 0
  })
  paste(sprintf("%.1f", 100 * rowMeans(found)), collapse = " / ")
}

report("Runs with a false finding, %: family-wise / by FDR", do.call(
  rbind, Map(function(null, y, name) {
    data.frame(
      null = name, plain = findings(null),
      covariates = findings(function() with_covariates(null())),
      three_classes = findings(function() null(y)),
      both = findings(function() with_covariates(null(y)))
    )
  }, nulls, three, names(nulls))
))

# The level and the coverage of a test of change, where nobody changes.
# `visits` (integer): of those who stay.
# `share` (number): of the 60 people, those who drop out. They lie one standard
#   deviation above the others.
dropouts <- function(visits, share) {
  set.seed(1)
  leaves <- 1:60 <= 60 * share
  found <- replicate(runs, {
    counts <- ifelse(leaves, sample(visits - 1, 60, TRUE), visits)
    person <- rep(1:60, counts)
    tests <- test_edges(related(person) + leaves[person], sequence(counts),
      groups = person, permutations = 199
    )
    c(
      family_wise = any(tests$p_fwe <= 0.05), fdr = any(tests$p_fdr <= 0.05),
      coverage = mean(tests$conf_low < 0 & tests$conf_high > 0)
    )
  })
  data.frame(visits, share, t(100 * rowMeans(found)))
}
report("Dropouts who differ at baseline, %", do.call(
  rbind, Map(dropouts, rep(c(2, 8), each = 3), c(0.25, 0.5, 0.75))
))

# The percentage of runs that find one true edge, family-wise.
# `y` (factor), `effect` (number).
power <- function(y, effect) {
  set.seed(1)
  found <- replicate(runs, {
    x <- noise(length(y))
    x[, 1] <- x[, 1] + effect * (y == 2)
    vapply(c(equal = "equal", unequal = "unequal"), function(variance) {
      test_edges(x, y, permutations = 199, variance = variance)$p_fwe[1] <= 0.05
    }, NA)
  })
  rates <- 100 * rowMeans(found)
  data.frame(sizes = toString(table(y)), t(rates), ratio = rates[2] / rates[1])
}
report("Power, %", rbind(
  power(classes(80, 20), 0.9), power(classes(15, 15), 1.5)
))

set.seed(1)
pooled <- replicate(runs / 5, {
  x <- noise(40)
  folds <- lapply(1:20, function(k) setdiff(1:40, c(k, k + 20)))
  trait <- assess_outcome(x, rnorm(40), list(), folds)
  label <- assess_outcome(x, sample(classes(20, 20)), list(), folds)
  plain <- function(found) subset(predict(found), method == "ridge")
  c(
    correlation = summary(trait)$correlation[2], auc = summary(label)$auc[2],
    plain_correlation = with(plain(trait), cor(predicted, observed)),
    plain_auc = with(plain(label), mean(outer(
      decision[observed == 2], decision[observed == 1], ">"
    )))
  )
})
report("Pooled measures of ridge on noise: 40 subjects in 20 folds", data.frame(
  measure = rownames(pooled), mean = rowMeans(pooled),
  se = apply(pooled, 1, sd) / sqrt(ncol(pooled))
))
