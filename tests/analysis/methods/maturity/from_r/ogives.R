# Writes fish.csv, simulated counts of staged fish, and ogives.csv, their fits by glm and MASS::dose.p.
set.seed(1)
age <- sample(1:9, 300, replace = TRUE)
length_mm <- round(60 * (1 - exp(-0.25 * (age + 0.5))) * rnorm(300, 1, 0.1)) * 10
stage <- ifelse(runif(300) < plogis(0.025 * (length_mm - 350)), 3, 1)
single <- data.frame(age, length_mm, stage)
write.csv(aggregate(list(count = rep(1, 300)), single, sum), "fish.csv", row.names = FALSE)

fit <- function(against, link) {
  model <- glm(stage >= 3 ~ single[[against]], binomial(link), single, control = list(epsilon = 1e-14, maxit = 100))
  at <- MASS::dose.p(model, p = c(0.5, 0.95))
  data.frame(against, link, parameter = c("intercept", "slope", "at_50", "at_95"), estimate = c(coef(model), at),
             se = c(sqrt(diag(vcov(model))), attr(at, "SE")), aic = AIC(model))
}
cases <- expand.grid(against = c("length_mm", "age"), link = c("logit", "probit", "cloglog"), stringsAsFactors = FALSE)
write.csv(do.call(rbind, Map(fit, cases$against, cases$link)), "ogives.csv", row.names = FALSE)
