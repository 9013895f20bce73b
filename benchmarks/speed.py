"""Times bwcore beside its peers on the same values, with each one's error against exact pair sums.

    python -m benchmarks.speed

Needs the `test` extra, and R with KernSmooth and ks. Prints the tables of docs/validation/speed.md.
"""

import math
import subprocess
import tempfile
import time
import tracemalloc
import warnings
from functools import partial
from pathlib import Path

import numpy as np
from KDEpy import FFTKDE
from KDEpy.bw_selection import improved_sheather_jones
from statsmodels.nonparametric.kde import KDEUnivariate

import bwcore
from benchmarks import exact

PEERS = {"sj": "bw.SJ", "cv": "bw.ucv", "bcv": "bw.bcv", "dpi": "dpik", "jmp": "ks::hscv", "isj": "KDEpy ISJ"}
DRAWS = {
    "bimodal": lambda rng, n: rng.normal(size=n) + 3 * (rng.random(n) < 0.5),
    "normal and 99999": lambda rng, n: np.append(rng.normal(size=n), 99999),
    "Cauchy": lambda rng, n: rng.standard_cauchy(n),
    "Pareto": lambda rng, n: 1 + rng.pareto(1.5, n),
    "lognormal, σ = 3": lambda rng, n: rng.lognormal(0, 3, n),
    "rounded to 0.5": lambda rng, n: np.round(2 * rng.normal(size=n)) / 2,
}
CLEAN = [("bimodal", 10**3), ("bimodal", 10**6), ("bimodal", 10**7)]
HARD = [("normal and 99999", 10**3), *((name, 10**5) for name in list(DRAWS)[2:])]


def draw(name, n):
    return DRAWS[name](np.random.default_rng(0), n)


def timed(function):
    """The best time of at least three runs and half a second, and the result."""
    best, began, runs = math.inf, time.perf_counter(), 0
    while runs < 3 or (time.perf_counter() - began < 0.5 and runs < 300):
        start = time.perf_counter()
        result = function()
        best, runs = min(best, time.perf_counter() - start), runs + 1
    return best, result


def run_r(x, h, places):
    with tempfile.TemporaryDirectory() as folder:
        x.tofile(values := Path(folder) / "values")
        command = ["Rscript", Path(__file__).with_name("peers.R"), values, *map(str, [len(x), h, *places])]
        lines = subprocess.check_output(command, text=True).replace("NA", "NaN").splitlines()
    return {name: (float(took), np.array(rest, dtype=float)) for name, took, *rest in map(str.split, lines)}


def run_python_peers(x, h, places):
    def isj():
        try:
            return improved_sheather_jones(x[:, None])
        except ValueError:
            return math.nan

    def statsmodels():
        fitted = KDEUnivariate(x).fit(bw=h, gridsize=1024)
        return fitted.support, fitted.density

    curves = {
        "KDEpy FFTKDE": timed(lambda: FFTKDE(bw=h).fit(x).evaluate()),
        "statsmodels": timed(statsmodels),
    }
    results = {name: (took, np.interp(places, *curve)) for name, (took, curve) in curves.items()}
    return results | {"KDEpy ISJ": timed(isj)}


def milliseconds(seconds):
    return f"{float(f'{seconds * 1e3:.3g}'):,g}"


def cell(took, result, truth):
    error = np.max(np.abs(result - truth)) / np.max(truth)
    ratio = float(np.max(result) / np.max(truth))
    if math.isnan(error):
        return f"{milliseconds(took)} (fails)"
    if np.ndim(truth) == 0 and not 0.5 < ratio < 2:
        return f"{milliseconds(took)} ({'×' if ratio > 1 else '÷'}{max(ratio, 1 / ratio):,.0f})"
    return f"{milliseconds(took)} ({f'{error:.0e}' if error < 1e-3 else f'{error:.1%}'})"


def measure(name, n):
    """One column of the table of peers, and the time of bw.SJ."""
    x = draw(name, n)
    # For rounded values the right answer is that of the values before rounding.
    clean = np.random.default_rng(0).normal(size=n) if name.startswith("rounded") else x
    h, places = bwcore.select(x, "sj").h, np.quantile(x, np.linspace(0.02, 0.98, 15))
    with warnings.catch_warnings(action="ignore"):
        peers = run_r(x, h, places) | run_python_peers(x, h, places)
    column = {}
    for method, peer in PEERS.items():
        select = partial(bwcore.select, method=method, **({"stages": 2} if method == "jmp" else {}))
        truth = exact.bandwidth(clean, method, select(clean).h)
        took, result = timed(partial(select, x))
        column[f"**`{method}`**"], column[peer] = cell(took, result.h, truth), cell(*peers[peer], truth)
    truth = exact.density(x, h, places)
    took, f = timed(lambda: bwcore.kde(x, h))
    column["**`kde`**"] = cell(took, np.interp(places, f.x, f.density), truth)
    column |= {peer: cell(*peers[peer], truth) for peer in ("density", "KDEpy FFTKDE", "statsmodels")}
    return column, peers["bw.SJ"][0]


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    print("\n".join(f"| {' | '.join(line)} |" for line in lines), end="\n\n", flush=True)


def peer_table(cases):
    columns, times = zip(*(measure(*case) for case in cases), strict=True)
    header = ["ms (error)", *(f"{name}, {n:,}" for name, n in cases)]
    table(header, [[row, *(column[row] for column in columns)] for row in columns[0]])
    return times


def our_times(x):
    return timed(lambda: bwcore.select(x, "sj"))[0], timed(lambda: bwcore.compare(x))[0]


def beside(took, reference):
    return f"{milliseconds(took)} ms ({took / reference:.2g})"


def main():
    rows = []
    for case, r_time in zip(CLEAN, peer_table(CLEAN), strict=True):
        ours = [beside(took, r_time) for took in our_times(draw(*case))]
        rows.append([f"{case[1]:,}", f"{milliseconds(r_time)} ms", *ours])
    table(["n", "`bw.SJ`", '`select(x, "sj")` (ratio)', "`compare(x)` (ratio)"], rows)
    peer_table(HARD)

    sizes = (10**3, 10**6)
    times = {name: [took for n in sizes for took in our_times(draw(name, n))] for name in DRAWS}
    header = ["time (over bimodal)", *(f"`{call}`, {n:,}" for n in sizes for call in ("sj", "compare"))]
    table(header, [[name, *map(beside, row, times["bimodal"])] for name, row in times.items()])

    for name in DRAWS:
        x = draw(name, 10**7)
        tracemalloc.start()
        bwcore.compare(x)
        print(
            f"peak memory of compare, {name}, 1e7: {tracemalloc.get_traced_memory()[1] / x.nbytes:.2f} inputs"
        )
        tracemalloc.stop()
    for name in ("bimodal", "Cauchy"):
        print(f"mlcv, {name}, 1e5: {timed(partial(bwcore.select, draw(name, 10**5), 'mlcv'))[0]:.2f} s")


if __name__ == "__main__":
    main()
