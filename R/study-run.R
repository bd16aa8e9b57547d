#' Rerun the paper's simulation tables
#'
#' The task `"classification"` is the paper's Table 1, `"selection"` Table 2 and
#' `"communities"` Table 3. `"error"`, which the paper lacks, is the
#' [embedding_error()] of the fits of Tables 1 and 2. A *cell* is one
#' combination of `n`, `nodes`, `rank` and `noise`. The defaults give a whole
#' table of 72 cells, which takes many minutes. `stored_study()` returns results
#' that come with the package, with the paper's figures beside them, and
#' `vignette("simulations")` discusses them.
#'
#' @section Design:
#' The first 60% of the subjects are used for training. Tables 1 and 2 share
#' their fits, which keep 150 edges of data from [simulate_networks()]. Table 1
#' is the accuracy of [fit_outcome()] on the other subjects. Table 2 is the
#' share of the 50 true edges that are among the 50 with the largest norms.
#' Table 3 keeps all edges of data from [simulate_communities()], and is the
#' [rand_index()] of [find_communities()] against the truth. All are in percent.
#'
#' @section Methods:
#' * `"acerl"` and `"sparse_pca"`: those functions, with their defaults.
#' * `"weighted"`: [acerl()] with `weighting = "noise"`.
#' * `"auto"`: with `sparsity = "auto"`, so it is not told how many edges to
#'   keep. A node that it leaves without a kept edge counts as a community of
#'   its own.
#' * `"fixed"`: with `masking = "fixed"` in [acerl_control()], which is ordinary
#'   contrastive learning.
#' * `"algorithm_1"`: with `solver = "sampled"` and `masking = "unsquared"`, as
#'   the paper describes its algorithm. The step size is scaled, and the start
#'   is the spectral one, since the Fantope start would take most of the time.
#' * For classification only, `"true_embedding"`: the same classifier, on scores
#'   from the true loadings and noise variances; and `"bayes"`: the accuracy
#'   that no classifier can exceed.
#'
#' @section Seeds and workers:
#' Each replication has a seed of its own, made from `seed` and its cell. So a
#' result does not depend on the workers of [future::plan()], or on which other
#' cells are run. Your own random seed is left alone.
#'
#' @param task Character: one or more tasks.
#' @param ... Must be empty.
#' @param n,nodes,rank,noise Numeric vectors: the arguments of
#'   [simulate_networks()], of which every combination is run. `nodes` defaults
#'   to 45, 55 and 64, or for communities to 15, 18 and 21.
#' @param replications Integer: the number of simulated data sets in each cell.
#' @param methods Character (see Methods), or `NULL` for all.
#' @param seed Integer, from which the replications' seeds are made.
#' @param folder String or `NULL`: where each finished cell is saved. A later
#'   call with the same folder computes only what is missing.
#' @param x A result of `run_study()` or `stored_study()`.
#' @return A data frame of class `acerl_study`, with one row for each `task`,
#'   cell and `method`: the `mean` and `sd` over the `replications`. That of
#'   `run_study()` has each replication in its attribute `"values"`. `plot()`
#'   gives a ggplot of the means, averaged over ranks and numbers of nodes.
#' @references Dong, Zhou, Nakada, Li and Zhang (2025). Contrastive Network
#'   Representation Learning. \doi{10.48550/arXiv.2509.11316}. The methods
#'   `"paper_acerl"` and `"paper_sparse_pca"` of `stored_study()` are from its
#'   Tables 1 to 3.
#' @family studies
#' @order 1
#' @examples
#' run_study("selection",
#'   n = 250, nodes = 45, rank = 10, noise = 6, replications = 2
#' )
#' plot(stored_study("selection"))
#' @export
run_study <- function(task = c(
                        "classification", "selection", "communities", "error"
                      ),
                      ..., n = c(250, 500, 750), nodes = NULL, rank = c(10, 20),
                      noise = c(0, 2, 4, 6), replications = 50, methods = NULL,
                      seed = 1, folder = NULL) {
  check_no_dots(...)
  task <- check_choices(
    if (missing(task)) task[1] else task, study_tasks, "task"
  )
  methods <- check_choices(methods %||% study_methods, study_methods, "methods")
  if (!"classification" %in% task) methods <- setdiff(methods, oracle_methods)
  if (length(methods) == 0) {
    fail("argument", "These {.arg methods} apply to classification alone.")
  }
  replications <- check_count(replications, max = 1e6)
  cells <- study_cells(task, n, nodes, rank, noise, check_count(seed, min = 0))
  prepare_folder(optional(folder, check_string))
  values <- with_ticks(length(cells) * replications, function(tick) {
    withr::with_preserve_seed(do.call(rbind, lapply(
      cells, run_cell, replications, methods, folder, tick
    )))
  })
  values <- values[values$task %in% task, ]
  summarise_study(values[order(match(values$task, task)), ])
}

# Returns a list of cells, each a list.
study_cells <- function(task, n, nodes, rank, noise, seed) {
  if (!is.numeric(noise) || length(noise) == 0) {
    refuse(noise, "noise", "a vector of numbers")
  }
  designs <- unique(ifelse(task == "communities", "communities", "edges"))
  grid <- do.call(rbind, lapply(designs, function(design) {
    usual <- if (design == "edges") c(45, 55, 64) else c(15, 18, 21)
    expand.grid(
      noise = unique(vapply(noise, check_number, 0, arg = "noise")),
      rank = check_grid(rank, "rank"),
      nodes = check_grid(nodes %||% usual, "nodes"), n = check_grid(n, "n"),
      design = design, seed = seed, stringsAsFactors = FALSE
    )
  }))
  grid$edges <- as.integer(choose(grid$nodes, 2))
  lapply(seq_len(nrow(grid)), function(i) as.list(grid[i, ]))
}

prepare_folder <- function(folder) {
  if (is.null(folder)) {
    return(invisible())
  }
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  if (!dir.exists(folder) || file.access(folder, 2) != 0) {
    fail("file", "{.arg folder} {listing(folder)} cannot be written to.")
  }
}

# One cell's values: those saved, and the rest computed and saved.
run_cell <- function(cell, replications, methods, folder, tick) {
  if (cell$design == "communities") methods <- setdiff(methods, oracle_methods)
  if (length(methods) == 0) {
    tick(amount = replications)
    return(NULL)
  }
  # Another version of the package may give other results.
  key <- c(
    unlist(cell[c("design", cell_columns, "seed")]),
    getNamespaceVersion("acerl")
  )
  path <- file.path(folder %||% "", paste0(paste(key, collapse = "_"), ".rds"))
  values <- if (!is.null(folder) && file.exists(path)) {
    attempt(readRDS(path), file_label(path), "a saved cell")
  }
  jobs <- lapply(seq_len(replications), function(replication) {
    done <- values$method[values$replication == replication]
    list(replication = replication, methods = setdiff(methods, done))
  })
  jobs <- Filter(function(job) length(job$methods) > 0, jobs)
  tick(amount = replications - length(jobs))
  if (length(jobs) > 0) {
    fresh <- map_jobs(jobs, run_replication, cell, tick = tick)
    values <- do.call(rbind, c(list(values), fresh))
  }
  if (length(jobs) > 0 && !is.null(folder)) {
    # An interrupt cannot leave half a file under the real name.
    saveRDS(values, paste0(path, ".part"))
    file.rename(paste0(path, ".part"), path)
  }
  values <- values[values$replication <= replications, ]
  values <- values[values$method %in% methods, ]
  values[order(match(values$method, methods), values$replication), ]
}
