"""Measures how often bands cover, SiZer raises a false alarm and Silverman's test rejects.

python benchmarks/coverage.py [bands] [sizer] [modes] [time] [--samples 400]
"""

import argparse
import time
import zlib

import numpy as np

from bwcore import Sample, band, mode_test, select
from bwcore.densities import DENSITIES
from bwcore.inference import mode_tree, sizer
from bwcore.inference.band_cautions import TOO_NARROW
from bwcore.inference.bands import both_bands
from bwcore.inference.sizer import FALLING, RISING

RESAMPLES = 200
NORMAL, SEPARATED = DENSITIES["normal"], DENSITIES["separated-bimodal"]


def drawn(name, n):
    return lambda rng: Sample(DENSITIES[name].draw(n, rng))


def rounded(x, step):
    return np.rint(x / step) * step


def heaped(x, step, rng):
    return np.where(rng.random(len(x)) < 0.3, rounded(x, 5 * step), rounded(x, step))


def tilted(n, rng):
    """A standard normal, observed through draws from a shifted, wider one and importance weights."""
    x = rng.normal(0.7, 1.3, n)
    return Sample(x, weights=NORMAL.pdf(x) / NORMAL.pdf((x - 0.7) / 1.3))


def repeated(label, samples, measure):
    rng = np.random.default_rng(zlib.crc32(label.encode()))
    return np.array([measure(rng) for _ in range(samples)], dtype=float)


def header(*names):
    print(f"\n| {' | '.join(names)} |\n|{' --- |' * len(names)}")


def row(label, *cells):
    print(f"| {label} | {' | '.join(cells)} |", flush=True)


def covered(sample, pdf, rng, level=0.8, **options):
    """Whether the simultaneous band holds; the share of the bulk in the pointwise one; whether it warned."""
    whole, pointwise = both_bands(sample, level, rng, resamples=RESAMPLES, **options)
    truth = pdf(whole.x)
    inside = [(one.lower <= truth) & (truth <= one.upper) for one in (whole, pointwise)]
    warned = any(note.kind in TOO_NARROW for note in whole.notes)
    return inside[0].all(), inside[1][truth > 0.1 * truth.max()].mean(), warned


def bands(samples):
    header("density", "n = 50", "n = 400", "pointwise, n = 400", "warned, n = 400")
    names = "normal separated-bimodal fj-bimodal fj-contaminated beta cauchy kurtotic claw lognormal"
    for name in names.split():
        small, large = (
            repeated(
                f"{name} {n}",
                samples,
                lambda rng, n=n, name=name: covered(drawn(name, n)(rng), DENSITIES[name].pdf, rng),
            ).mean(axis=0)
            for n in (50, 400)
        )
        row(DENSITIES[name].label, *(f"{share:.0%}" for share in (small[0], *large)))

    def case(make, pdf=NORMAL.pdf, **options):
        return lambda rng: covered(make(rng), pdf, rng, **options)

    cases = {
        "Normal, n = 400, level 95%": case(drawn("normal", 400), level=0.95),
        "Normal, n = 10,000": case(drawn("normal", 10_000)),
        "Normal, n = 400, the paper's `fj`, `cv` and Epanechnikov": case(
            lambda rng: usable_by_cv(rng, 400), h="fj", pilot="cv", kernel="epanechnikov"
        ),
        "Normal, n = 400, rounded to 0.25": case(lambda rng: Sample(rounded(rng.normal(size=400), 0.25))),
        "Normal, n = 10,000, rounded to 0.5": case(lambda rng: Sample(rounded(rng.normal(size=10_000), 0.5))),
        "Normal, n = 2,000, 30% heaped": case(lambda rng: Sample(heaped(rng.normal(size=2000), 0.1, rng))),
        "Normal, 400 rows three times each": case(lambda rng: Sample(np.repeat(rng.normal(size=400), 3))),
        "Normal, n = 600, importance weights": case(lambda rng: tilted(600, rng)),
        "Half-normal, n = 400, bounded": case(
            lambda rng: Sample(np.abs(rng.normal(size=400)), bounds=(0, None)), lambda x: 2 * NORMAL.pdf(x)
        ),
        "Lognormal, n = 400, log scale": case(
            lambda rng: Sample(rng.lognormal(size=400), log=True), lambda x: NORMAL.pdf(np.log(x)) / x
        ),
    }
    header("case", "covered", "warned")
    for label, measure in cases.items():
        found = repeated(label, samples, measure).mean(axis=0)
        row(label, f"{found[0]:.0%}", f"{found[2]:.0%}")


def usable_by_cv(rng, n):
    """Cross-validation now and then picks an h so small that `band` refuses it as a pilot."""
    while True:
        sample = Sample(rng.normal(size=n))
        if select(sample, "fj").h < 20 * select(sample, "cv").h:
            return sample


