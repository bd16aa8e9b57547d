# Covariates that take part in a prediction.

# Check the covariates that a user gave, and put them in each layer's table.
# Returns a list of the `layers`, and the covariates' `names` or `NULL`.
add_covariates <- function(layers, covariates, y) {
  if (is.null(covariates)) {
    return(list(layers = layers))
  }
  if (length(covariates) == 0) {
    refuse(covariates, "covariates", "column names, or values for each subject")
  }
  x <- layers[[1]]
  frame <- name_variables(x, subject_frame(x, covariates, "covariates"))$frame
  same <- names(Filter(function(column) same_variable(column, y), frame))
  if (length(same) > 0) {
    fail("outcome", "The covariate {listing(same)} is the outcome itself.")
  }
  covariate_design(frame)
  list(
    layers = lapply(layers, add_subject_columns, frame), names = names(frame)
  )
}

# What a model must know of its covariates; `NULL` without any.
# `frame` (data frame): those of the training subjects.
learn_covariates <- function(frame) {
  if (length(frame) > 0) {
    levels <- design_levels(frame)
    list(levels = levels, centre = colMeans(design_matrix(frame, levels)))
  }
}

covariate_names <- function(model) names(model[["covariates"]]$levels)

# The centred columns of some subjects' covariates, which may be none.
# `covariates`: list from `learn_covariates()`.
# `watch` (flag): warn of a level that was not in training?
covariate_columns <- function(covariates, x, watch = FALSE) {
  names <- names(covariates$levels)
  absent <- setdiff(names, names(subject_data(x)))
  if (length(absent) > 0) {
    fail("column", c(
      "The model needs {listing(absent)} of each new subject, and the subject
       table has no such column.",
      i = "Give networks, and add it with {.code subject_data(x) <- table}."
    ))
  }
  if (length(covariates$centre) == 0) {
    return(matrix(0, nrow(x), 0))
  }
  frame <- table_columns(x, names, "covariates")
  design <- design_matrix(frame, covariates$levels)
  unseen <- unique(attr(design, "covariate")[colSums(is.na(design)) > 0])
  if (watch && length(unseen) > 0) {
    caution("unseen", "{listing(unseen)} has values that were not in training.
      Those subjects are given its average effect.")
  }
  columns <- centred_design(frame, covariates$levels, covariates$centre)
  `colnames<-`(columns, names(covariates$centre))
}

# The slopes of centred `values` on centred `columns`; 0 for a redundant one.
least_squares <- function(columns, values) {
  if (ncol(columns) == 0) {
    return(matrix(0, 0, ncol(values)))
  }
  slopes <- qr.coef(qr(columns), values)
  replace(slopes, is.na(slopes), 0)
}
