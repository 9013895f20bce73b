"""Jones, Marron and Sheather (1996), section 3.3. It prints five conclusions and no figures."""

from collections.abc import Callable

import numpy as np

from bwcore.densities import MARRON_WAND
from bwcore.study.measured import Measured, excess, mean, paired_excess, standard_deviation
from bwcore.study.papers.paper import Paper, failures, narrowest, numbered, started_cases, verdicts
from bwcore.study.protocol import as_defined
from bwcore.study.results import Results, Runs
from bwcore.study.settings import Study
from bwcore.study.summary import summary_of
from bwcore.study.tables import Table

LABELS = {"normal": "ROT", "cv": "LSCV", "bcv": "BCV", "sj": "SJPI", "boot": "Bootstrap"}
SIZES = (100, 1000)
# The paper names neither its easy densities nor a limit for "near"; these are ours.
EASY = tuple(MARRON_WAND[number - 1] for number in (1, 2, 5, 6, 7, 8, 9))
HARD = tuple(density for density in MARRON_WAND if density not in EASY)
NEAR = 1.2
_SOMETIMES = "3. At n = 1,000 too (only sometimes, they say)"

Case = dict[str, Runs]


def _ratio(runs: Runs) -> Measured:
    return mean(runs.answered().h / runs.h_mise[0])


def _sd(runs: Runs) -> Measured:
    return standard_deviation(runs.answered().h)


def _too_large(runs: Runs) -> Measured:
    return excess(_ratio(runs), Measured(NEAR, 0))


def _near(runs: Runs) -> Measured:
    return narrowest(_too_large(runs).times(-1), excess(_ratio(runs), Measured(1 / NEAR, 0)))


def _steadier(case: Case, name: str, *others: str) -> Measured:
    return narrowest(*(excess(_sd(case[other]), _sd(case[name])) for other in others))


def _left_skew(runs: Runs) -> Measured:
    log = np.log(runs.answered().h)
    centred = log - mean(log).value
    # The second term adds nothing to the mean, and makes the error allow for the estimated centre.
    return mean(3 * mean(centred**2).value * centred - centred**3)


def _above(case: Case, name: str, other: str, factor: float = 1) -> Measured:
    return paired_excess(factor * case[name].h, case[other].h)


def _beats(case: Case, name: str, other: str) -> Measured:
    return paired_excess(case[other].ise, case[name].ise)


def _between(case: Case) -> Measured:
    return narrowest(paired_excess(case["sj"].h, case["sj"].h_mise), _above(case, "normal", "sj"))


def _conclusions(cases: dict[tuple[str, int], Case]) -> Table:
    def on(
        margin: Callable[[Case], Measured], densities: tuple[str, ...] = MARRON_WAND, size: int | None = None
    ) -> dict[tuple[str, int], Measured]:
        return {
            (d, n): margin(case) for (d, n), case in cases.items() if d in densities and size in (None, n)
        }

    claims = {
        "1. ROT's mean is too large": on(lambda c: _too_large(c["normal"])),
        "1. ROT varies least": on(lambda c: _steadier(c, "normal", "cv", "bcv", "sj", "boot")),
        "2. LSCV's mean is near h_MISE": on(lambda c: _near(c["cv"])),
        "2. LSCV varies more than SJPI": on(lambda c: _steadier(c, "sj", "cv")),
        "2. LSCV's log h is skewed downward": on(lambda c: _left_skew(c["cv"])),
        "3. BCV varies less than LSCV": on(lambda c: _steadier(c, "bcv", "cv")),
        "3. BCV's mean is too large at n = 100": on(lambda c: _too_large(c["bcv"]), size=100),
        _SOMETIMES: on(lambda c: _too_large(c["bcv"]), size=1000),
        "4. SJPI's mean is near h_MISE on easy densities": on(lambda c: _near(c["sj"]), EASY),
        "4. On hard ones it lies between h_MISE and ROT": on(_between, HARD),
        "4. SJPI beats LSCV on easy densities": on(lambda c: _beats(c, "sj", "cv"), EASY),
        "4. SJPI beats LSCV on hard ones": on(lambda c: _beats(c, "sj", "cv"), HARD),
        "5. The bootstrap's mean is above SJPI's": on(lambda c: _above(c, "boot", "sj")),
        "5. It is near SJPI's": on(lambda c: _above(c, "sj", "boot", NEAR)),
        "5. SJPI beats the bootstrap": on(lambda c: _beats(c, "sj", "boot")),
    }
    note = f"“Near” is within a factor of {NEAR}, “too large” is beyond it, and “beats” is by mean ISE."
    return verdicts("The five conclusions", claims, note, aside=_SOMETIMES)


def tables(results: Results) -> list[Table]:
    cases = started_cases(results)
    means, sds = [], []
    for (density, n), case in cases.items():
        summaries = [summary_of(density, n, name, runs) for name, runs in case.items()]
        where = [numbered(density), str(n)]
        means.append([*where, *(str(one.ratio) for one in summaries), failures(summaries, LABELS)])
        sds.append([*where, *(str(one.sd_h.times(1 / one.h_mise)) for one in summaries)])
    header = ["Density", "n", *LABELS.values()]
    return [
        _conclusions(cases),
        Table("Mean h over h_MISE", [*header, "Failures"], means),
        Table("Standard deviation of h over h_MISE", header, sds),
    ]


PAPER = Paper(
    "Jones, Marron and Sheather (1996), section 3.3",
    "The normal reference (ROT), two cross-validations, Sheather–Jones (SJPI) and the smoothed bootstrap "
    "on the 15 mixtures, against the paper's five conclusions.",
    Study(MARRON_WAND, SIZES, tuple(LABELS), 500, paper="jones-marron-sheather"),
    as_defined,
    tables,
)
