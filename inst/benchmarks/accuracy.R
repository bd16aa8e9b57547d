# Tuning and communities on simulated data, and prediction on the real studies
# in ACERL_DATA. The paper's tables are in inst/studies.
#
#   Rscript inst/benchmarks/accuracy.R

source(system.file("benchmarks", "common.R", package = "acerl"))
describe_machine()

# Ten runs of the default grids on one truth.
# `nodes`, `rank`, `edges` (integers).
recovery <- function(nodes, rank, edges) {
  runs <- replicate(10, {
    x <- simulate_networks(500, nodes, rank, 4, edges)$x
    time <- seconds(tuned <- suppressWarnings(tune_acerl(x)))
    c(time, tuned$rank == rank, abs(log2(tuned$sparsity / edges)) <= 1)
  })
  data.frame(
    nodes, rank, edges,
    right_rank = sum(runs[2, ]), edges_within_2 = sum(runs[3, ]),
    both = sum(runs[2, ] * runs[3, ]), longest_s = max(runs[1, ])
  )
}
set.seed(1)
report("Tuning at n = 500, noise 4; of 10 runs", rbind(
  recovery(45, 3, 50), recovery(64, 6, 30), recovery(45, 10, 50),
  recovery(55, 5, 100), recovery(45, 14, 200)
))

# A replication's Rand index varies by some 14 points, hence so many.
set.seed(1)
index <- replicate(500, {
  sim <- simulate_communities(250, 21, 10, 6)
  mapply(function(subjects, weighting) {
    x <- sim$x[seq_len(subjects), ]
    fit <- suppressWarnings(acerl(x, 10, weighting = weighting))
    100 * rand_index(find_communities(fit, 3), sim$membership)
  }, c(250, 250, 150, 150), c("none", "noise"))
})
report("Communities at 21 nodes, rank 10, noise 6", data.frame(
  subjects = c(250, 250, 150, 150), weighting = c("none", "noise"),
  rand_index = rowMeans(index), se = apply(index, 1, stats::sd) / sqrt(500)
))

# The paper's protocol on one outcome.
# `name`, `outcome` (strings): a study, and a column of its subjects.
# `rank` (integer), `transform` (string or `NULL`).
# `prepare` (function of the outcome).
prediction <- function(name, outcome, rank, transform = NULL, prepare = c) {
  study <- real_study(name)
  if (is.null(study)) {
    return(NULL)
  }
  methods <- list(
    all_edges = function(x) acerl(x, rank),
    edges_150 = function(x) acerl(x, rank, 150),
    weighted_all = function(x) acerl(x, rank, weighting = "noise"),
    weighted_150 = function(x) acerl(x, rank, 150, "noise"),
    sparse_pca_150 = function(x) sparse_pca(x, rank, 150)
  )
  set.seed(1)
  errors <- summary(suppressWarnings(assess_outcome(
    as_networks(study$networks, transform = transform),
    prepare(study$subjects[[outcome]]), methods
  )))
  means <- stats::setNames(errors$mean, c(names(methods), "constant", "ridge"))
  data.frame(name, outcome, rank, as.list(means))
}
report("Mean test error over 50 splits", rbind(
  prediction("mice332", "label", 4, "log1p"),
  prediction("mice332", "label", 4, "log1p", sample),
  prediction("tga86", "label", 4, "fisher_z"),
  prediction("hcp68", "sex", 10),
  prediction("hcp68", "PicVocab_Unadj", 10)
))
cat("The second row has permuted labels.\n")
