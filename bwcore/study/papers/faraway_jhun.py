"""Faraway and Jhun (1990), Tables 1 to 4: the smoothed bootstrap with the Epanechnikov kernel."""

from functools import lru_cache

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.densities import Density
from bwcore.study import epanechnikov
from bwcore.study.measured import correlation, mean, ratio_of_means, share, standard_deviation
from bwcore.study.papers.paper import LEGEND, Paper, beside, compared, count_differs, noise_of_both, tallied
from bwcore.study.protocol import Choice, Trial
from bwcore.study.results import Results
from bwcore.study.settings import Study, density_label
from bwcore.study.tables import Table

REPLICATIONS = 400
RESAMPLES = 100
POINTS = 100
LEVEL = 0.8
# The paper has 20 half-widths on a log grid, and does not give its ends. Ours are multiples of h_MISE.
GRID = 1.15 ** np.arange(-11, 9)
FIXED = 11

DENSITIES = ("normal", "fj-bimodal", "fj-contaminated", "lognormal", "cauchy", "beta")
LABELS = {"fixed": "Fixed", "cv": "CV", "b1": "b1", "b2": "b2"}

# Relative efficiency of fixed, CV, b1, b2; % of b1 better and worse than CV, of b2 than b1; % coverage.
EFFICIENCY = {
    50: [
        (1.09, 2.05, 1.69, 1.50, 58, 14, 33, 10, 65),
        (1.04, 1.39, 1.34, 1.38, 37, 46, 24, 46, 59),
        (1.06, 1.69, 1.51, 1.47, 38, 29, 24, 29, 54),
        (1.07, 1.45, 1.37, 1.38, 36, 47, 25, 47, 29),
        (1.06, 1.57, 1.41, 1.35, 39, 31, 25, 25, 47),
        (1.11, 1.84, 1.50, 1.38, 62, 18, 33, 19, 64),
    ],
    400: [
        (1.06, 1.51, 1.29, 1.22, 64, 16, 33, 14, 80),
        (1.06, 1.24, 1.13, 1.10, 59, 17, 24, 12, 81),
        (1.07, 1.49, 1.28, 1.20, 52, 16, 28, 10, 72),
        (1.04, 1.29, 1.17, 1.16, 52, 36, 27, 44, 53),
        (1.05, 1.40, 1.24, 1.19, 55, 20, 28, 13, 66),
        (1.10, 1.48, 1.28, 1.20, 62, 17, 34, 14, 72),
    ],
}
# The fixed half-width, then the mean and sd of those chosen by ISE, CV, b1 and b2.
BANDWIDTHS = {
    50: [
        (1.11, 1.07, 0.20, 1.11, 0.40, 1.13, 0.31, 1.18, 0.25),
        (0.64, 0.64, 0.09, 0.68, 0.22, 0.77, 0.22, 0.84, 0.24),
        (0.79, 0.76, 0.14, 0.82, 0.33, 0.91, 0.31, 0.98, 0.29),
        (0.49, 0.46, 0.12, 0.51, 0.22, 0.59, 0.22, 0.66, 0.22),
        (1.22, 1.19, 0.21, 1.27, 0.48, 1.40, 0.43, 1.49, 0.39),
        (1.20, 1.15, 0.24, 1.10, 0.39, 1.17, 0.29, 1.24, 0.23),
    ],
    400: [
        (0.70, 0.71, 0.13, 0.69, 0.18, 0.69, 0.11, 0.71, 0.08),
        (0.41, 0.40, 0.06, 0.40, 0.09, 0.41, 0.05, 0.42, 0.03),
        (0.49, 0.48, 0.08, 0.45, 0.14, 0.48, 0.10, 0.50, 0.07),
        (0.22, 0.23, 0.04, 0.21, 0.07, 0.25, 0.05, 0.28, 0.04),
        (0.74, 0.73, 0.12, 0.69, 0.20, 0.74, 0.14, 0.77, 0.11),
        (0.70, 0.71, 0.14, 0.67, 0.20, 0.70, 0.13, 0.73, 0.10),
    ],
}


@lru_cache(maxsize=16)
def _grids(density: Density, n: int) -> tuple[Floats, Floats, Floats, epanechnikov.GridEstimator]:
    x, h = np.linspace(*density.plot_range, POINTS), epanechnikov.h_mise(density, n) * GRID
    return x, h, epanechnikov.mise(density, h, n), epanechnikov.GridEstimator(x, h)