def false_alarms(samples):
    def uniform(n, rng, change=lambda x: x, **options):
        return Sample(change(rng.random(n)), bounds=(0, 1), **options)

    cases = {
        "n = 50": lambda rng: uniform(50, rng),
        "n = 1,000": lambda rng: uniform(1000, rng),
        "n = 100,000": lambda rng: uniform(100_000, rng),
        "n = 1,000, lognormal weights": lambda rng: uniform(1000, rng, weights=rng.lognormal(size=1000)),
        "n = 10,000, rounded to 20 values": lambda rng: uniform(
            10_000, rng, lambda x: (np.floor(20 * x) + 0.5) / 20
        ),
        "300 rows three times each": lambda rng: uniform(300, rng, lambda x: np.repeat(x, 3)),
    }

    def alarms(sample):
        rows = [np.isin(one.states, (RISING, FALLING)).any() for one in sizer(sample).rows]
        return np.mean(rows), any(rows)

    header("uniform sample", "rows with a false alarm", "maps with one")
    for label, make in cases.items():
        found = repeated(label, samples, lambda rng, make=make: alarms(make(rng))).mean(axis=0)
        row(label, *(f"{share:.1%}" for share in found))


def modes(samples):
    def with_stray(rng):
        return Sample(np.append(SEPARATED.draw(200, rng), 1e12))

    cases = {
        "Normal, n = 200": (1, drawn("normal", 200)),
        "Normal, n = 10": (1, drawn("normal", 10)),
        "Cauchy, n = 200": (1, drawn("cauchy", 200)),
        "Lognormal, n = 200": (1, drawn("lognormal", 200)),
        "Uniform, n = 200": (1, lambda rng: Sample(rng.random(200))),
        "Uniform, n = 200, bounded": (1, lambda rng: Sample(rng.random(200), bounds=(0, 1))),
        "Two flat steps, n = 1,000": (1, lambda rng: Sample(rng.random(1000) * rng.choice([1, 4], 1000))),
        "Normal, n = 2,000, rounded to 0.25": (1, lambda rng: Sample(rounded(rng.normal(size=2000), 0.25))),
        "Normal, n = 2,000, 30% heaped": (1, lambda rng: Sample(heaped(rng.normal(size=2000), 0.1, rng))),
        "Normal, 200 rows three times each": (1, lambda rng: Sample(np.repeat(rng.normal(size=200), 3))),
        "Normal, n = 300, importance weights": (1, lambda rng: tilted(300, rng)),
        "Separated bimodal, n = 200, against a third mode": (2, drawn("separated-bimodal", 200)),
        "**Separated bimodal, n = 200**": (1, drawn("separated-bimodal", 200)),
        "**The same, and one value of 1e12**": (1, with_stray),
        "**Separated bimodal, n = 30**": (1, drawn("separated-bimodal", 30)),
        "**Beta(½, ½), n = 500, bounded**": (1, lambda rng: Sample(rng.beta(0.5, 0.5, 500), bounds=(0, 1))),
        "**Bimodal, n = 200**": (1, drawn("bimodal", 200)),
        "**Bimodal, n = 2,000**": (1, drawn("bimodal", 2000)),
    }

    def finds_more(sample, k, rng):
        rejects = mode_test(sample, k, rng, resamples=RESAMPLES - 1).p_value <= 0.05
        return rejects, sizer(sample).supported > k

    header("sample (bold: there is another mode)", "Silverman's test rejects", "SiZer supports another mode")
    for label, (k, make) in cases.items():
        found = repeated(label, samples, lambda rng, k=k, make=make: finds_more(make(rng), k, rng))
        row(label, *(f"{share:.1%}" for share in found.mean(axis=0)))


def times(_samples):
    header("sample", "`band`", "`mode_test`", "`sizer`", "`mode_tree`")
    for name, n in (("normal", 1000), ("normal", 10**6), ("cauchy", 10**6)):
        x = DENSITIES[name].draw(n, 0)
        cells = []
        for function in (band, mode_test, sizer, mode_tree):
            start = time.process_time()
            function(Sample(x))
            cells.append(f"{time.process_time() - start:.2f} s")
        row(f"{DENSITIES[name].label}, n = {n:,}", *cells)


def main():
    parts = {"bands": bands, "sizer": false_alarms, "modes": modes, "time": times}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)} (default: all)")
    parser.add_argument("--samples", type=int, default=400, help="for each figure")
    args = parser.parse_args()
    if unknown := set(args.parts) - set(parts):
        parser.error(f"there is no part {min(unknown)!r}")
    for name in args.parts or parts:
        parts[name](args.samples)


if __name__ == "__main__":
    main()
