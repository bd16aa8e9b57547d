# The table of a study: computed or stored, and printed.

#' @rdname run_study
#' @export
stored_study <- function(task = c(
                           "classification", "selection", "communities"
                         )) {
  task <- check_choices(task, study_tasks, "task")
  stored <- function(name) {
    utils::read.csv(system.file("studies", name, package = "acerl"))
  }
  ours <- stored("summary.csv")
  paper <- stored("paper-tables.csv")
  paper$task <- study_tasks[paper$table]
  paper$method <- ifelse(
    paper$method == "acerl", "paper_acerl", "paper_sparse_pca"
  )
  paper$sd <- paper$spread
  paper$replications <- 50L
  both <- rbind(ours, paper[names(ours)])
  new_study(both[both$task %in% task, ])
}

# `values` (data frame): one row a task, cell, method and replication.
summarise_study <- function(values) {
  rownames(values) <- NULL
  columns <- c("task", cell_columns, "method")
  key <- do.call(paste, values[columns])
  groups <- unname(split(values$value, factor(key, unique(key))))
  summary <- values[!duplicated(key), columns]
  summary$mean <- vapply(groups, mean, 0)
  summary$sd <- vapply(groups, stats::sd, 0)
  summary$replications <- lengths(groups)
  structure(new_study(summary), values = values)
}

new_study <- function(summary) {
  rownames(summary) <- NULL
  structure(summary, class = c("acerl_study", "data.frame"))
}

#' @rdname run_study
#' @export
print.acerl_study <- function(x, ...) {
  if (!all(c("task", cell_columns, "method", "mean", "sd") %in% names(x))) {
    return(NextMethod())
  }
  for (task in unique(x$task)) {
    rows <- as.data.frame(x)[x$task == task, ]
    say("<acerl_study> {task}: mean (sd), in percent")
    cell <- do.call(paste, rows[cell_columns])
    wide <- rows[!duplicated(cell), c("n", "edges", "rank", "noise")]
    shown <- sprintf("%.1f (%.1f)", rows$mean, rows$sd)
    for (method in unique(rows$method)) {
      own <- rows$method == method
      wide[[method]] <- shown[own][match(unique(cell), cell[own])]
    }
    print(wide, row.names = FALSE)
  }
  invisible(x)
}
