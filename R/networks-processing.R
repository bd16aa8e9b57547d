# What a layout remembers of how its weights were made: a transform, then steps.
#
# The step layer makes and applies steps. This file alone keeps them, and knows
# of each only its `label`, its `subjects`, its `input` layout, and whether it
# is the same as another.

steps_of <- function(layout) layout$steps

with_steps <- function(layout, steps) {
  layout$steps <- steps
  layout
}

# A layout with the transform and the steps of another.
processed_like <- function(layout, other) {
  layout["transform"] <- list(other$transform)
  with_steps(layout, other$steps)
}

# The subjects of networks, with their table and steps, but other columns.
# `values` (double matrix): one row a subject.
with_columns <- function(x, values, layout = bare_layout(ncol(values))) {
  with_fields(
    x,
    weights = unname(values), layout = processed_like(layout, x$layout)
  )
}

labels_of_steps <- function(layout) vapply(layout$steps, `[[`, "", "label")

# A layout that says what the columns are, and no more.
edge_index <- function(layout) {
  layout[c("steps", "node_table")] <- NULL
  layout["transform"] <- list(NULL)
  layout
}

# The layout that raw data must have, before any step.
first_layout <- function(layout) {
  if (length(layout$steps) > 0) layout$steps[[1]]$input else layout
}

# Networks that remember a step that they have just taken.
with_step <- function(x, step) {
  with_fields(x, layout = with_steps(x$layout, c(x$layout$steps, list(step))))
}

# `a`, `b` (layouts).
same_processing <- function(a, b) {
  same_transform(a$transform, b$transform) && same_steps(a, b)
}

same_steps <- function(a, b) {
  length(a$steps) == length(b$steps) && all(shared_steps(a, b))
}

# For each step of the layout `a`: has `b` learned the same, in the same place?
shared_steps <- function(a, b) {
  essence <- function(step) unclass(step)[c("name", "learned")]
  vapply(seq_along(a$steps), function(k) {
    k <= length(b$steps) &&
      identical(essence(a$steps[[k]]), essence(b$steps[[k]]))
  }, NA)
}

# The transform and the steps in words, for print methods.
describe_processing <- function(layout) {
  if (!is.null(layout$transform)) {
    say("Transform: {transform_label(layout$transform)}")
  }
  for (k in seq_along(layout$steps)) {
    step <- layout$steps[[k]]
    learned <- if (step$subjects > 0) ", learned on {step$subjects} subjects"
    say(paste0("Step {k}: {step$label}", learned))
  }
}

# Give the nodes other names, in the steps too.
# `layout` (a layout with nodes).
# `nodes` (character): one for each node, in their order.
rename_nodes <- function(layout, nodes) {
  for (k in seq_along(layout$steps)) {
    learned <- layout$steps[[k]]$input
    # Nodes that were merged later keep their names.
    if (!all(layout$nodes %in% learned$nodes)) next
    learned$nodes[match(layout$nodes, learned$nodes)] <- nodes
    learned$named_nodes <- TRUE
    layout$steps[[k]]$input <- learned
  }
  layout$nodes <- nodes
  layout$named_nodes <- TRUE
  layout$numbered_from <- NULL
  layout
}

# `a`, `b` (transforms).
same_transform <- function(a, b) {
  identical(a, b) ||
    (is.function(a) && is.function(b) && isTRUE(all.equal(a, b, tolerance = 0)))
}

transform_label <- function(transform) {
  if (is.function(transform)) "a function" else transform %||% "none"
}
