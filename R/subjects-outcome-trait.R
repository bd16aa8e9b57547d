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
    influence = trait_influence, read_predictions = read_trait,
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

# A correlation's influence is the jackknife's, since its slope understates how
# much an extreme subject matters.
trait_influence <- function(predictions, y) {
  r <- measure_trait(predictions, y)[["correlation"]]
  n <- length(y)
  a <- predictions$predicted - mean(predictions$predicted)
  b <- y - mean(y)
  without <- function(u, v) sum(u * v) - u * v * n / (n - 1)
  spread <- sqrt(pmax(without(a, a) * without(b, b), 0))
  others <- ifelse(spread > 0, pmax(pmin(without(a, b) / spread, 1), -1), 0)
  cbind(
    error = (predictions$predicted - y)^2,
    correlation = r + (n - 1) * (mean(others) - others)
  )
}

read_trait <- function(test, train, y) {
  if (!is.numeric(test) || NCOL(test) != 1 || !all(is.finite(test))) {
    fail("method", "For a trait, a prediction must be one finite number.")
  }
  list(predicted = as.double(test), decision = NULL, centre = mean(train))
}

# Values less their centre. What is left of a constant prediction must tie.
off_centre <- function(values, centre) {
  left <- values - centre
  replace(left, which(abs(left) <= 1e-12 * abs(centre)), 0)
}
