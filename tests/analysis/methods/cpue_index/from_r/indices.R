# Writes indices.csv from the simulated trips of test_against_r.py. From the top of the repository:
#   .venv/bin/python -m tests.analysis.methods.cpue_index.test_against_r |
#     Rscript indices.R > indices.csv
library(emmeans)
trips <- read.csv(file("stdin"))
for (name in c("year", "vessel", "area", "season")) trips[[name]] <- factor(trips[[name]])
positives <- subset(trips, fish > 0)

lo_g <- function(t, m) {
  k <- 0:60
  sapply(t, function(t) {
    sum((m + 2 * k) / m / cumprod(c(1, (m + 2 * k[-1]) / m)) * (m / (m + 1))^k * t^k / factorial(k))
  })
}

index <- function(case, model, weights = "proportional", correlated = FALSE) {
  presence <- glm(fish > 0 ~ year + vessel + area + season, binomial, trips)
  logit <- summary(emmeans(presence, "year"))
  p <- plogis(logit$emmean)
  vp <- (p * (1 - p) * logit$SE)^2
  means <- summary(emmeans(model, "year", weights = weights, offset = 0))
  u <- means$emmean
  v <- means$SE^2
  if (inherits(model, "glm")) {
    rate <- exp(u)
    vc <- exp(2 * u) * v
  } else {
    m <- df.residual(model)
    g1 <- lo_g((m + 1) * (sigma(model)^2 - v) / (2 * m), m)
    rate <- exp(u) * g1
    vc <- exp(2 * u) * (g1^2 - lo_g((m + 1) * (sigma(model)^2 - 2 * v) / m, m))
  }
  variance <- rate^2 * vp + p^2 * vc + correlated * 2 * rate * p * cor(rate, p) * sqrt(vc * vp)
  data.frame(case, year = logit$year, value = signif(rate * p, 8), cv = signif(sqrt(variance) / (rate * p), 8))
}

exact <- glm.control(epsilon = 1e-12)
normal <- lm(log(cpue) ~ year + vessel + area + season, positives)
crossed <- lm(log(cpue) ~ year + vessel + area * season, positives)
gamma <- glm(cpue ~ year + vessel + area + season, Gamma("log"), positives, control = exact)
counts <- glm(fish ~ year + vessel + area + season + offset(log(effort)), quasipoisson, positives, control = exact)
write.csv(rbind(
  index("equal", normal, "equal"),
  index("correlated", normal, correlated = TRUE),
  index("gamma", gamma),
  index("poisson", counts),
  index("interaction", crossed),
  index("interaction_equal", crossed, "equal")
), stdout(), row.names = FALSE, quote = FALSE)
