# Usage: Rscript peers.R VALUES N H PLACE...
# Prints a line per peer: name, best time in seconds, result.
arguments <- commandArgs(trailingOnly = TRUE)
x <- readBin(arguments[1], "double", as.numeric(arguments[2]))
h <- as.numeric(arguments[3])
places <- as.numeric(arguments[-(1:3)])
invisible(suppressMessages(lapply(c("KernSmooth", "ks"), loadNamespace)))

peers <- list(
  "bw.SJ" = function() bw.SJ(x),
  "bw.ucv" = function() bw.ucv(x),
  "bw.bcv" = function() bw.bcv(x),
  "dpik" = function() KernSmooth::dpik(x),
  "ks::hscv" = function() ks::hscv(x),
  "density" = function() density(x, bw = h)
)
for (name in names(peers)) {
  best <- Inf
  began <- Sys.time()
  for (run in 1:300) {
    start <- Sys.time()
    result <- tryCatch(suppressWarnings(peers[[name]]()), error = function(e) NaN)
    best <- min(best, as.numeric(Sys.time() - start, units = "secs"))
    if (run >= 3 && as.numeric(Sys.time() - began, units = "secs") > 0.5) break
  }
  if (is.list(result)) result <- approx(result$x, result$y, places)$y
  cat(name, best, format(result, digits = 15), "\n")
}
