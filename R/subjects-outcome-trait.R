# A numeric outcome; see `outcome_kinds()`.

trait_outcome <- function() {
  list(
    name = "trait", holds = is.numeric,
    describe = function(y) "a trait",
    tests = function(y) "t tests of the slope on a trait",
    strata = function(y) NULL, columns = matrix, contrasts = matrix,
    fields = function(y) {
      list(y_mean = mean(y), y_sd = if (stats::sd(y) > 0) stats::sd(y) else 1)
    },
    target = function(y, fields) (y - fields$y_mean) / fields$y_sd,
    constant = "mean", commonest = function(y) NULL,
    measures = function(y) c("error", "correlation"), measure = measure_trait,
    error_title = "Mean squared error", least_distinct = 3, biased = TRUE,
    pool = function(predictions, y) {
      each <- lapply(predictions, function(a) off_centre(a$predicted, a$centre))
      list(predicted = unlist(each))
    },
    table = function(predictions, y) {
      list(predicted = predictions$predicted, decision = predictions$predicted)
    }
  )
}

measure_trait <- function(predictions, y) {
  predicted <- predictions$predicted
  varied <- length(unique(predicted)) > 1 && length(unique(y)) > 1
  correlation <- if (varied) stats::cor(predicted, y) else NA_real_
  c(error = mean((predicted - y)^2), correlation = correlation)
}

# Values less their centre. What is left of a constant prediction must tie.
off_centre <- function(values, centre) {
  left <- values - centre
  replace(left, which(abs(left) <= 1e-12 * abs(centre)), 0)
}
