tested_cohort <- function(n = 40, nodes = 9, ...) {
  people <- data.frame(
    id = paste0("s", seq_len(n)), age = rnorm(n, 50, 10),
    site = rep_len(c("a", "b", "c"), n), score = rnorm(n),
    group = sample(rep_len(c("control", "patient"), n)),
    type = sample(rep_len(c("u", "v", "w", "x"), n))
  )
  edges <- nodes * (nodes - 1) / 2
  weights <- matrix(rnorm(n * edges), n, dimnames = list(people$id)) +
    outer(people$age / 10, rnorm(edges)) + 5
  weights[, 1:4] <- weights[, 1:4] + people$score +
    (people$group == "patient") + 2 * (people$type == "w")
  with_weights(weights, people, nodes)
}

with_weights <- function(weights, people, nodes = 9) {
  x <- as_networks(weights, nodes = paste0("n", seq_len(nodes)))
  with_subject_table(x, people)
}

reference_shuffle <- function(blocks) {
  order <- seq_along(blocks)
  for (block in split(order, match(blocks, unique(blocks)))) {
    for (left in rev(seq_along(block)[-1])) {
      swap <- block[c(left, floor(runif(1) * left) + 1)]
      order[swap] <- order[rev(swap)]
    }
  }
  order
}
