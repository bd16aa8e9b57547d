# Answers that are asked for again and again, as about the header that all of a
# study's files share.

answers <- new.env(parent = emptyenv())

# `value`, which is not computed if it is one of the question's last two.
# `question` (string), `input` (all that `value` depends on).
remembered <- function(question, input, value) {
  known <- answers[[question]]
  for (answer in known) {
    if (identical(answer$input, input)) {
      return(answer$value)
    }
  }
  answers[[question]] <- c(list(list(input = input, value = value)), known[1])
  value
}
