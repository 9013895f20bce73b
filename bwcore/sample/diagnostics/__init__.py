"""Finds what makes real data differ from clean draws: strays, ties, edges and skew."""
