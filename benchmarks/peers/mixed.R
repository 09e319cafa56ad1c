# What the peers of mixed_index share. Each fit returns its coefficients, their covariance and the residual SD.
mixed_index <- function(folder, fit_presence, fit_rate) {
  trips <- read.csv(file.path(folder, "trips.csv"))
  for (name in c("year", "month", "area", "vessel")) trips[[name]] <- factor(trips[[name]])
  trips$caught <- as.integer(trips$fish > 0)
  positives <- trips[trips$fish > 0, ]
  positives$log_rate <- log(positives$fish / (positives$anglers * positives$hours))
  terms <- c("year", "month", "area", "(1 | vessel)", "(1 | year:area)")
  presence <- fit_presence(reformulate(terms, "caught"), trips)
  rate <- fit_rate(reformulate(terms, "log_rate"), positives)

  year_means <- function(model, shares) {
    years <- diag(nlevels(trips$year))[, -1]
    others <- c(shares("month")[-1], shares("area")[-1])
    contrasts <- cbind(1, years, matrix(others, nrow(years), length(others), byrow = TRUE))
    list(mean = drop(contrasts %*% model$beta), variance = rowSums((contrasts %*% model$covariance) * contrasts))
  }
  logit <- year_means(presence, function(name) rep(1 / nlevels(trips[[name]]), nlevels(trips[[name]])))
  log_rate <- year_means(rate, function(name) as.vector(table(positives[[name]])) / nrow(positives))

  m <- nrow(positives) - length(rate$beta)
  g <- function(t) sapply(t, function(x) 1 + sum(cumprod(x * m^2 / ((m + 1) * (m + 2 * (0:59)) * (1:60)))))
  g1 <- g((m + 1) * (rate$sigma^2 - log_rate$variance) / (2 * m))
  g2 <- g((m + 1) * (rate$sigma^2 - 2 * log_rate$variance) / m)
  p <- plogis(logit$mean)
  index <- p * exp(log_rate$mean) * g1
  cv <- sqrt((1 - p)^2 * logit$variance + 1 - g2 / g1^2)
  answer <- data.frame(year = levels(trips$year), value = index / mean(index), cv)
  write.csv(answer, file.path(folder, "peer.csv"), row.names = FALSE, quote = FALSE)
}
