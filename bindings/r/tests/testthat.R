library(testthat)
library(farris)

test_check("farris")
