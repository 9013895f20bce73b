"""A published study, and the ways of setting our figures beside it."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from scipy import special

from bwcore.densities import MARRON_WAND
from bwcore.study.measured import Measured
from bwcore.study.protocol import Protocol
from bwcore.study.results import Results, Runs
from bwcore.study.settings import Study, density_label
from bwcore.study.summary import Summary
from bwcore.study.tables import Table, Tally

DIFFERS = 3  # standard errors; a table has too many cells for 2
LEGEND = (
    "Ours ± one Monte Carlo standard error, then [the printed figure]. "
    f"† marks a gap of more than {DIFFERS} standard errors of the difference."
)


@dataclass(frozen=True)
class Paper:
    """`design` is the study at full size. Unless it is `gaussian`, h is not on the library's scale.

    `counted` names the printed things that ours are tested against. It is None if there are only claims.
    """

    title: str
    summary: str
    design: Study
    protocol: Protocol
    tables: Callable[[Results], list[Table]]
    gaussian: bool = True
    counted: str | None = None
    as_run: Mapping[str, str] = field(default_factory=dict)  # Selectors to which the protocol adds options.

    def study(self, replications: int | None = None, seed: int = 0) -> Study:
        """The paper's study, by default with as many replications as it had."""
        design = self.design
        count = design.replications if replications is None else replications
        return Study(design.densities, design.sizes, design.selectors, count, seed, paper=design.paper)


def started_cases(results: Results) -> dict[tuple[str, int], dict[str, Runs]]:
    """Each selector's runs, at every density and n that has some."""
    study = results.study
    return {(d, n): results.runs(d, n) for d in study.densities for n in study.sizes if results.count(d, n)}


def failures(summaries: Iterable[Summary], labels: Mapping[str, str]) -> str:
    return ", ".join(f"{labels[one.selector]} {one.failures}" for one in summaries if one.failures) or "none"


def noise_of_both(results: Results, density: str, n: int, theirs: int) -> float:
    """The error of ours minus theirs, as a multiple of ours. Theirs is ours, scaled to their replications."""
    count = results.count(density, n)
    # An error estimated from a few samples is itself uncertain, which Student's t allows for.
    widening = special.stdtrit(max(count - 1, 1), special.ndtr(DIFFERS)) / DIFFERS
    return float(widening * math.sqrt(1 + count / theirs))


def differs(ours: Measured, printed: float, noise: float, rounding: float) -> bool:
    return abs(ours.value - printed) - rounding > DIFFERS * noise * ours.error > 0


class Tested(str):
    """A cell in which our figure was tested against the printed one."""


def beside(ours: object, printed: object, marked: bool | None = None) -> str:
    """`marked` is None where nothing is tested."""
    text = f"{ours} [{printed}]" + " †" * bool(marked)
    return text if marked is None or str(ours) == "–" else Tested(text)


def tallied(title: str, header: Sequence[str], rows: Sequence[Sequence[str]], note: str = "") -> Table:
    marks = [cell.endswith("†") for row in rows for cell in row if isinstance(cell, Tested)]
    return Table(title, header, rows, note, Tally(marks.count(False), 0, marks.count(True)))


def compared(ours: Measured, printed: float, noise: float, decimals: int) -> str:
    return beside(ours, f"{printed:.{decimals}f}", differs(ours, printed, noise, 0.5 * 10.0**-decimals))


def count_differs(ours: int, total: int, printed: float, theirs: int) -> bool:
    """Whether two counts of an event differ, by the pooled test of two proportions."""
    if total == 0:
        return False
    pooled = (ours + printed) / (total + theirs)
    error = math.sqrt(pooled * (1 - pooled) * (1 / total + 1 / theirs))
    return abs(ours / total - printed / theirs) - 0.5 / total - 0.5 / theirs > DIFFERS * error


def narrowest(*margins: Measured) -> Measured:
    """The margin of a claim that needs all of these to be positive."""
    return min(margins, key=_in_errors)


def widest(*margins: Measured) -> Measured:
    """The margin of a claim that needs any one of these to be positive."""
    return max(margins, key=_in_errors)


def _in_errors(margin: Measured) -> float:
    return margin.value / margin.error if margin.error > 0 else 0.0


def verdicts(
    title: str, claims: Mapping[str, Mapping[tuple[str, int], Measured]], note: str = "", aside: str = ""
) -> Table:
    """For a paper that prints no figures. Each claim has a margin in each case, positive where it holds.

    The claim named by `aside` is shown, but not held against the paper.
    """
    rows, tally = [], Tally(0, 0, 0)
    for claim, margins in claims.items():
        holds = [case for case, margin in margins.items() if _in_errors(margin) > 2]
        fails = [case for case, margin in margins.items() if _in_errors(margin) < -2]
        unclear = len(margins) - len(holds) - len(fails)
        rows.append([claim, str(len(holds)), str(unclear), str(len(fails)), _cases(fails, margins)])
        if claim != aside:
            tally = Tally(tally.agree + len(holds), tally.unclear + unclear, tally.differ + len(fails))
    key = "A case is one density at one n. It is unclear within two Monte Carlo standard errors."
    header = ["Claim", "Holds", "Unclear", "Fails", "Fails on densities"]
    return Table(title, header, rows, f"{key} {note}".strip(), tally)


def _cases(chosen: list[tuple[str, int]], among: Iterable[tuple[str, int]]) -> str:
    """Densities by number, with the sizes unless those are all that the claim covers."""
    parts = []
    for density in dict.fromkeys(density for density, _ in chosen):
        sizes, covered = ([str(n) for d, n in cases if d == density] for cases in (chosen, among))
        parts.append(f"{MARRON_WAND.index(density) + 1}" + f" (n = {', '.join(sizes)})" * (sizes != covered))
    return ", ".join(parts)


def numbered(density: str) -> str:
    """One of Marron and Wand's mixtures, with its number."""
    return f"{MARRON_WAND.index(density) + 1} {density_label(density)}"
