# Writes the simulated interviews and, with the survey package, the answers beside them. Run it in this folder.
# VAR_ID merges pairs of STRAT_IDs, some sampling units hold only interviews of no weight, and one stratum has one unit.
suppressMessages(library(survey))
options(survey.lonely.psu = "certainty")
set.seed(1)

sites <- expand.grid(PSU_ID = 1:3, STRAT_ID = 1:4, WAVE = 3:4, YEAR = 2001:2002)
sites <- subset(sites, STRAT_ID < 4 | PSU_ID == 1)
sites$VAR_ID <- c("A", "A", NA, NA)[sites$STRAT_ID]
sites$PSU_ID <- seq_len(nrow(sites))
sites$scale <- ifelse(sites$PSU_ID %% 7 == 0, 0, 1)
x <- sites[rep(sites$PSU_ID, sample(2:5, nrow(sites), TRUE)), ]
n <- nrow(x)
x <- transform(
  x, ID_CODE = seq_len(n), ST = 37, MONTH = 2 * WAVE, MODE_FX = ifelse(STRAT_ID < 3, 7, 5), AREA_X = sample(1:2, n, TRUE),
  WP_INT = round(scale * runif(n, 50, 500), 2), LANDING = rpois(n, 0.8), RELEASE = rpois(n, 0.5), scale = NULL
)
x <- transform(x, WP_CATCH = round(1.1 * WP_INT, 2), WGT_AB1 = round(LANDING * runif(n, 0.5, 2), 2))
x$SP_CODE <- ifelse(x$LANDING + x$RELEASE > 0, 1, NA)
write.csv(x, "simulated_interviews.csv", row.names = FALSE, na = "", quote = FALSE)

totals <- function(x, stratum, by, domain = TRUE) {
  x$stratum <- paste(x$YEAR, x$WAVE, stratum)
  for (y in c("LANDING", "RELEASE", "WGT_AB1")) x[[y]] <- x[[y]] * x$WP_CATCH
  x$one <- 1
  design <- svydesign(ids = ~PSU_ID, strata = ~stratum, weights = ~one, nest = TRUE, data = x)
  found <- svyby(~LANDING + RELEASE + WGT_AB1 + WP_INT, by, design[domain, ], svytotal, vartype = "var")
  names(found) <- c(
    all.vars(by), "landings_n", "discards_n", "landings_kg", "angler_trips",
    "landings_var", "discards_var", "landings_kg_var", "angler_trips_var"
  )
  found
}
merged <- function(x) ifelse(is.na(x$VAR_ID), x$STRAT_ID, x$VAR_ID)
used <- subset(x, WP_INT > 0)
near <- subset(used, AREA_X == 1)
answers <- list(
  overall = totals(used, merged(used), ~YEAR),
  areas = totals(used, merged(used), ~YEAR + AREA_X),
  modes = totals(used, merged(used), ~YEAR + MODE_FX, used$AREA_X == 1),
  domain = totals(used, merged(used), ~YEAR, used$AREA_X == 1),
  wrong_strata = totals(used, used$STRAT_ID, ~YEAR),
  wrong_zero_weights = totals(x, merged(x), ~YEAR),
  filtered = totals(near, merged(near), ~YEAR)
)
rows <- lapply(names(answers), function(name) {
  found <- answers[[name]]
  level <- if (ncol(found) > 9) found[[2]] else 0
  data.frame(answer = name, year = found$YEAR, level, found[tail(names(found), 8)])
})
write.csv(do.call(rbind, rows), "answers.csv", row.names = FALSE, quote = FALSE)
