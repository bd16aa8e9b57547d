# Edges that are constant but for rounding, as a regression leaves them.

rounding_share <- 1e-13
# The spread at this quantile is that of a real edge, although a few edges may
# be far larger, and most may be dust.
real_spread_quantile <- 0.9

# Which edges vary by more than the rounding of their mean or of a real edge?
edges_that_vary <- function(moments) {
  spread <- sqrt(moments$variance)
  if (!is.finite(sum(spread))) {
    fail("scale", "The weights are on too extreme a scale to be squared.
                   Rescale them.")
  }
  varies <- spread > 0 & spread > rounding_share * abs(moments$mean)
  left <- spread[varies]
  if (min(left, Inf) > rounding_share * max(spread, 0)) {
    return(varies)
  }
  real <- stats::quantile(left, real_spread_quantile, names = FALSE, type = 1)
  varies & spread > rounding_share * real
}
