# Writes fish.csv, simulated fish under two size limits and none, and limited.csv, their fits by nlminb.
set.seed(1)
age <- round(runif(400, 0.5, 14), 1)
length_mm <- round((600 + 4 * age) * (1 - exp(-0.3 * (age + 0.5))) * rnorm(400, 1, 0.1))
limit_mm <- sample(c(NA, 350, 400), 400, replace = TRUE, prob = c(0.2, 0.4, 0.4))
fish <- head(subset(data.frame(age, length_mm, limit_mm), is.na(limit_mm) | length_mm >= limit_mm), 200)
write.csv(fish, "fish.csv", row.names = FALSE, na = "")

fit <- function(model, scatter) {
  start <- c(linf = 600, k = 0.3, t0 = -0.5, slope = 4, sd = 50, cv = 0.1)
  start <- start[c("linf", "k", "t0", if (model == "sloped_von_bertalanffy") "slope", scatter)]
  loss <- function(p) {
    p <- as.list(setNames(p * start, names(start)))
    mean <- (p$linf + sum(p$slope) * fish$age) * (1 - exp(-p$k * (fish$age - p$t0)))
    sd <- if (scatter == "cv") p$cv * mean else p$sd
    limit <- ifelse(is.na(fish$limit_mm), -Inf, fish$limit_mm)
    -sum(dnorm(fish$length_mm, mean, sd, log = TRUE) - pnorm(limit, mean, sd, lower.tail = FALSE, log.p = TRUE))
  }
  best <- nlminb(rep(1, length(start)), loss, control = list(rel.tol = 1e-14, iter.max = 1000, eval.max = 2000))
  se <- sqrt(diag(solve(optimHess(best$par, loss, control = list(ndeps = rep(1e-4, length(start))))))) * abs(start)
  data.frame(model, scatter, parameter = names(start), estimate = best$par * start, se,
             aic = 2 * best$objective + 2 * length(start))
}
cases <- expand.grid(model = c("von_bertalanffy", "sloped_von_bertalanffy"), scatter = c("sd", "cv"),
                     stringsAsFactors = FALSE)
write.csv(do.call(rbind, Map(fit, cases$model, cases$scatter)), "limited.csv", row.names = FALSE)
