# The subjects that the paths within a container name.

# Find the subjects in paths such as `sub-01/sub-01_task-rest_connectome`, or in
# the keys `p01_FA`, `p02_FA`.
own_by_path <- function(leaves, alone) {
  free <- which(is.na(leaf_field(leaves, "owner")))
  paths <- leaf_field(leaves[free], "path")
  ids <- stated_ids(paths)
  bare <- is.na(ids) & grepl("(^|/)[0-9]+/|^[0-9]+$", paths)
  ids[bare] <- first_match("(?<![^/])[0-9]+(?![^/])", paths[bare])
  bids <- grepl("^sub-", ids)
  if (alone || length(unique(ids[!is.na(ids)])) < 2) ids[!bids] <- NA
  names <- ids
  names[bids] <- scan_labels(ids[bids], paths[bids], shared = TRUE)
  variables <- gsub("^[/_ .-]+|[/_ .-]+$", "", without_ids(paths, ids, ""))
  for (k in which(!is.na(ids))) {
    leaves[[free[k]]][c("owner", "name", "variable")] <-
      list(names[k], names[k], gsub("[/_]*/[/_]*", "/", variables[k]))
  }
  leaves
}

# Take what stands for the star in `"*/connectome"` for the subject.
# `wanted` (string with a star).
own_by_star <- function(leaves, wanted) {
  pieces <- strsplit(paste0(wanted, "*"), "*", fixed = TRUE)[[1]]
  pattern <- paste0("^", paste(literal(pieces), collapse = "([^/]+)"), "$")
  lapply(leaves, function(leaf) {
    if (grepl(pattern, leaf$path) && length(extents(leaf$value)) > 1) {
      name <- sub(pattern, "\\1", leaf$path)
      leaf[c("owner", "name", "variable")] <- list(name, name, wanted)
    }
    leaf
  })
}
