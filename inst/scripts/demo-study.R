# The study that demo.R runs when it is given an outcome. It follows
# vignette("brain-studies"), and demo.R describes the settings.

demo_study <- function(x, reading, outcome, covariates = "", tangent = FALSE,
                       new = NULL, splits = 20, figures = NULL, rank = NULL,
                       sparsity = NULL) {
  covariates <- strsplit(covariates, ",", fixed = TRUE)[[1]]
  x <- complete_subjects(x, c(outcome, covariates))
  rank <- c(rank, max(1, min(10, nrow(x) %/% 10, ncol(x) %/% 40, sparsity)))[1]
  sparsity <- c(sparsity, max(rank + 1, min(150, ncol(x) %/% 10)))[1]
  clean <- function(x) {
    if (isTRUE(tangent)) x <- to_tangent(x)
    if (length(covariates) > 0) adjust_for(x, covariates) else x
  }
  methods <- list(
    all_edges = function(x) acerl(x, rank),
    unguided = function(x) acerl(x, rank, sparsity),
    guided = function(x) acerl(x, rank, sparsity, guide = outcome)
  )
  set.seed(1)

  report("What the scores follow", summary(methods$all_edges(x), x))
  held_out <- assess_outcome(x, outcome, methods, splits, prepare = clean)
  report("Held-out error", summary(held_out))
  model <- fit_outcome(methods$guided(clean(x)), x, outcome)
  report("The guided model", model)
  importance <- edge_importance(model, x)
  report("The edges that it follows", importance)
  # Repeated scans of a person can be assessed, but not tested.
  tests <- tryCatch(
    test_edges(x, outcome, if (length(covariates) > 0) covariates),
    acerl_error = identity
  )
  report("The edges that differ", tests)
  if (!is.null(new)) {
    reading$backing <- NULL
    newcomers <- do.call("read_networks", c(list(new), reading))
    report("New subjects", predict(model, newcomers))
  }
  if (!is.null(figures)) draw_study(figures, x, held_out, importance, tests)
}

complete_subjects <- function(x, columns) {
  table <- subject_data(x)
  table <- table[names(table) %in% c("id", columns)]
  complete <- na.omit(x[rowSums(is.na(table[-1])) == 0, ])
  lost <- setdiff(table$id, subject_data(complete)$id)
  if (length(lost) > 0) cat("Left out for missing values:", lost, fill = TRUE)
  complete
}

report <- function(title, value) {
  cat("\n== ", title, "\n", sep = "")
  withr::with_options(list(digits = 3), print(value))
}

draw_study <- function(path, x, held_out, importance, tests) {
  withr::local_pdf(path, width = 7, height = 5)
  print(plot(held_out))
  print(plot(held_out, "predicted"))
  # A bare table of edges has no nodes to draw.
  if (!anyNA(importance$from)) {
    by <- if ("system" %in% names(node_data(x))) "system"
    print(plot(x, by = by))
    print(plot(importance, by = by))
    if (inherits(tests, "edge_table")) print(plot(tests, by = by))
  }
  cat("\nThe plots are in", path, "\n")
}
