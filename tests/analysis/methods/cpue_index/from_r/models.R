# Writes models.csv from the simulated records of test_models_against_r.py. From the top of the repository:
#   .venv/bin/python -m tests.analysis.methods.cpue_index.test_models_against_r | Rscript models.R > models.csv
suppressMessages({
  library(splines)
  library(lme4)
  library(MASS)
  library(pscl)
})
d <- read.csv(file("stdin"))
for (name in c("year", "area", "vessel", "noise")) d[[name]] <- factor(d[[name]])
d$deep <- ns(d$depth, 4)
d$long <- ns(d$hours, 5)
d$caught <- as.integer(d$fish > 0)
positives <- d[d$fish > 0, ]
exact <- glm.control(epsilon = 1e-13, maxit = 200)
say <- function(case, ...) {
  found <- list(...)
  for (name in names(found)) cat(sprintf("%s,%s,%.9g\n", case, name, found[[name]]), sep = "")
}

# Each year's row of the design: factors by their shares, equal or observed, and other columns at their means.
year_rows <- function(x, equal) {
  row <- colMeans(x)
  for (name in c("area", "vessel", "noise")) if (equal) row[startsWith(names(row), name)] <- 1 / nlevels(d[[name]])
  rows <- matrix(row, nlevels(d$year), length(row), byrow = TRUE)
  rows[, startsWith(names(row), "year")] <- diag(nlevels(d$year))[, -1]
  rows
}
year_means <- function(model, equal) {
  rows <- year_rows(model.matrix(model), equal)
  beta <- if (inherits(model, "merMod")) fixef(model) else coef(model)
  list(u = drop(rows %*% beta), v = rowSums((rows %*% as.matrix(vcov(model))) * rows), m = nobs(model) - length(beta))
}
delta <- function(case, presence, rate, equal = FALSE) {
  logit <- year_means(presence, TRUE)
  p <- plogis(logit$u)
  with(year_means(rate, equal), {
    g <- function(t) sapply(t, function(x) 1 + sum(cumprod(x * m^2 / ((m + 1) * (m + 2 * (0:59)) * (1:60)))))
    gamma <- inherits(rate, "glm")
    g1 <- if (gamma) 1 else g((m + 1) * (sigma(rate)^2 - v) / (2 * m))
    relative <- if (gamma) v else 1 - g((m + 1) * (sigma(rate)^2 - 2 * v) / m) / g1^2
    say(case, value = p * exp(u) * g1, cv = sqrt((1 - p)^2 * logit$v + relative))
  })
}
fixed <- function(case, terms, gamma = FALSE, choose = identity, ...) {
  presence <- choose(eval(bquote(glm(.(reformulate(terms, "caught")), binomial, d, control = exact))))
  rate <- choose(eval(if (gamma) bquote(glm(.(reformulate(terms, "cpue")), Gamma("log"), positives, control = exact))
    else bquote(lm(.(reformulate(terms, "log(cpue)")), positives))))
  delta(case, presence, rate, ...)
  say(case, "binomial aic" = AIC(presence), "positive aic" = AIC(rate))
  invisible(rate)
}
mixed <- function(case, terms, random) {
  terms <- c(terms, sprintf("(1 | %s)", random))
  control <- glmerControl("bobyqa", tolPwrss = 1e-12, optCtrl = list(rhoend = 1e-9, maxfun = 1e5))
  presence <- suppressMessages(glmer(reformulate(terms, "caught"), d, binomial, control = control))
  rate <- suppressMessages(lmer(reformulate(terms, "log(cpue)"), positives))
  delta(case, presence, rate)
  sds <- function(model) sapply(VarCorr(model)[random], attr, "stddev")
  say(case, "binomial sd" = sds(presence), "positive sd" = sds(rate))
}
# Not stepAIC, which for the gamma compares scaled deviances in place of each model's own AIC.
by_aic <- function(model) {
  smaller <- lapply(setdiff(attr(terms(model), "term.labels"), "year"), function(t) update(model, paste(". ~ . -", t)))
  scores <- sapply(smaller, AIC)
  if (length(smaller) && min(scores) < AIC(model)) by_aic(smaller[[which.min(scores)]]) else model
}

# The mean prediction over a grid of all levels, with its CV from numerical derivatives.
counts <- function(case, model, count_terms, zero_terms = NULL) {
  grid <- expand.grid(lapply(d[c("year", "area", "vessel", "noise")], function(f) factor(levels(f), levels(f))))
  grid$warmth <- mean(d$warmth)
  grid$deep <- matrix(colMeans(d$deep), nrow(grid), 4, byrow = TRUE)
  x <- model.matrix(reformulate(count_terms), grid)
  z <- if (length(zero_terms)) model.matrix(reformulate(zero_terms), grid)
  index <- function(b) {
    kept <- if (is.null(z)) 1 else plogis(-z %*% b[-seq_len(ncol(x))])
    tapply(kept * exp(x %*% b[seq_len(ncol(x))]), grid$year, mean)
  }
  b <- coef(model)
  slopes <- sapply(seq_along(b), function(i) {
    nudge <- 1e-5 * (seq_along(b) == i)
    log(index(b + nudge) / index(b - nudge)) / 2e-5
  })
  say(case, value = index(b), cv = sqrt(rowSums((slopes %*% vcov(model)) * slopes)))
  say(case, "count aic" = AIC(model), theta = model$theta)
}
inflated <- function(case, count_terms, zero_terms) {
  sides <- sapply(list(count_terms, zero_terms), paste, collapse = " + ")
  formula <- as.formula(sprintf("fish ~ %s + offset(log(effort)) | %s", sides[1], sides[2]))
  control <- zeroinfl.control(reltol = 1e-16)
  counts(case, zeroinfl(formula, d, dist = "negbin", control = control), count_terms, zero_terms)
}

cat("case,quantity,number\n")
rate <- fixed("splines", c("year", "area", "deep", "warmth"))
depths <- seq(quantile(positives$depth, 0.01), quantile(positives$depth, 0.99), length.out = 5)
rows <- sweep(predict(d$deep, depths), 2, colMeans(positives$deep))
own <- startsWith(names(coef(rate)), "deep")
effect <- drop(rows %*% coef(rate)[own])
say("splines", effect = exp(effect), uci = exp(effect + 2 * sqrt(rowSums((rows %*% vcov(rate)[own, own]) * rows))))
fixed("tied_knots", c("year", "area", "long"), gamma = TRUE, equal = TRUE)
mixed("crossed", c("year", "area", "deep", "warmth"), c("vessel", "year:area"))
mixed("small_clusters", c("year", "area"), "year:vessel")
mixed("no_variance", c("year", "area"), c("vessel", "noise"))
fixed("delta_aic", c("year", "area", "noise", "vessel", "deep", "warmth"), choose = by_aic)
fixed("gamma_aic", c("year", "area", "noise", "vessel"), gamma = TRUE, choose = by_aic)
full <- glm.nb(fish ~ year + area + noise + vessel + deep + warmth + offset(log(effort)), d, control = exact)
chosen <- by_aic(full)
counts("negative_binomial", chosen, attr(terms(chosen), "term.labels"))
inflated("zero_inflated", c("year", "area", "vessel"), c("year", "area", "noise"))
inflated("zero_covariate", c("year", "area", "deep", "warmth"), c("year", "warmth"))
