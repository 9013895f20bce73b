"""Chiu (1996), Table 3: on how many of 11 densities each selector oversmooths, and by how much."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bwcore.common.arrays import Floats
from bwcore.densities import Density
from bwcore.numerics.solve import Curve
from bwcore.selectors.as_text import parse_selector
from bwcore.selectors.registry import named
from bwcore.selectors.selection import select
from bwcore.study.measured import mean
from bwcore.study.papers.paper import DIFFERS, Paper, beside, noise_of_both, started_cases
from bwcore.study.protocol import Choice, Trial, choice_of, drawn_sample, scored
from bwcore.study.results import Results, Runs
from bwcore.study.settings import Study
from bwcore.study.tables import Table, Tally

DENSITIES = ("normal", "cauchy", "chi-squared", "lognormal", *(f"chiu-{k}" for k in range(1, 8)))
SIZES = (100, 400, 1600)
REPLICATIONS = 200
INTERVAL = (0.001, 2.0)
HEADINGS = np.array([1.5, 2, 3, 5, 10])
CLASSES = ("1.5–2", "2–3", "3–5", "5–10", "over 10")
KEY = (
    "“Over 10” also counts a density on which most samples give no answer inside the interval; for HSJM, one "
    "with any invalid estimate or a mean h over 2. "
    f"† marks counts that moving every mean by up to {DIFFERS} standard errors cannot turn into the "
    "printed ones."
)

# A digit for each heading, at each of the three sizes.
PRINTED = {
    "csm": ("CSM", "00000 00000 00000"),
    "csi": ("CSI", "00000 00000 00000"),
    "cpi": ("CPI", "00000 00000 00000"),
    "cv": ("CV", "00000 00000 00000"),
    "sj:scale=iqr": ("SJ, IQR", "22000 20000 10000"),
    "sj:scale=sd": ("SJ, SD", "32000 21000 21000"),
    "pm:scale=sd": ("PM, SD", "52000 32000 21000"),
    "pm:scale=iqr": ("PM, IQR", "33100 21000 00101"),
    "cs": ("CS", "02130 03120 04200"),
    "bcv": ("BCV", "21032 11013 00002"),
    "scv:scale=iqr": ("SCV, IQR", "12230 03220 12220"),
    "scv:scale=sd": ("SCV, SD", "22420 41320 32301"),
    "jmp:scale=sd": ("JMP, SD", "22221 22221 22131"),
    "jmp:scale=iqr": ("JMP, IQR", "02131 12140 12140"),
    "hsjm:scale=iqr": ("HSJM, IQR", "11122 02221 12211"),
    "hsjm:scale=sd": ("HSJM, SD", "21312 30312 21221"),
}


def protocol(
    density: Density, values: Floats, selectors: tuple[str, ...], _seed: np.random.SeedSequence
) -> Trial:
    sample, choices = drawn_sample(values), []
    for name, options in map(parse_selector, selectors):
        if "interval" in named(name).options:
            options["interval"] = INTERVAL
        selection = select(sample, name, **options)
        curve = selection.curve
        choices.append(_minimiser(curve) if curve and curve.kind == "minimum" else choice_of(selection))
    return scored(density, values, choices)


def _minimiser(curve: Curve) -> Choice:
    """The paper takes the minimiser over the interval: the lowest point, even if that is an end."""
    h = [*curve.solutions, *INTERVAL]
    lowest = int(np.argmin([*curve.solution_values, curve.value[0], curve.value[-1]]))
    return Choice(h[lowest], solutions=len(h) - 2, endpoint=float(h[lowest] in INTERVAL))


def _unanswered(runs: Runs) -> NDArray[np.bool_]:
    return np.asarray(np.isnan(runs.h) | (runs.endpoint == 1))


def _ratio(selector: str, runs: Runs, errors: float) -> float:
    """Mean h over h_MISE, moved by some standard errors. Infinite if it belongs in the last column."""
    h, unanswered = (
        one.value + errors * np.nan_to_num(one.error)
        for one in map(mean, (runs.answered().h, _unanswered(runs)))
    )
    # HSJM has no search: it is invalid, or lands outside the interval.
    outside = (runs.failed().any() or h > INTERVAL[1]) if selector.startswith("hsjm") else unanswered >= 0.5
    return math.inf if outside else float(h / runs.h_mise[0])


class Group(NamedTuple):
    """One selector at one size: how many densities fall in each of the `CLASSES`."""

    label: str
    n: int
    ours: tuple[int, ...]
    printed: tuple[int, ...]
    differs: bool | None  # None until every density has a sample.


def groups(results: Results) -> list[Group]:
    cases, found = started_cases(results), []
    for selector, (label, printed) in PRINTED.items():
        for size, digits in zip(SIZES, printed.split(), strict=True):
            ratios = [
                _ratio(selector, runs[selector], side * DIFFERS * noise_of_both(results, d, n, REPLICATIONS))
                for (d, n), runs in cases.items()
                if n == size
                for side in (-1, 0, 1)
            ]
            # How many densities lie above each heading.
            fewest, ours, most = (np.reshape(ratios, (-1, 3, 1)) > HEADINGS).sum(axis=0)
            theirs = tuple(map(int, digits))
            above = np.cumsum(theirs[::-1])[::-1]
            differs = bool(np.any((above < fewest) | (above > most)))
            counts = tuple((-np.diff(ours, append=0)).tolist())
            found.append(
                Group(label, size, counts, theirs, differs if len(ratios) == 3 * len(DENSITIES) else None)
            )
    return found


def tables(results: Results) -> list[Table]:
    cases, found = started_cases(results), groups(results)
    rows = [
        [
            one.label,
            str(one.n),
            *(
                beside(ours, theirs) if ours or theirs else ""
                for ours, theirs in zip(one.ours, one.printed, strict=True)
            ),
            "†" * bool(one.differs),
        ]
        for one in found
        if any(one.ours + one.printed)
    ]
    marks = [one.differs for one in found]
    unanswered = []
    for (density, n), runs in cases.items():
        counts = {LABELS[selector]: _unanswered(one).sum() for selector, one in runs.items()}
        if listed := "; ".join(f"{label} {count}" for label, count in counts.items() if count):
            unanswered.append([density, str(n), str(results.count(density, n)), listed])
    note = (
        "Ours, then [the printed figure]: on how many of the 11 densities mean h over h_MISE is so large. "
        f"Where both are 0, a cell or a whole row is left out. {KEY}"
    )
    header = ["Selector", "n", *CLASSES, "Differs"]
    return [
        Table("Table 3", header, rows, note, Tally(marks.count(False), 0, marks.count(True))),
        Table("No answer inside the interval", ["Density", "n", "Samples", "Without an answer"], unanswered),
    ]


LABELS = {selector: label for selector, (label, _) in PRINTED.items()}
PAPER = Paper(
    "Chiu (1996), Table 3",
    "How far each of 11 selectors oversmooths on 11 densities, with both scale estimates.",
    Study(DENSITIES, SIZES, LABELS, REPLICATIONS, paper="chiu"),
    protocol,
    tables,
    counted="sets of counts",
)
