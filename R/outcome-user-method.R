# The function that a user gives to be fitted on each resample.

#' What a user's method gives; of a tuning, its fit
#' @noRd
run_method <- function(method, x, y) {
  # A method that tunes may reuse the steps: the test subjects are not in them.
  result <- suppressWarnings(classes = "acerl_warning_leak", {
    if (wants_outcome(method)) method(x, y = y) else method(x)
  })
  if (inherits(result, "acerl_tuning")) result$fit else result
}

wants_outcome <- function(method) "y" %in% required_arguments(method)
