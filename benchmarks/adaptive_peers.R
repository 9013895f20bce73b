# Usage: Rscript adaptive_peers.R METHOD IN OUT
# IN holds, for each case, two lengths, the values and the places. OUT gets the seconds taken and the heights.
arguments <- commandArgs(trailingOnly = TRUE)
suppressMessages(library(arguments[1], character.only = TRUE))
fit <- list(logspline = function(x) logspline(x), mclust = function(x) densityMclust(x, plot = FALSE, verbose = FALSE))
heights <- list(logspline = function(f, at) dlogspline(at, f), mclust = function(f, at) as.numeric(predict(f, at)))

input <- file(arguments[2], "rb")
output <- file(arguments[3], "wb")
while (length(sizes <- readBin(input, "double", 2))) {
  x <- readBin(input, "double", sizes[1])
  at <- readBin(input, "double", sizes[2])
  start <- proc.time()
  result <- tryCatch({
    f <- suppressWarnings(fit[[arguments[1]]](x))
    c(sum((proc.time() - start)[1:2]), heights[[arguments[1]]](f, at))
  }, error = function(e) rep(NaN, length(at) + 1))
  writeBin(result, output)
}
close(output)
