"""A checked column of numbers: its axis, its summaries, its rounding, its noise and what is odd about it."""

from bwcore.sample.sample import Sample, as_sample, measurements_of

__all__ = ["Sample", "as_sample", "measurements_of"]
