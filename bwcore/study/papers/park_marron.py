"""Park and Marron (1990), Table 1."""

import math

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.densities import Density
from bwcore.selectors.selection import select
from bwcore.spectrum.integrals import ROUGHNESS
from bwcore.study.papers.paper import (
    LEGEND,
    Paper,
    beside,
    compared,
    count_differs,
    differs,
    noise_of_both,
    tallied,
)
from bwcore.study.protocol import Choice, Trial, drawn_sample, scored
from bwcore.study.results import Results
from bwcore.study.settings import Study, density_label, find_density
from bwcore.study.summary import summary_of
from bwcore.study.tables import Table

REPLICATIONS = 500
OVERSMOOTHING = np.sqrt(7) * (2 * ROUGHNESS / 45) ** (1 / 5)  # 1.10, where Terrell (1990) has 1.144
LABELS = {"oversmoothed": "OS", "pm": "PI", "bcv": "BCV", "cv": "CV"}

# h_MISE; then for OS, PI, BCV and CV: the interval for C, the mean and sd of h, end points, multiple roots.
PRINTED: dict[tuple[str, int], tuple[float, list[tuple[float, ...]]]] = {
    ("normal", 100): (0.445, [
        (0.011, 0.014, 0.441, 0.031), (0.061, 0.078, 0.479, 0.066, 0, 0),
        (0.073, 0.094, 0.508, 0.056, 0, 0), (0.195, 0.251, 0.439, 0.118, 9, 31)]),
    ("normal", 400): (0.330, [
        (0.003, 0.004, 0.334, 0.012), (0.017, 0.022, 0.344, 0.026, 0, 0),
        (0.019, 0.025, 0.348, 0.026, 0, 0), (0.118, 0.156, 0.322, 0.069, 7, 29)]),
    ("bimodal", 100): (0.385, [
        (0.163, 0.209, 0.526, 0.027), (0.162, 0.208, 0.508, 0.083, 0, 0),
        (0.865, 1.110, 0.787, 0.116, 3, 19), (0.182, 0.234, 0.410, 0.130, 7, 43)]),
    ("bimodal", 400): (0.272, [
        (0.331, 0.424, 0.399, 0.010), (0.066, 0.085, 0.317, 0.031, 0, 0),
        (0.435, 0.559, 0.375, 0.140, 26, 55), (0.093, 0.119, 0.271, 0.058, 5, 8)]),
    ("pm-outlier", 100): (0.185, [
        (0.697, 0.894, 0.382, 0.033), (0.223, 0.286, 0.263, 0.069, 0, 0),
        (1.006, 1.290, 0.441, 0.093, 134, 41), (0.182, 0.234, 0.204, 0.077, 4, 32)]),
    ("pm-outlier", 400): (0.126, [
        (1.546, 1.983, 0.290, 0.012), (0.108, 0.139, 0.156, 0.021, 0, 0),
        (0.515, 0.661, 0.195, 0.066, 31, 45), (0.083, 0.106, 0.129, 0.029, 0, 7)]),
    ("pm-variance", 100): (0.186, [
        (0.726, 0.931, 0.324, 0.033), (0.090, 0.116, 0.212, 0.038, 0, 0),
        (0.635, 0.815, 0.290, 0.109, 53, 57), (0.152, 0.195, 0.191, 0.052, 2, 33)]),
    ("pm-variance", 400): (0.134, [
        (1.108, 1.421, 0.245, 0.013), (0.029, 0.037, 0.145, 0.013, 0, 0),
        (0.038, 0.049, 0.148, 0.014, 0, 0), (0.096, 0.123, 0.133, 0.029, 3, 24)]),
}  # fmt: skip


def protocol(density: Density, values: Floats, _: tuple[str, ...], _seed: np.random.SeedSequence) -> Trial:
    sample, best = drawn_sample(values), density.h_mise(values.size)
    low, high = best / 3, 3 * best
    choices = [Choice(OVERSMOOTHING * sample.sd * values.size ** (-1 / 5))]

    roots = select(sample, "pm", scale="iqr", interval=(low, high)).curve
    assert roots is not None
    choices.append(_largest(list(roots.solutions), low, high))

    for name in ("bcv", "cv"):
        curve = select(sample, name, interval=(low, high)).curve
        assert curve is not None
        # An end of the range counts as a local minimum if the criterion falls toward it.
        falls = {low: curve.value[0] < curve.value[1], high: curve.value[-1] < curve.value[-2]}
        choices.append(_largest([*curve.solutions, *(end for end in falls if falls[end])], low, high))
    return scored(density, values, choices)


def _largest(solutions: list[float], low: float, high: float) -> Choice:
    h = max(solutions, default=high)
    return Choice(h, solutions=len(solutions), endpoint=float(h in (low, high)))


def pivoted_interval(c: float, count: int) -> tuple[float, float]:
    """Their equation 4.2, which takes each sample's excess MISE to be a multiple of χ²₁."""
    t = 1.96 * math.sqrt(2 / count)
    return c / (1 + t), c / (1 - t) if t < 1 else math.inf


def tables(results: Results) -> list[Table]:
    rows, optimal = [], []
    for (density, n), (h_mise, printed) in PRINTED.items():
        noise = noise_of_both(results, density, n, REPLICATIONS)
        where = [density_label(density), str(n)]
        for (name, runs), (low, high, mean_h, sd_h, *counts) in zip(
            results.runs(density, n).items(), printed, strict=True
        ):
            ours = summary_of(density, n, name, runs)
            # Their estimate of C is the harmonic mean of the ends of its interval.
            c_differs = differs(ours.c, 2 / (1 / low + 1 / high), noise, 0.0005)
            ends = pivoted_interval(ours.c.value, runs.h.size) if runs.h.size else ()
            interval = "–".join(f"{end:.3f}" for end in ends).replace("inf", "∞") or "–"
            row = [*where, LABELS[name], beside(interval, f"{low:.3f}–{high:.3f}", c_differs)]
            row += [compared(ours.mean_h, mean_h, noise, 3), compared(ours.sd_h, sd_h, noise, 3)]
            for seen, count in zip((runs.endpoint == 1, runs.solutions > 1), counts, strict=False):
                marked = count_differs(int(seen.sum()), seen.size, count, REPLICATIONS)
                row.append(beside(round(REPLICATIONS * seen.mean()) if seen.size else "–", count, marked))
            rows.append(row + ["", ""] * (not counts))
        optimal.append([*where, beside(f"{find_density(density).h_mise(n):.3f}", f"{h_mise:.3f}")])
    header = ["Density", "n", "Selector", "95% interval for C", "Mean h", "Sd of h", "End point", "Several"]
    note = (
        f"{LEGEND} The interval is their equation 4.2. The last two columns are per {REPLICATIONS} samples."
    )
    return [
        tallied("Table 1", header, rows, note),
        Table("Table 1: the optimal bandwidths", ["Density", "n", "h_MISE"], optimal),
    ]


PAPER = Paper(
    "Park and Marron (1990), Table 1",
    "Their plug-in (PI) against cross-validation (CV), biased cross-validation (BCV) and oversmoothing (OS), "
    "on four normal mixtures.",
    Study([density for density, _ in PRINTED], (100, 400), tuple(LABELS), REPLICATIONS, paper="park-marron"),
    protocol,
    tables,
    counted="figures",
    as_run={"pm": "pm:scale=iqr"},
)
