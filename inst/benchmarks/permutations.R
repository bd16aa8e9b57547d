# The speed and memory of test_edges(), against the BLAS and against NBR.

source(system.file("benchmarks", "common.R", package = "acerl"))
describe_machine()

set.seed(1)
sim <- simulate_networks(786, 116, 10, 4)
weights <- as.matrix(sim$x)
outcomes <- matrix(rnorm(786 * 1000), 786)
covariates <- data.frame(site = gl(17, 1, 786), motion = rexp(786))
classes <- gl(3, 262)
times <- median_seconds(list(
  "crossprod() with 1,000 columns" = function() crossprod(weights, outcomes),
  "two classes" = function() test_edges(sim$x, sim$y, NULL, 1000),
  "two classes, 17 sites and motion, in blocks" = function() {
    test_edges(sim$x, sim$y, covariates, 1000, covariates$site)
  },
  "three classes" = function() test_edges(sim$x, classes, NULL, 1000)
))
report(
  "A whole call with 1,000 permutations, at 786 subjects x 6,670 edges",
  data.frame(job = names(times), seconds = times, ratio = times / times[1])
)

unequal <- function(y, count) {
  times <- median_seconds(list(
    function() test_edges(sim$x, y, NULL, count),
    function() test_edges(sim$x, y, NULL, count, variance = "equal")
  ), 1)
  data.frame(classes = nlevels(y), count, ratio = times[1] / times[2])
}
report("The default over equal variances", rbind(
  unequal(sim$y, 1000), unequal(sim$y, 5000), unequal(classes, 5000)
))

counts <- c(1000, 20000)
bytes <- vapply(counts, in_new_process, 0, work = function(permutations) {
  sim <- simulate_networks(786, 116, 10, 4)
  test_edges(sim$x[1:20, ], sim$y[1:20], permutations = 1)
  peak_bytes(test_edges(sim$x, sim$y, permutations = permutations))
})
report(
  "Memory beyond the data, which take 42 MB",
  data.frame(permutations = counts, MB = bytes / 1e6)
)

if (requireNamespace("NBR", quietly = TRUE)) {
  # The example of nbr_lm(): ~ Group + Sex * Age, for edges with |t| above 4.
  people <- NBR::frontal2D[1:3]
  edges <- NBR::frontal2D[-(1:3)]
  model <- "~ Group + Sex * Age"
  terms <- model.matrix(as.formula(model), people)[, -1]
  rownames(terms) <- NULL
  x <- as_networks(unname(as.matrix(edges)))
  theirs <- function(permutations, cut = 4) {
    NBR::nbr_lm(edges, 28, people, model,
      nperm = permutations, thrP = NULL, thrT = cut, verbose = FALSE
    )
  }
  # NBR tests every term in one call, and test_edges() one term in each.
  ours <- function(permutations, cut = 4) {
    threshold <- 2 * pt(-cut, nrow(terms) - ncol(terms) - 1)
    lapply(seq_len(ncol(terms)), function(k) {
      test_edges(
        x, terms[, k], terms[, -k], permutations, NULL, threshold,
        variance = "equal"
      )
    })
  }
  counts <- c(NBR = 5, acerl = 5000)
  times <- median_seconds(list(
    function() theirs(counts[["NBR"]]), function() ours(counts[["acerl"]])
  ))
  # The observed data cost as much as one permutation.
  each <- times / (counts + 1)
  report(
    "NBR's example: 48 subjects x 378 edges, all four terms",
    data.frame(
      package = names(counts), ms = 1000 * each, ratio = each / each[2]
    )
  )
  # A lower cut gives components that are worth comparing.
  found <- lapply(ours(0, 2.5), function(tests) which(!is.na(tests$component)))
  listed <- lapply(theirs(1, 2.5)$components, function(rows) rows[, "2Dcol"])
  report("Edges with |t| above 2.5", data.frame(
    term = colnames(terms), edges = lengths(found),
    same = mapply(setequal, found, listed)
  ))
}
