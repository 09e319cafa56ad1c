# The index with random effects, by lme4. Usage: Rscript mixed_index_lme4.R FOLDER
library(lme4)
source(file.path(dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))), "mixed.R"))
parts <- function(fit) list(beta = fixef(fit), covariance = as.matrix(vcov(fit)), sigma = sigma(fit))
mixed_index(
  commandArgs(TRUE)[1],
  function(formula, trips) parts(glmer(formula, trips, binomial)),
  function(formula, trips) parts(lmer(formula, trips))
)
