library(testthat)
library(acerl)

test_check("acerl")
