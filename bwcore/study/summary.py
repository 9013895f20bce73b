"""How each selector did."""

import math
from dataclasses import dataclass
from itertools import product

import numpy as np

from bwcore.study.measured import (
    Measured,
    log_slope,
    mean,
    ratio_of_means,
    root_mean_square,
    share,
    standard_deviation,
)
from bwcore.study.results import Results, Runs


@dataclass(frozen=True)
class Summary:
    """One selector on one density and size. Figures about h are over the samples on which it answered."""

    density: str
    n: int
    selector: str
    replications: int
    failures: int
    h_mise: float
    mean_h: Measured
    sd_h: Measured
    ratio: Measured  # mean h over h_MISE
    relative_error: Measured  # the root mean square of h/h_MISE − 1
    regret: Measured  # mean ISE over the mean ISE at h_MISE, on the same samples
    c: Measured  # Park and Marron's comparison number: the mean of MISE(h)/MISE(h_MISE) − 1
    c_interval: tuple[float, float]  # their 95% interval
    failed: Measured  # as a share
    several: Measured | None  # the share with several minima or roots; None for a formula


def summarise(results: Results, density: str | None = None, n: int | None = None) -> list[Summary]:
    """A summary for each selector, density and size with a finished sample; or for one density or size."""
    study = results.study
    return [
        summary_of(*cell, selector, runs)
        for cell in product(study.densities, study.sizes)
        if density in (None, cell[0]) and n in (None, cell[1]) and results.count(*cell)
        for selector, runs in results.runs(*cell).items()
    ]


def summary_of(density: str, n: int, selector: str, runs: Runs) -> Summary:
    good = runs.answered()
    c = mean(good.mise / good.least_mise - 1)
    return Summary(
        density,
        n,
        selector,
        replications=runs.h.size,
        failures=runs.h.size - good.h.size,
        h_mise=float(runs.h_mise[0]) if runs.h.size else math.nan,
        mean_h=mean(good.h),
        sd_h=standard_deviation(good.h),
        ratio=mean(good.h / good.h_mise),
        relative_error=root_mean_square(good.h / good.h_mise - 1),
        regret=ratio_of_means(good.ise, good.ise_at_h_mise),
        c=c,
        c_interval=_pivoted_interval(c.value, good.h.size),
        failed=share(np.isnan(runs.h)),
        several=None if np.isnan(runs.solutions).all() else share(runs.solutions > 1),
    )


def _pivoted_interval(c: float, count: int) -> tuple[float, float]:
    """Equation 4.2 of Park and Marron, which takes each sample's excess MISE to be a multiple of χ²₁."""
    t = 1.96 * math.sqrt(2 / max(count, 1))
    return c / (1 + t), c / (1 - t) if t < 1 else math.inf


def convergence(summaries: list[Summary]) -> tuple[Measured, float]:
    """The slope and intercept of log relative error on log n, for one selector and density."""
    return log_slope([one.n for one in summaries], [one.relative_error for one in summaries])
