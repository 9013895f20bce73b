# For benchmarks/circle.py: each row of the file is a sample in radians.
# Writes the von Mises concentrations of three selectors, then the wrapped normal estimate at h = 0.3.
suppressMessages(library(circular))
files <- commandArgs(TRUE)
found <- apply(as.matrix(read.table(files[1])), 1, function(row) {
  x <- circular(as.numeric(row))
  at <- circular(2 * pi * (0:63) / 64)
  suppressWarnings(c(
    bw.nrd.circular(x),
    bw.cv.ml.circular(x, upper = 500),
    bw.cv.mse.circular(x, upper = 500),
    density(x, z = at, bw = 0.3, kernel = "wrappednormal", K = 10)$y
  ))
})
write.table(t(found), files[2], row.names = FALSE, col.names = FALSE)
