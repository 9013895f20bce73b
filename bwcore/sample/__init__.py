"""A checked column of numbers: its axis, its summaries, its rounding, its noise and what is odd about it."""

from bwcore.sample.sample import Sample, Scale, as_sample

__all__ = ["Sample", "Scale", "as_sample"]
