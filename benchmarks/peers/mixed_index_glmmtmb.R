# The index with random effects, by glmmTMB. Usage: Rscript mixed_index_glmmtmb.R FOLDER
library(glmmTMB)
source(file.path(dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))), "mixed.R"))
parts <- function(fit) list(beta = fixef(fit)$cond, covariance = vcov(fit)$cond, sigma = sigma(fit))
mixed_index(
  commandArgs(TRUE)[1],
  function(formula, trips) parts(glmmTMB(formula, trips, binomial)),
  function(formula, trips) parts(glmmTMB(formula, trips, REML = TRUE))
)
