"""Read a lesson off its figure, and the plain sums to hold it against."""

import re

import numpy as np
from scipy import stats


def curves(scene, stop):
    """Each trace's (x, y) by name, with the slider at this stop."""
    moving = iter(stop.curves)
    traces = [trace for panel in scene.panels for trace in panel.traces]
    pairs = [(trace["name"], (trace["x"], trace["y"]) if "x" in trace else next(moving)) for trace in traces]
    assert next(moving, None) is None
    return {name: tuple(np.asarray(part, dtype=float) for part in curve) for name, curve in pairs}


def pieces(x, y):
    """The separate curves of a bundle."""
    gaps = np.flatnonzero(np.isnan(x))
    return [(x[a + 1 : b], y[a + 1 : b]) for a, b in zip([-1, *gaps[:-1]], gaps, strict=True)]


def numbers(text):
    """The numbers in a sentence, with percentages as fractions."""
    found = re.findall(r"(\d[\d,]*(?:\.\d+)?)(%?)", text)
    return [float(digits.replace(",", "")) / (100 if sign else 1) for digits, sign in found]


def gaussian_sum(grid, values, h):
    return stats.norm.pdf(np.asarray(grid)[:, None], values, h).mean(axis=1)


def peaks(y, height=0.05):
    return int(((y[1:-1] > y[:-2]) & (y[1:-1] >= y[2:]) & (y[1:-1] > height * y.max())).sum())


def squared_error(values, h, density):
    grid = np.linspace(-8, 8, 3201)
    return np.trapezoid((gaussian_sum(grid, values, h) - density.pdf(grid)) ** 2, grid)
