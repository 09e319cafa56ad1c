# One species' catch and the effort by year, state and mode, with R's survey package. All years are in one design, unless
# the script that sources this one has set by_year.
suppressMessages(library(survey))
setwd(commandArgs(trailingOnly = TRUE)[1])
options(survey.lonely.psu = "certainty")

read <- function(kind, years) {
  files <- Sys.glob(sprintf("simulated_%s_%s?.csv", kind, years))
  do.call(rbind, lapply(files, read.csv, colClasses = c(ID_CODE = "character")))
}

estimate <- function(years) {
  x <- read("trip", years)
  catch <- subset(read("catch", years), SP_CODE == 9900000001)
  at <- match(x$ID_CODE, catch$ID_CODE)
  for (y in c("LANDING", "RELEASE", "WGT_AB1")) x[[y]] <- ifelse(is.na(at), 0, (catch[[y]] * catch$WP_CATCH)[at]) / x$WP_INT
  x$TRIP <- 1
  design <- svydesign(ids = ~PSU_ID, strata = ~VAR_ID, weights = ~WP_INT, nest = TRUE, data = x)
  by <- svyby(~LANDING + RELEASE + WGT_AB1 + TRIP, ~YEAR + ST + MODE_FX, design, svytotal)
  data.frame(
    year = by$YEAR, state = by$ST, mode = by$MODE_FX, landings_n = by$LANDING, landings_var = by$se.LANDING^2,
    discards_n = by$RELEASE, discards_var = by$se.RELEASE^2, landings_kg = by$WGT_AB1,
    landings_kg_var = by$se.WGT_AB1^2, angler_trips = by$TRIP, angler_trips_var = by$se.TRIP^2
  )
}

years <- unique(sub("simulated_trip_(....).*", "\\1", Sys.glob("simulated_trip_*.csv")))
parts <- if (exists("by_year")) as.list(years) else list(years)
write.csv(do.call(rbind, lapply(parts, estimate)), "peer.csv", row.names = FALSE)
