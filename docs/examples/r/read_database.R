# Prints how far apart seats 1 and 2 were in each complete trial, straight from the database.
#
#   Rscript read_database.R lab.db
#
# The view `states` has a row for each seat at each step; `samples` has the raw ones.

file <- commandArgs(trailingOnly = TRUE)
if (length(file) != 1) stop("Usage: Rscript read_database.R FILE.db")

# Read-only, which is safe while a server writes to the file.
database <- DBI::dbConnect(RSQLite::SQLite(), file, flags = RSQLite::SQLITE_RO)
trials <- DBI::dbGetQuery(database, "SELECT id, synthetic FROM trials WHERE status = 'complete' ORDER BY key")

cat("trial_id,synthetic,rows,rms_distance\n")
for (i in seq_len(nrow(trials))) {
  states <- DBI::dbGetQuery(database, "SELECT seat, t_s, x FROM states WHERE trial_id = ? ORDER BY step",
                            params = list(trials$id[i]))
  distance <- states$x[states$seat == 1] - states$x[states$seat == 2]
  if (length(distance) > 0) {
    cat(sprintf("%s,%d,%d,%.15g\n", trials$id[i], trials$synthetic[i], length(distance), sqrt(mean(distance^2))))
  }
}
DBI::dbDisconnect(database)
