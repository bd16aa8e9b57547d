# New data that lie far from the training data. Squared distances from the mean
# network of training are in units of its total variance, so that an ordinary
# subject is at 1, and the mean of m of them at 1 / m + 1 / n.

drift_limits <- list(
  far = 16, # a mean squared distance
  near = 1 / 25,
  near_subjects = 10, # fewer may all be near the mean by chance
  twice = 3, # how much further than as given, and than by chance
  score = 8 # in multiples of the largest score of training
)

# Warn if new data are unlike those of training.
# `x`: networks from `new_data()`.
# `moments` (list): their moments.
# `training`: list of each edge's `mean` and `variance`, and the number of
#   `subjects`.
# `newdata` (what `x` was made from).
# Returns flag: was there a warning?
warn_drift <- function(x, moments, training, newdata) {
  found <- drift_distances(moments, nrow(x), training)
  if (!all(is.finite(found))) {
    return(FALSE)
  }
  chance <- 1 / nrow(x) + 1 / training$subjects
  if (found[["mean"]] > drift_limits$twice * chance) {
    as_given <- unprocessed_distance(newdata, layout_of(x), training)
    if (isTRUE(found[["mean"]] > drift_limits$twice * as_given)) {
      caution("drift", c(
        "The new data lie far from the training data, and seem to have been
         transformed twice: as given, they are like the transformed ones.",
        i = "{.fn as.matrix} and {.fn as.array} forget the transform and the
             steps. Give the networks themselves, or the raw data."
      ))
      return(TRUE)
    }
  }
  far <- found[["mean"]] > 1 + drift_limits$far * chance ||
    found[["each"]] > drift_limits$far * (1 + chance)
  near <- found[["each"]] < drift_limits$near &&
    nrow(x) >= drift_limits$near_subjects
  if (far || near) {
    caution("drift", c(
      "The new data lie far from the training data: their distance from its mean
       network is {signif(sqrt(found[['each']]), 2)} times the usual one.",
      i = "Check their units, their transform and the order of their nodes."
    ))
  }
  far || near
}

# The squared distance of the subjects' `mean`, and on average of `each`.
# `subjects` (integer): how many are new.
drift_distances <- function(moments, subjects, training) {
  seen <- moments$missing < subjects & !is.na(training$mean)
  unit <- sum(training$variance[seen])
  shift <- sum((moments$mean - training$mean)[seen]^2)
  c(mean = shift, each = shift + sum(moments$variance[seen])) / unit
}

# The distance of the mean, had the new data been taken as they were given.
# `layout` (the training layout).
unprocessed_distance <- function(newdata, layout, training) {
  x <- raw_networks(newdata, first_layout(layout))
  if (same_processing(layout_of(x), layout)) {
    return(NA)
  }
  x <- align_edges(x, layout)
  drift_distances(edge_moments(x), nrow(x), training)[["mean"]]
}

# Warn of single subjects far from the training data, whom a mean would hide.
# `scores`, `training`: matrices of their scores, and of those of training.
warn_extreme_scores <- function(x, scores, training) {
  largest <- apply(abs(training), 2, max)
  extreme <- which(colSums(abs(t(scores)) > drift_limits$score * largest) > 0)
  if (length(extreme) > 0) {
    caution("drift", c(
      "Subject {listing(subject_labels(x, extreme))} lies far from the training
       data: a score is over {drift_limits$score} times the largest there.",
      i = "Check the units and the transform."
    ))
  }
}
