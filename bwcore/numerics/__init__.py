"""Arithmetic that knows nothing of samples: points, binning, kernels and the search over h."""
