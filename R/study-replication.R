# One replication of the paper's simulations.

study_fitters <- list(
  acerl = function(...) acerl(...),
  weighted = function(...) acerl(..., weighting = "noise"),
  algorithm_1 = function(...) {
    acerl(..., control = acerl_control("sampled", "unsquared"))
  },
  fixed = function(...) acerl(..., control = acerl_control(masking = "fixed")),
  sparse_pca = function(...) sparse_pca(...),
  auto = function(x, rank, ...) acerl(x, rank, "auto")
)
oracle_methods <- c("true_embedding", "bayes")
study_methods <- c(names(study_fitters), oracle_methods)

# Evaluate code under the seed of one replication and purpose.
# `...`: atomic values that tell the uses within a cell apart.
with_cell_seed <- function(cell, ..., code) {
  key <- paste(
    c(unlist(cell[c("seed", "design", cell_columns)]), ...),
    collapse = " "
  )
  seed <- Reduce(
    function(sum, code) (sum * 48271 + code) %% 2147483647, utf8ToInt(key)
  )
  withr::with_seed(seed, code, "Mersenne-Twister", "Inversion", "Rejection")
}

# `job`: list of the `replication` and its `methods`.
# Returns a data frame with one row a method and task.
run_replication <- function(job, cell) {
  communities <- cell$design == "communities"
  simulate <- if (communities) simulate_communities else simulate_networks
  sim <- with_cell_seed(cell, job$replication,
    code = simulate(cell$n, cell$nodes, cell$rank, cell$noise)
  )
  parts <- divide(sim$x, sim$y, seq_len(ceiling(0.6 * cell$n - 1e-9)))
  measure <- if (communities) measure_communities else measure_edges
  values <- lapply(job$methods, function(method) {
    with_cell_seed(
      cell, job$replication, method,
      code = measure(method, sim, parts)
    )
  })
  data.frame(
    task = unlist(lapply(values, names)), cell[cell_columns],
    method = rep(job$methods, lengths(values)), replication = job$replication,
    value = 100 * unlist(values, use.names = FALSE)
  )
}

# `sim` (list from a simulation).
# `parts`: list from `divide()`.
measure_communities <- function(method, sim, parts) {
  fit <- study_fitters[[method]](parts$train$x, ncol(sim$loadings))
  found <- rep(NA, length(sim$membership))
  if (length(kept_edges(fit)) > 1) {
    found <- suppressMessages(find_communities(fit, 3))$membership
  }
  c(communities = rand_index(unname(found), unname(sim$membership)))
}

measure_edges <- function(method, sim, parts) {
  if (method %in% oracle_methods) {
    return(c(classification = oracle_accuracy(method, sim, parts)))
  }
  fit <- study_fitters[[method]](parts$train$x, ncol(sim$loadings), 150)
  error <- held_out_error(fit, parts$train, parts$test, paper_learning())
  found <- strongest_edges(fit, length(sim$support))
  c(
    classification = 1 - error,
    selection = sum(found %in% sim$support) / length(sim$support),
    error = embedding_error(fit, sim)
  )
}

# The accuracy that knowing the loadings and the noise allows.
oracle_accuracy <- function(method, sim, parts) {
  q <- sim$loadings[sim$support, , drop = FALSE]
  weighted <- q / pmax(sim$noise_sd[sim$support]^2, 1e-12)
  # The covariance of the scores, given the edges.
  posterior <- solve(diag(ncol(q)) + crossprod(q, weighted))
  if (method == "bayes") {
    contrast <- c(1, -1, numeric(ncol(q)))[seq_len(ncol(q))]
    unknown <- sum(contrast * posterior %*% contrast) / sum(contrast^2)
    return(1 - acos(sqrt(1 - unknown)) / pi)
  }
  scores <- lapply(parts, function(part) {
    edge_weights(part$x, edges = sim$support) %*% weighted %*% posterior
  })
  model <- train_learner(scores$train, parts$train$y, paper_learning())
  predictions <- held_predictions(model, scores$test)
  1 - prediction_loss(predictions, parts$test$y, "error")
}

paper_learning <- function() without_chances(learner_options("svm"))

study_tasks <- c("classification", "selection", "communities", "error")

cell_columns <- c("n", "nodes", "edges", "rank", "noise")
