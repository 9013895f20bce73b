"""The trials behind what docs/validation/papers.md says of the gaps from the printed figures.

    python benchmarks/paper_gaps.py [points] [widths] [stages] [step] [theory]

Each takes a few minutes of one core at most.
"""

import sys
from unittest.mock import patch

import numpy as np

from bwcore.densities import DENSITIES, MARRON_WAND
from bwcore.spectrum.integrals import ROUGHNESS
from bwcore.study import PAPERS, Results, Study, epanechnikov, report, simulate, summarise
from bwcore.study.measured import paired_excess
from bwcore.study.papers import chacon_tenreiro, chiu, faraway_jhun
from bwcore.study.results import Task
from bwcore.study.runner import draw, replicate
from bwcore.study.theory import limiting_law

# The cells of Chacón and Tenreiro's Table 1 that differ at seed 0: density, n and our number of stages.
STAGE_GAPS = [
    *[(2, 1600, 0), (3, 400, 10), (3, 1600, 9), (6, 400, 2), (7, 200, 4), (9, 200, 4)],
    *[
        (10, 100, 17),
        (10, 200, 17),
        (10, 400, 14),
        (12, 1600, 15),
        (14, 400, 17),
        (14, 800, 19),
        (15, 200, 17),
    ],
]


def one_case(paper, density, n, count, seed=0):
    study = PAPERS[paper].study(count, seed)
    return Results(study, [replicate(study, Task(density, n, k + 1)) for k in range(count)])


def on_grids(name, n, ends, multiples):
    """Faraway and Jhun's protocol with other points or other half-widths."""
    density = DENSITIES[name]
    x, h = np.linspace(*ends, faraway_jhun.POINTS), epanechnikov.h_mise(density, n) * multiples
    grids = x, h, epanechnikov.mise(density, h, n), epanechnikov.GridEstimator(x, h)
    with patch.object(faraway_jhun, "_grids", return_value=grids):
        return one_case("faraway-jhun", name, n, faraway_jhun.REPLICATIONS)


def points():
    print("Lognormal coverage at n = 50 and 400 (printed: 29% and 53%)")
    for ends in [(-0.5, 8), (0, 5), (0, 10), (0.1, 10), (-1, 10), (0, 15), (-1, 15), (0, 20)]:
        runs = [on_grids("lognormal", n, ends, faraway_jhun.GRID).runs("lognormal", n) for n in (50, 400)]
        print(ends, *(f"{one['b1'].covered.mean():.0%}" for one in runs), flush=True)


def widths():
    print("The bimodal with half-widths from 0.5 to 2.5 h_MISE. Fixed is not h_MISE on this grid.")
    for n, first in ((50, 0), (400, 2)):
        results = on_grids("fj-bimodal", n, DENSITIES["fj-bimodal"].plot_range, np.geomspace(0.5, 2.5, 20))
        for table in report(results)[first : first + 2]:
            print(n, dict(zip(table.header[2:], table.rows[1][2:], strict=True)), flush=True)


def stages():
    print("On 2,000 new samples: the best, and how often a study of 1,000 would pick the printed one")
    rng = np.random.default_rng(0)
    for number, n, ours in STAGE_GAPS:
        name, printed = MARRON_WAND[number - 1], chacon_tenreiro.PRINTED[n][number - 1]
        runs = one_case("chacon-tenreiro-table-1", name, n, 2000, seed=1).runs(name, n)
        ise = np.array([one.ise for one in runs.values()])
        picks = np.array([ise[:, rng.integers(2000, size=1000)].mean(axis=1).argmin() for _ in range(1000)])
        gap = paired_excess(ise[printed], ise[ours]).times(100 / ise[ours].mean())
        print(
            f"{number} at {n}: ours {ours}, printed {printed}, now {ise.mean(axis=1).argmin()}; "
            f"picked {np.mean(picks == printed):.0%}; printed less ours {gap}%",
            flush=True,
        )


def step():
    """Three of Chiu's selectors as sums over evenly spaced frequencies, as an FFT gives them."""
    steps, h = (0.025, 0.05, 0.1, 0.2, 0.4, 0.8), np.geomspace(0.02, 2, 150)
    frequency, study = steps[0] * np.arange(1, 2401), PAPERS["chiu"].study()
    lost = (1 - np.exp(-0.5 * np.outer(h, frequency) ** 2)) ** 2
    for column, n in enumerate(chiu.SIZES):
        ratios = np.zeros((len(chiu.DENSITIES), 3, len(steps)))
        for row, name in enumerate(chiu.DENSITIES):
            for k in range(40):
                x = draw(study, Task(name, n, k + 1))[0]
                turns = np.cumprod(np.broadcast_to(np.exp(1j * steps[0] * x), (len(frequency), n)), axis=0)
                power, s = np.abs(turns.mean(axis=1)) ** 2, np.ptp(np.percentile(x, [25, 75])) / 1.349
                g = (21 / (40 * 2**0.5)) ** (1 / 13) * s * n ** (-2 / 13)
                for j, size in enumerate(steps):
                    on = slice(2**j - 1, None, 2**j)
                    excess, before = power[on] - 1 / n, np.cumsum(power[on] < 3 / n) == 0
                    weights = [before, *(np.exp(-((w * frequency[on]) ** 2)) for w in (g, g * x.std() / s))]
                    scores = ROUGHNESS / (n * h) + (weights * excess) @ lost[:, on].T * size / np.pi
                    ratios[row, :, j] += h[scores.argmin(axis=1)] / DENSITIES[name].h_mise(n) / 40
        for at, selector in enumerate(("cs", "scv:scale=iqr", "scv:scale=sd")):
            above = (ratios[:, at, :, None] > chiu.HEADINGS).sum(axis=0)
            counts = ["".join(map(str, one)) for one in -np.diff(above, append=0)]
            print(n, selector, "printed", chiu.PRINTED[selector][1].split()[column], *counts, flush=True)


def theory():
    sizes = (400, 1600, 6400, 25600)
    results = simulate(
        Study(["normal", "bimodal"], sizes, ["cv", "bcv", "pm", "cpi", "jmp", "cs"], 300), workers=1
    )
    print(report(results)[-1].markdown())
    for one in summarise(results):
        if (law := limiting_law(one.selector, DENSITIES[one.density], one.n)) and one.n in (400, 25600):
            seen = f"{one.ratio.value - 1:.3f} ± {one.sd_h.value / one.h_mise:.3f}"
            print(one.density, one.n, one.selector, seen, f"[{law.mean:.3f} ± {law.sd:.3f}]", one.correlation)


if __name__ == "__main__":
    trials = {trial.__name__: trial for trial in (points, widths, stages, step, theory)}
    for name in sys.argv[1:] or trials:
        trials[name]()
