"""Finds what makes real data differ from clean draws: strays, ties, edges and skew.

The thresholds here are empirical. benchmarks/diagnostics.py measures the false and missed notes they give.
"""
