"""The adaptive estimate beside other automatic density estimators, none of them told any bounds.

    python -m benchmarks.adaptive [errors] [columns] [speed] [gallery]

Needs the `test` and `benchmark` extras, and R with logspline and mclust.
Prints the tables of docs/validation/adaptive.md.
"""

import contextlib
import io
import logging
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections import defaultdict
from functools import partial
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from getdist import MCSamples
from PIL import Image
from pyvinecopulib.core import Kde1d
from scipy.stats import gmean

import bwcore
from benchmarks import real_columns
from benchmarks.known_shapes import SHAPES, SIZES, held_out_score, prominent_peaks, random_shape
from benchmarks.speed import milliseconds, table

SAMPLES, MIXTURES, LEFT_OUT = 10, 100, 2000
FIXED = "`kde(x)`"


def getdist(x):
    with contextlib.redirect_stdout(io.StringIO()):
        found = MCSamples(samples=x[:, None], names=["x"]).get1DDensity("x")
    return partial(np.interp, xp=found.x, fp=found.P / np.trapezoid(found.P, found.x), left=0, right=0)


def kde1d(x):
    found = Kde1d()
    found.fit(x)
    return found.pdf


def in_python(estimator, cases):
    for x, places in cases:
        start = time.process_time()
        f = estimator(x)
        yield time.process_time() - start, f(places)


def in_r(package, cases):
    with tempfile.TemporaryDirectory() as folder:
        given, found = Path(folder, "in"), Path(folder, "out")
        np.concatenate([np.r_[len(x), len(places), x, places] for x, places in cases]).tofile(given)
        script = Path(__file__).with_name("adaptive_peers.R")
        subprocess.run(["Rscript", script, package, given, found], check=True, capture_output=True)
        parts = np.split(np.fromfile(found), np.cumsum([len(places) + 1 for _, places in cases])[:-1])
    return [(part[0], part[1:]) for part in parts]


ESTIMATORS = {
    "**adaptive**": partial(in_python, partial(bwcore.kde, adaptive=True)),
    FIXED: partial(in_python, bwcore.kde),
    "logspline": partial(in_r, "logspline"),
    "mclust": partial(in_r, "mclust"),
    "GetDist": partial(in_python, getdist),
    "kde1d": partial(in_python, kde1d),
}


def heights_by_estimator(cases):
    """Where a peer fails it is credited with the fixed curve, and the failure is counted."""
    found = {name: [heights for _, heights in run(cases)] for name, run in ESTIMATORS.items()}
    failures = {name: sum(not np.isfinite(one).all() for one in each) for name, each in found.items()}
    print(f"{len(cases):,} cases; failures: {failures}\n")
    return {
        name: [
            one if np.isfinite(one).all() else fixed for one, fixed in zip(each, found[FIXED], strict=True)
        ]
        for name, each in found.items()
    }


def on_shapes(shapes, samples, rng):
    """By estimator: each shape's error over the fixed curve's, and the false peaks in a sample."""
    keys = [(name, n) for name in shapes for n in SIZES for _ in range(samples)]
    drawn = [shapes[name].draw(n, rng) for name, n in keys]
    # The values themselves are among the places, so that a bump on a lone one is seen.
    cases = [
        (x, np.r_[shapes[name].quantiles, x, np.linspace(x.min(), x.max(), 500)])
        for (name, _), x in zip(keys, drawn, strict=True)
    ]
    errors, peaks = defaultdict(lambda: defaultdict(float)), defaultdict(list)
    for estimator, found in heights_by_estimator(cases).items():
        for (name, n), (_, places), heights in zip(keys, cases, found, strict=True):
            errors[estimator][name, n] += shapes[name].error(heights[:1000])
            peaks[estimator].append(shapes[name].false_peaks(heights[np.argsort(places)]))
    ratios = {
        estimator: {name: gmean([found[name, n] / errors[FIXED][name, n] for n in SIZES]) for name in shapes}
        for estimator, found in errors.items()
    }
    return ratios, {estimator: np.mean(counts) for estimator, counts in peaks.items()}


def errors():
    rng = np.random.default_rng(2026)
    ratios, peaks = on_shapes(SHAPES, SAMPLES, rng)
    mixed, _ = on_shapes({at: random_shape(rng) for at in range(MIXTURES)}, 1, rng)
    long = [x for _, x in real_columns.columns(real_columns.REPORTING) if real_columns.is_long_and_untied(x)]
    shuffled = [(rng.permutation(x), n) for x in long for n in SIZES]
    cases = [(x[:n], x[n : n + LEFT_OUT]) for x, n in shuffled]
    scores = {
        name: np.array(
            [held_out_score(np.maximum(one, 0), left, x) for one, (x, left) in zip(found, cases, strict=True)]
        )
        for name, found in heights_by_estimator(cases).items()
    }
    rows = []
    for name, each in ratios.items():
        worst, gain = max(each, key=each.get), scores[name] - scores[FIXED]
        figures = [gmean(list(each.values())), gmean(list(mixed[name].values())), peaks[name]]
        rows.append(
            [
                name,
                *(f"{one:.2f}" for one in figures),
                f"{each[worst]:.2f} ({worst})",
                f"{gain.mean():+.3f}",
                f"{np.median(gain):+.3f}",
            ]
        )
    table(
        ["estimator", "error", "on mixtures", "false peaks", "worst density", "mean score", "median score"],
        rows,
    )
    lead = (scores["**adaptive**"] - scores["mclust"]).reshape(len(long), -1).mean(axis=1)
    error = lead.std(ddof=1) / len(long) ** 0.5
    print(f"lead over mclust: {lead.mean():+.3f} ± {error:.3f}, on {(lead > 0).sum()} of {len(long)}\n")
    others = [name for name in ratios if name != FIXED]
    table(
        ["error", *others], [[shape, *(f"{ratios[name][shape]:.2f}" for name in others)] for shape in SHAPES]
    )


