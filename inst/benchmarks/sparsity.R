# Learned sparsity: its accuracy, its false discoveries, its held-out likelihood
# and its speed. If flashier is installed, it is measured beside it.

source(system.file("benchmarks", "cohorts.R", package = "acerl"))

replications <- 50

hardest <- run_study(c("selection", "error", "classification"),
  n = 250, nodes = 64, rank = 10, noise = 6, replications = replications,
  methods = c("acerl", "weighted", "auto", "true_embedding")
)
print(hardest)

# The training subjects of the paper's hardest cell, with other noise.
# `noise` (function of a count): values of mean 0 and variance 1.
# `active`, `rank` (integers): true edges and components.
# `unequal` (number): the standard deviation of the log of subjects' noise.
# `visits` (flag): do 60 people have 1 to 4 scans, which share 30% of their
#   noise?
# `adjusted` (flag): are six sites and three covariates removed?
draw <- function(noise = rnorm, active = 50, rank = 10, unequal = 0,
                 visits = FALSE, adjusted = FALSE) {
  sim <- simulate_networks(150, 64, rank, 0, active = max(active, 1))
  errors <- matrix(noise(150 * 2016), 150)
  person <- if (visits) rep(1:60, rep(1:4, 15)) else 1:150
  if (visits) {
    shared <- matrix(noise(60 * 2016), 60)[person, ]
    errors <- sqrt(0.7) * errors + sqrt(0.3) * shared
  }
  x <- as_networks((active > 0) * as.matrix(sim$x) +
    errors * outer(exp(rnorm(150, 0, unequal)), 6 * 1:2016 / 2016))
  subject_data(x, by = "position") <- data.frame(person)
  if (adjusted) {
    x <- adjust_for(x, data.frame(
      site = sample(letters[1:6])[person %% 6 + 1], age = rnorm(150)[person],
      sex = rbinom(150, 1, 0.5)[person], motion = rexp(150)
    ))
  }
  list(x = x, support = head(sim$support, active), loadings = sim$loadings)
}

# `name` (string).
# `fitted` (integer): the rank of the fit.
# `...`: arguments of `draw()`.
discoveries <- function(name, fitted = 10, ...) {
  set.seed(1)
  design <- list(...)
  runs <- replicate(replications, {
    sim <- do.call(draw, design)
    fit <- suppressWarnings(acerl(sim$x, fitted, "auto"))
    listed <- suppressWarnings(select_edges(fit, fdr = 0.05))
    true <- listed$edge %in% sim$support
    c(
      sum(!true) / max(length(true), 1), sum(true), length(true) > 0,
      !fit$independent
    )
  })
  data.frame(
    design = name, false_percent = 100 * mean(runs[1, ]),
    true_edges = mean(runs[2, ]), runs_with_an_edge = sum(runs[3, ]),
    runs_warned = sum(runs[4, ])
  )
}
heavy <- function(count) rt(count, 3) / sqrt(3)
report("Edges at a false discovery rate of 0.05", rbind(
  discoveries("normal"), discoveries("t3", noise = heavy),
  discoveries("skewed", noise = function(count) rexp(count) - 1),
  discoveries("unequal subjects", unequal = 0.14),
  discoveries("removed covariates", adjusted = TRUE),
  discoveries("unequal numbers of visits", visits = TRUE),
  discoveries("all four",
    noise = heavy, unequal = 0.14, adjusted = TRUE, visits = TRUE
  ),
  discoveries("twice the rank", 20), discoveries("600 edges", active = 600),
  discoveries("12 edges, rank 3", 3, active = 12, rank = 3),
  discoveries("pure noise", active = 0),
  discoveries("pure t3 noise, rank 1", 1, noise = heavy, active = 0)
))

# The gain in log-likelihood for each held-out subject, over fits of all edges.
# `name` (string), `tangent` (flag).
likelihood_gain <- function(name, tangent) {
  x <- cohort(name, transform = "fisher_z")
  if (is.null(x)) {
    return(NULL)
  }
  set.seed(1)
  gains <- replicate(replications, {
    train <- sample(nrow(x), round(0.8 * nrow(x)))
    seen <- if (tangent) to_tangent(x[train, ]) else x[train, ]
    fits <- list(
      acerl(seen, 10, "auto"), acerl(seen, 10), acerl(seen, 10, NULL, "noise")
    )
    held_out <- vapply(fits, logLik, 0, x[-train, ])
    (held_out[1] - held_out[-1]) / (nrow(x) - length(train))
  })
  data.frame(
    cohort = name, tangent, over_plain = mean(gains[1, ]),
    over_weighted = mean(gains[2, ]), splits_won = sum(colSums(gains > 0) == 2)
  )
}
report("Held-out log-likelihood at rank 10", suppressWarnings(do.call(
  rbind, Map(likelihood_gain, rep(c("lifespan20", "rpn122"), 2), 1:4 > 2)
)))

mice <- cohort("mice332", transform = "log1p")
if (!is.null(mice)) {
  auto <- list(auto = function(x) acerl(x, 5, "auto"))
  report("The mice's genotype", result_row(
    assess(mice, "label", auto, references = FALSE), "error"
  ))
}

if (requireNamespace("flashier", quietly = TRUE)) {
  fitters <- list(
    auto = function(x) coef(acerl(x, 10, "auto")),
    flashier = function(x) {
      fit <- flashier::flash(
        scale(x, scale = FALSE),
        ebnm_fn = c(ebnm::ebnm_normal, ebnm::ebnm_point_normal), var_type = 2,
        greedy_Kmax = 10, backfit = TRUE, verbose = 0
      )
      # On the scale of scores with a second moment of 1.
      t(t(fit$F_pm) * sqrt(colMeans(fit$L_pm^2 + fit$L_psd^2)))
    }
  )
  set.seed(1)
  # flashier sets the seed, so all data are drawn before it runs.
  sims <- replicate(replications, draw(), simplify = FALSE)
  runs <- sapply(sims, simplify = "array", function(sim) {
    vapply(fitters, function(fitter) {
      time <- seconds(q <- fitter(as.matrix(sim$x)))
      found <- order(-rowSums(q^2))[1:50] %in% sim$support
      c(selection = 100 * mean(found), error = embedding_error(q, sim), time)
    }, c(selection = 0, error = 0, seconds = 0))
  })
  means <- t(apply(runs, 1:2, mean))
  errors <- t(apply(runs, 1:2, sd)) / sqrt(replications)
  report(
    "Beside flashier", data.frame(method = rownames(means), means, se = errors)
  )
}

set.seed(1)
paper <- as.matrix(simulate_networks(786, 116, 10, 4)$x)
times <- median_seconds(rounds = 5, list(
  auto = function() acerl(paper, 10, "auto"),
  irlba = function() irlba::irlba(paper, nv = 10, center = colMeans(paper))
))
report("786 x 6,670", data.frame(t(times), ratio = times[1] / times[2]))

cohorts <- c("lifespan20", "rpn122", "aomic268", "tga86", "hcp68", "mice332")
report("Real cohorts", do.call(rbind, lapply(cohorts, function(name) {
  x <- cohort(name)
  if (!is.null(x)) {
    times <- suppressWarnings(median_seconds(rounds = 5, list(
      auto = function() acerl(x, 10, "auto"),
      weighted = function() acerl(x, 10, weighting = "noise")
    )))
    data.frame(
      cohort = name, t(times), ratio = times[1] / times[2],
      dependence = acerl(x, 10, "auto")$dependence
    )
  }
})))