def protocol(density: Density, values: Floats, _: tuple[str, ...], seed: np.random.SeedSequence) -> Trial:
    rng = np.random.default_rng(seed)
    x, h, mise, estimator = _grids(density, values.size)
    estimates = estimator(values[None])[..., 0]
    errors = estimates - density.pdf(x)
    ise = (errors**2).sum(axis=1) * (x[1] - x[0])

    picks = [FIXED, int(epanechnikov.cross_validation(values, h).argmin())]
    covered = [np.nan, np.nan]
    for _step in range(2):
        pilot = picks[-1]
        deviations = estimator(epanechnikov.smoothed_resamples(values, h[pilot], RESAMPLES, rng))
        deviations -= estimates[pilot][:, None]
        pick = int(np.einsum("hxb,hxb->h", deviations, deviations).argmin())
        half_width = np.quantile(np.abs(deviations[pick]).max(axis=0), LEVEL, method="inverted_cdf")
        picks.append(pick)
        covered.append(float(np.abs(errors[pick]).max() <= half_width))

    choices = [
        Choice(h[pick], endpoint=float(pick in (0, h.size - 1)), covered=inside)
        for pick, inside in zip(picks, covered, strict=True)
    ]
    return Trial(
        choices, ise[picks], mise[picks], (h[FIXED], mise[FIXED], ise[FIXED], h[ise.argmin()], ise.min())
    )


def _efficiency(results: Results, n: int) -> list[list[str]]:
    rows = []
    for density, printed in zip(DENSITIES, EFFICIENCY[n], strict=True):
        runs, noise = results.runs(density, n), noise_of_both(results, density, n, REPLICATIONS)
        row = [density_label(density)]
        for one, figure in zip(runs.values(), printed, strict=False):
            row.append(compared(ratio_of_means(one.ise, one.least_ise), figure, noise, 2))
        cv, b1, b2 = (runs[name].ise for name in ("cv", "b1", "b2"))
        events = (b1 < cv, b1 > cv, b2 < b1, b2 > b1, runs["b1"].covered == 1)
        for happened, percent in zip(events, printed[4:], strict=True):
            marked = count_differs(
                int(happened.sum()), happened.size, percent / 100 * REPLICATIONS, REPLICATIONS
            )
            value, error = share(happened).times(100)
            row.append(beside(f"{value:.0f} ± {error:.0f}" if happened.size else "–", percent, marked))
        rows.append(row)
    return rows


def _bandwidths(results: Results, n: int) -> list[list[str]]:
    rows = []
    for density, (fixed, *printed) in zip(DENSITIES, BANDWIDTHS[n], strict=True):
        runs, noise = results.runs(density, n), noise_of_both(results, density, n, REPLICATIONS)
        chosen = (runs["cv"].h_ise, runs["cv"].h, runs["b1"].h, runs["b2"].h)
        ours = [statistic(h) for h in chosen for statistic in (mean, standard_deviation)]
        cells = [compared(estimate, figure, noise, 2) for estimate, figure in zip(ours, printed, strict=True)]
        rows.append([density_label(density), beside(mean(runs["fixed"].h), f"{fixed:.2f}"), *cells])
    return rows


def _correlations(results: Results) -> Table:
    steps, sizes = ("cv", "b1", "b2"), results.study.sizes
    rows = []
    for density in DENSITIES:
        runs = [results.runs(density, n)[step] for n in sizes for step in steps]
        rows.append([density_label(density), *(str(correlation(one.h, one.h_ise)) for one in runs)])
    header = ["Density", *(f"{LABELS[step]}, n = {n}" for n in sizes for step in steps)]
    note = "The paper prints none, and says that it is negative, and stronger for the bootstrap than for CV."
    return Table("Correlation with the sample's best half-width", header, rows, note)


def tables(results: Results) -> list[Table]:
    contests = ["b1 beats CV", "CV beats b1", "b2 beats b1", "b1 beats b2"]
    efficiency = ["Density", *LABELS.values(), *contests, "Coverage"]
    moments = [f"{name} {part}" for name in ("ISE", "CV", "b1", "b2") for part in ("mean", "sd")]
    bandwidths = ["Density", "Fixed", *moments]
    key = "Mean ISE over the mean least ISE on the grid, then percentages of samples. The band is b1's."
    note = f"{key} {LEGEND}"
    return [
        tallied("Table 1: efficiency and coverage, n = 50", efficiency, _efficiency(results, 50), note),
        tallied("Table 2: half-widths, n = 50", bandwidths, _bandwidths(results, 50)),
        tallied("Table 3: efficiency and coverage, n = 400", efficiency, _efficiency(results, 400)),
        tallied("Table 4: half-widths, n = 400", bandwidths, _bandwidths(results, 400)),
        _correlations(results),
    ]


PAPER = Paper(
    "Faraway and Jhun (1990), Tables 1 to 4",
    "Cross-validation against one and two steps of the smoothed bootstrap (b1, b2), with the Epanechnikov "
    "kernel, and how often the 80% band covers the density.",
    Study(DENSITIES, (50, 400), tuple(LABELS), REPLICATIONS, paper="faraway-jhun"),
    protocol,
    tables,
    gaussian=False,
    counted="figures",
)
