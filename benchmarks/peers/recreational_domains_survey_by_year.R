# The same with a design for each year, which gives the same answer and is the quickest way to use the package.
by_year <- TRUE
source(sub("_by_year.R$", ".R", sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))))
