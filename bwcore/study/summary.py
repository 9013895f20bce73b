"""How each selector did."""

import math
from dataclasses import dataclass
from itertools import product
from numbers import Real

import numpy as np
from scipy import special

from bwcore.common.arguments import check_kind
from bwcore.study.measured import (
    UNKNOWN,
    Measured,
    correlation,
    log_slope,
    mean,
    ratio_of_means,
    root_mean_square,
    share,
    standard_deviation,
)
from bwcore.study.results import Results, Runs, check_results


@dataclass(frozen=True)
class Summary:
    """One selector on one density and size, as `summarise` returns it.

    A `Measured` has a `value` and its Monte Carlo standard `error`. Figures about h are over the samples on
    which the selector answered, which can flatter one that fails often. For "adaptive", which has no single
    h, they are NaN, and so is `c`.

    Attributes
    ----------
    density, selector : str
    n, replications, failures : int
    h_mise : float
        The bandwidth that minimises the exact MISE.
    mean_h, sd_h : Measured
    ratio : Measured
        The mean h over h_MISE.
    relative_error : Measured
        The root mean square of h/h_MISE − 1.
    regret : Measured
        The mean ISE over the mean ISE at h_MISE, on the same samples.
    c : Measured
        The comparison number: the mean of MISE(h)/MISE(h_MISE) − 1.
    c_interval : (float, float)
        Its 95% interval, from the spread between samples.
    failed, several : Measured
        The shares of samples with no answer, and with several minima or roots (None for a formula).
    correlation : Measured
        Between h and the bandwidth with the least ISE on the same sample.

    References
    ----------
    Park and Marron (1990), for the comparison number.

    Examples
    --------
    >>> from bwcore.study import Study, simulate, summarise
    >>> results = simulate(Study(["claw"], [100], ["cv", "sj"], replications=5), workers=1)
    >>> sj = summarise(results)[1]
    >>> sj.failures, sj.ratio.value > 1
    (0, True)
    """

    density: str
    n: int
    selector: str
    replications: int
    failures: int
    h_mise: float
    mean_h: Measured
    sd_h: Measured
    ratio: Measured
    relative_error: Measured
    regret: Measured
    c: Measured
    c_interval: tuple[float, float]
    failed: Measured
    several: Measured | None
    correlation: Measured = UNKNOWN


def summarise(results: Results, density: str | None = None, n: int | None = None) -> list[Summary]:
    """Work out how each selector did.

    Parameters
    ----------
    results : Results
    density : str, optional
        Only this one of the study's densities.
    n : int, optional
        Only this one of its sizes.

    Returns
    -------
    list of Summary
        One for each selector, on each density and size that has a finished sample.

    Examples
    --------
    >>> from bwcore.study import Study, simulate, summarise
    >>> results = simulate(Study(["claw"], [100], ["cv", "sj"], replications=5), workers=1)
    >>> [(one.density, one.n, one.selector) for one in summarise(results)]
    [('claw', 100, 'cv'), ('claw', 100, 'sj')]
    """
    check_results(results)
    check_kind("density", density, str | None, "one name")
    check_kind("n", n, Real | None, "one sample size")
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
        c_interval=_interval(c, good.h.size),
        failed=share(runs.failed()),
        several=None if np.isnan(runs.solutions).all() else share(runs.solutions > 1),
        correlation=correlation(good.h, good.h_ise),
    )


def _interval(c: Measured, count: int) -> tuple[float, float]:
    if count < 2:
        return (0.0, math.inf) if c.value >= 0 else (math.nan, math.nan)
    reach = float(special.stdtrit(count - 1, 0.975)) * c.error
    return max(c.value - reach, 0.0), c.value + reach


def convergence(summaries: list[Summary]) -> tuple[Measured, float]:
    """The slope and intercept of log relative error on log n, for one selector and density."""
    return log_slope([one.n for one in summaries], [one.relative_error for one in summaries])
