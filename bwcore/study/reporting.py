"""A study's results as tables of text."""

import math
from itertools import groupby

from bwcore.common.digits import brief
from bwcore.selectors.as_text import parse_selector
from bwcore.selectors.registry import SELECTORS
from bwcore.study.measured import Measured
from bwcore.study.papers import paper_of
from bwcore.study.results import Results, check_results
from bwcore.study.settings import ADAPTIVE, Study, density_label, find_density, with_one_h
from bwcore.study.summary import Summary, convergence, summarise
from bwcore.study.tables import Table
from bwcore.study.theory import theoretical_slope

HEADER = (
    "Selector",
    "Mean h",
    "Sd of h",
    "h / h_MISE",
    "Regret",
    "C (95% interval)",
    "Failed",
    "Several",
    "Correlation",
)
KEY = (
    "± is one Monte Carlo standard error. Regret is the mean ISE over that at h_MISE. C is the mean of "
    "MISE(h)/MISE(h_MISE) − 1. Figures leave out the samples on which a selector failed, which are counted "
    "under Failed. Several counts the samples with more than one minimum or root. Correlation is between h "
    "and the sample's own best h."
)
_ONLY_REGRET = "The adaptive curve has no single h, so it has a regret alone. Below 1, it beats h_MISE."
_LEFT_OUT = "The adaptive curve has no single h, so it is left out here."


def report(results: Results) -> list[Table]:
    """Lay results out as tables: beside the printed figures for a paper's study, else by density and size.

    Parameters
    ----------
    results : Results

    Returns
    -------
    list of Table
        Each has a `title`, a `header`, `rows` of text, a `note`, and `markdown()` to print it.

    Examples
    --------
    >>> from bwcore.study import Study, report, simulate
    >>> results = simulate(Study(["claw"], [100], ["cv", "sj"], replications=5), workers=1)
    >>> [row[0] for row in report(results)[0].rows]
    ['Cross-validation', 'Sheather–Jones']
    """
    check_results(results)
    study = results.study
    if paper := paper_of(study):
        return paper.tables(results)
    summaries = summarise(results)
    cells = [list(cell) for _, cell in groupby(summaries, key=lambda one: (one.density, one.n))]
    tables = [
        summary_table(study, cell, note=table_key(study) if cell is cells[-1] else "") for cell in cells
    ]
    return [*tables, _rate_table(study, summaries)] if has_rates(study) else tables


def has_rates(study: Study) -> bool:
    return len(study.sizes) > 1 and bool(with_one_h(study.selectors))


def table_key(study: Study) -> str:
    return f"{KEY} {_ONLY_REGRET}" if ADAPTIVE in study.selectors else KEY


def left_out(study: Study) -> str:
    """What a figure or table of h must add, if anything."""
    return _LEFT_OUT if ADAPTIVE in study.selectors else ""


def selector_label(selector: str) -> str:
    name, options = parse_selector(selector)
    label = SELECTORS[name].label if name in SELECTORS else "Adaptive" if name == ADAPTIVE else name
    return (
        f"{label} ({', '.join(f'{option} {value}' for option, value in options.items())})"
        if options
        else label
    )


def summary_table(study: Study, cell: list[Summary], note: str = "") -> Table:
    """The selectors on one density and size."""
    first = cell[0]
    density = density_label(first.density, study.densities)
    title = f"{density}, n = {first.n:,}: {first.replications:,} samples, h_MISE = {brief(first.h_mise)}"
    if math.isfinite(asymptotic := find_density(first.density).h_amise(first.n)):
        title += f", h_AMISE = {brief(asymptotic)}"
    rows = [
        [
            selector_label(one.selector),
            *map(str, (one.mean_h, one.sd_h, one.ratio, one.regret)),
            _comparison_number(one),
            _occurrences(one.failed, one.replications),
            "–" if one.several is None else _occurrences(one.several, one.replications),
            str(one.correlation),
        ]
        for one in cell
    ]
    return Table(title, HEADER, rows, note)


def _comparison_number(summary: Summary) -> str:
    if math.isnan(summary.c.value):
        return "–"
    decimals = 3 if summary.c.value < 1 else 2
    c, low, high = (f"{x:.{decimals}f}".replace("inf", "∞") for x in (summary.c.value, *summary.c_interval))
    return f"{c} ({low}–{high})"


def _occurrences(share: Measured, total: int) -> str:
    return f"{round(share.value * total):,} ({share.times(100)}%)" if share.value else "0"


def _rate_table(study: Study, summaries: list[Summary]) -> Table:
    def cell(selector: str, density: str) -> str:
        by_size = [one for one in summaries if (one.selector, one.density) == (selector, density)]
        slope, _ = convergence(by_size)
        theory = theoretical_slope(selector, find_density(density))
        return str(slope) if theory is None else f"{slope} [−{-theory:.2f}]"

    rows = [
        [selector_label(selector), *(cell(selector, density) for density in study.densities)]
        for selector in with_one_h(study.selectors)
    ]
    header = ["Selector", *(density_label(density, study.densities) for density in study.densities)]
    note = f"Fitted, then [in theory], where theory covers that selector and density. {left_out(study)}"
    return Table("Slope of the log relative error of h on log n", header, rows, note.rstrip())
