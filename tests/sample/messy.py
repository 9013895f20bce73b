"""Draws with the faults of real columns."""

import numpy as np

import bwcore


def heaped_ages(n, share, rng):
    """Whole years, with that share moved to the nearest multiple of 5."""
    ages = rng.normal(42, 12, n)
    return np.where(rng.random(n) < share, 5 * np.round(ages / 5), np.round(ages))


def heaped_pay(n, share, rng, years=7):
    """Weekly pay in cents, with that share given as a round sum, divided by each year's price index."""
    pay = rng.lognormal(6.5, 0.5, n)
    unit = np.where(rng.random(n) < share, rng.choice([10, 50, 100], n), 0.01)
    return np.maximum(np.round(pay / unit), 1) * unit / (1.237 * 1.031 ** rng.integers(years, size=n))


def notes(x, **options):
    return {note.kind: note for note in bwcore.Sample(x, **options).notes}
