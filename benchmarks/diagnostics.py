"""How often the notes are raised, rightly and wrongly: `python -m benchmarks.diagnostics`.

Prints the tables of docs/validation/diagnostics.md.
"""

from collections import Counter
from collections.abc import Callable

import numpy as np

import bwcore
from bwcore.common.arrays import Floats
from bwcore.densities import DENSITIES
from tests.data import column
from tests.sample.messy import heaped_ages, heaped_pay

FAULTS = ("stray", "point_mass", "heaped", "repeated")
Draw = Callable[[int, np.random.Generator], Floats]

HEAVY: dict[str, Draw] = {
    "cauchy": lambda n, rng: rng.standard_cauchy(n),
    "student": lambda n, rng: rng.standard_t(3, n),
    "lognormal": lambda n, rng: rng.lognormal(0, 3, n),
    "pareto": lambda n, rng: rng.pareto(1, n),
}
LIGHT: dict[str, Draw] = {key: d.draw for key, d in DENSITIES.items() if key not in ("cauchy", "lognormal")}
COUNTS: dict[str, Draw] = {
    "binomial": lambda n, rng: rng.binomial(20, 0.5, n),
    "rare": lambda n, rng: rng.poisson(0.5, n),
    "common": lambda n, rng: rng.poisson(30, n),
    "geometric": lambda n, rng: rng.geometric(0.1, n),
}
REAL = {  # File, column, and the fewest and most modes expected.
    "lean body mass": ("athletes", "lean_body_mass_kg", 2, 2),
    "eruptions": ("old_faithful", "eruption_min", 2, 2),
    "waiting times": ("old_faithful", "waiting_min", 2, 2),
    "earnings": ("earnings", "hourly_earnings_usd", 1, 3),
    "stamps": ("stamps", "thickness_mm", 5, 8),
}


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def heading(*cells: object) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def rounded(draws: dict[str, Draw], share_of_iqr: float) -> dict[str, Draw]:
    def wrap(draw: Draw) -> Draw:
        def coarse(n: int, rng: np.random.Generator) -> Floats:
            x = draw(n, rng)
            step = share_of_iqr * np.ptp(np.quantile(x, [0.25, 0.75]))
            return np.round(x / step) * step

        return coarse

    return {key: wrap(draw) for key, draw in draws.items()}


def false_alarms(rng: np.random.Generator) -> None:
    heading("clean draws", "samples", *(f"`{kind}`" for kind in (*FAULTS, "bound")))
    for label, draws, repeats in (
        ("normal", {"normal": LIGHT["normal"]}, 250),
        (f"{len(LIGHT)} densities of the papers", LIGHT, 15),
        ("the same, rounded to IQR/100", rounded(LIGHT, 0.01), 15),
        ("the same, rounded to IQR/10", rounded(LIGHT, 0.1), 15),
        ("Cauchy, t₃, lognormal with σ = 3, Pareto", HEAVY, 100),
        ("binomial, Poisson and geometric counts", COUNTS, 50),
    ):
        found = [
            {note.kind for note in bwcore.Sample(draw(n, rng)).notes}
            for draw in draws.values()
            for n in (30, 100, 1000, 10_000)
            for _ in range(repeats)
        ]
        raised = Counter(kind for kinds in found for kind in kinds)
        row(label, f"{len(found):,}", *(f"{raised[kind] / len(found):.1%}" for kind in (*FAULTS, "bound")))


def modes(x: Floats, method: str = "auto") -> int:
    return len(bwcore.kde(x, method).modes(0.05))


def heaping(rng: np.random.Generator, repeats: int = 30) -> None:
    sizes = (300, 1000, 10_000, 100_000)
    heading("named · mean modes", *(f"n = {n:,}" for n in sizes))
    for label, draw in (("ages", heaped_ages), ("pay", heaped_pay)):
        for share in (0, 0.1, 0.3, 0.7):
            cells = []
            for n in sizes:
                samples = [bwcore.Sample(draw(n, share, rng)) for _ in range(repeats)]
                named = np.mean([any(note.kind == "heaped" for note in one.notes) for one in samples])
                cells.append(f"{named:.0%} · {np.mean([modes(one) for one in samples]):.1f}")
            row(f"{label}, {share:.0%} heaped", *cells)


def subsamples(rng: np.random.Generator, repeats: int = 50) -> None:
    heading("data", "modes expected", "`auto`, 90%", "`sj`, 90%", "`auto`, bootstrap", "`sj`, bootstrap")
    for label, (file, name, fewest, most) in REAL.items():
        x = column(f"sample_data/{file}.csv", name)
        if file == "stamps":
            x = np.repeat(x, column("sample_data/stamps.csv", "count").astype(int))
        cells = []
        for size, replace in ((int(0.9 * len(x)), False), (len(x), True)):
            drawn = [rng.choice(x, size, replace=replace) for _ in range(repeats)]
            for method in ("auto", "sj"):
                cells.append(f"{np.mean([fewest <= modes(one, method) <= most for one in drawn]):.0%}")
        row(label, most if fewest == most else f"{fewest} to {most}", *cells)


if __name__ == "__main__":
    for table in (false_alarms, heaping, subsamples):
        table(np.random.default_rng(2026))