def columns():
    shares = defaultdict(list)
    for _, x in real_columns.columns(real_columns.REPORTING):
        sample = bwcore.Sample(x)
        fixed, varying = bwcore.kde(sample), bwcore.kde(sample, adaptive=True)
        ragged, ok = prominent_peaks(fixed.density, 0.05) >= 5, fixed.selection.status == "ok"
        doubted = any(note.kind == "one_h" for note in fixed.selection.notes)
        shares["the fixed curve is ragged"].append(ragged)
        shares["it is ragged, and `ok`"].append(ragged and ok)
        shares["it has the doubt `one_h`"].append(doubted)
        shares["the adaptive curve is ragged"].append(prominent_peaks(varying.density, 0.05) >= 5)
        shares["it falls back to the fixed curve"].append(not varying.adaptive)
        better = any(note.kind == "better" for note in varying.notes)
        shares["it has the note `better`"].append(better)
        if doubted:
            shares["of those with `one_h`: it has the note `better`"].append(better)
        if x.min() >= 0:
            shares["of those never negative: the fixed curve has over 2% below 0"].append(
                fixed.cdf(-1e-300) > 0.02
            )
            shares["of those never negative: the adaptive curve has"].append(varying.cdf(-1e-300) > 0.02)
    table(
        ["columns where", "share", "of"],
        [[name, f"{np.mean(one):.1%}", f"{len(one):,}"] for name, one in shares.items()],
    )


def speed():
    rows = []
    for shape in ("normal", "bimodal", "lognormal(1)", "Cauchy", "exponential", "lognormal(2)"):
        row = [shape]
        for n, peer, runs in ((10**3, "logspline", 30), (10**6, "GetDist", 3)):
            rng = np.random.default_rng(0)
            cases = [(SHAPES[shape].draw(n, rng), np.zeros(1)) for _ in range(runs)]
            ours, theirs = (
                np.nanmedian([took for took, _ in ESTIMATORS[name](cases)]) for name in ("**adaptive**", peer)
            )
            row += [milliseconds(ours), milliseconds(theirs), f"{ours / theirs:.2f}"]
        x = SHAPES[shape].draw(10**7, rng)
        tracemalloc.start()
        bwcore.kde(x, adaptive=True)
        rows.append([*row, f"{tracemalloc.get_traced_memory()[1] / x.nbytes:.1f}"])
        tracemalloc.stop()
    table(
        [
            "density",
            "ms at 1e3",
            "logspline",
            "ratio",
            "ms at 1e6",
            "GetDist",
            "ratio",
            "inputs of memory at 1e7",
        ],
        rows,
    )


def gallery(path="docs/images/gallery.png", seed=0):
    """Thirty columns drawn at random, each with its histogram and both curves."""
    found = list(real_columns.columns(real_columns.REPORTING))
    figure, panels = plt.subplots(5, 6, figsize=(16, 10), layout="constrained")
    for panel, at in zip(
        panels.flat, np.random.default_rng(seed).choice(len(found), 30, replace=False), strict=True
    ):
        name, x = found[at]
        sample = bwcore.Sample(x)
        fixed, varying = bwcore.kde(sample), bwcore.kde(sample, adaptive=True)
        reach, step = 6 * (sample.iqr or np.ptp(x)), sample.step or 0
        low, high = np.clip([x.min(), x.max()], sample.median - reach, sample.median + reach)
        width = (high - low) / np.clip(2 * len(x) ** 0.45, 15, 60)
        width = step * max(1, round(width / step)) if step else width
        edges = np.arange(low - step / 2, high + width, width)
        bars = np.histogram(x, edges)[0] / (len(x) * width)
        panel.stairs(bars, edges, fill=True, color="0.85")
        panel.plot(fixed.x, fixed.density, color="#1659c7", linewidth=0.7)
        panel.plot(np.pad(varying.x, 1, "edge"), np.pad(varying.density, 1), color="#1c2430", linewidth=1.5)
        top = 1.1 * min(max(bars.max(), varying.density.max()), 2 * bars.max(), 2 * varying.density.max())
        panel.set(xlim=(low - 0.1 * (high - low), high + 0.1 * (high - low)), ylim=(0, top), yticks=[])
        masses = f", {sum(varying.point_masses.values()):.0%} in point masses" * bool(varying.point_masses)
        panel.set_title(f"{name.partition('/')[2][:34]}\nn = {len(x):,}{masses}", fontsize=9)
        panel.locator_params(nbins=4)
    figure.savefig(path, dpi=85)
    Image.open(path).convert("RGB").quantize(64).save(path, optimize=True)


if __name__ == "__main__":
    logging.disable(logging.WARNING)  # GetDist remarks on every hard case.
    parts = {part.__name__: part for part in (errors, columns, speed, gallery)}
    for part in sys.argv[1:] or parts:
        parts[part]()
