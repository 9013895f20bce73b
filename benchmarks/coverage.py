"""Measures how often bands cover, SiZer raises a false alarm and Silverman's test rejects.

python benchmarks/coverage.py [bands] [harder] [cases] [sizer] [modes] [time] [--samples 400]
"""

import argparse
import itertools
import time
import zlib
from functools import partial

import numpy as np
from scipy import signal, stats

from bwcore import Sample, band, mode_test, select
from bwcore.densities import DENSITIES
from bwcore.inference import mode_tree, sizer
from bwcore.inference.band_cautions import TOO_NARROW
from bwcore.inference.bands import both_bands
from bwcore.inference.corrected_band import finest_held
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


def chain(n, rng, rho=0.9):
    """An autoregressive series of standard normal values."""
    steps = np.append(rng.normal(), np.sqrt(1 - rho**2) * rng.normal(size=n - 1))
    return signal.lfilter([1], [1, -rho], steps)


def subjects(rng):
    """100 subjects measured 10 times. The values are standard normal, and mostly the subject's own."""
    labels = np.repeat(np.arange(100), 10)
    return Sample(0.96 * rng.normal(size=100)[labels] + 0.28 * rng.normal(size=1000), clusters=labels)


def repeated(label, samples, measure):
    rng = np.random.default_rng(zlib.crc32(label.encode()))
    return np.array([measure(rng) for _ in range(samples)], dtype=float)


def header(*names):
    print(f"\n| {' | '.join(names)} |\n|{' --- |' * len(names)}")


def row(label, *cells):
    print(f"| {label} | {' | '.join(cells)} |", flush=True)


def covered(sample, pdf, rng, level=0.8, **options):
    """Whether the simultaneous band holds; its width; the pointwise one's share; whether it warned.

    The band is judged at all its points and between them, and as far again on each side, where its edges
    stay level. Widths are averaged over the true density, as a share of that density's own average.
    """
    whole, pointwise = both_bands(sample, level, rng, resamples=RESAMPLES, **options)
    low, high = whole.x[[0, -1]]
    wider = np.linspace(2 * low - high, 2 * high - low, 2000)
    x = whole.x if sample.log or sample.bounds != (None, None) else np.union1d(whole.x, wider)
    truth = pdf(x)
    lower, upper, near_lower, near_upper = (
        np.interp(x, whole.x, edge) for one in (whole, pointwise) for edge in (one.lower, one.upper)
    )
    mass = truth * np.gradient(x)
    return (
        ((lower <= truth) & (truth <= upper)).all(),
        (upper - lower) @ mass / (truth @ mass),
        ((near_lower <= truth) & (truth <= near_upper)) @ mass / mass.sum(),
        any(note.kind in TOO_NARROW for note in whole.notes),
    )


def band_table(names, sizes, samples):
    """The bootstrap is slow, so it gets the first quarter of the samples."""
    header(
        "density", "n", "80%", "95%", "pointwise", "warned", "width, 80% and 95%", "bootstrap: 80%", "width"
    )
    for name, n in itertools.product(names.split(), sizes):

        def measure(rng, levels, name=name, n=n, **options):
            sample = drawn(name, n)(rng)
            return [covered(sample, DENSITIES[name].pdf, 0, level, **options) for level in levels]

        both = partial(measure, levels=(0.8, 0.95))
        usual, high = repeated(f"{name} {n}", samples, both).mean(axis=0)
        old, old_high = repeated(f"{name} {n}", samples // 4, partial(both, pilot="auto")).mean(axis=0)
        shares = (f"{share:.0%}" for share in (usual[0], high[0], *usual[2:]))
        widths = f"{usual[1]:.2f}, {high[1]:.2f}", f"{old[0]:.0%}", f"{old[1]:.2f}, {old_high[1]:.2f}"
        row(DENSITIES[name].label, f"{n:,}", *shares, *widths)


def bands(samples):
    first_nine = " ".join(list(DENSITIES)[:9])
    band_table(f"{first_nine} lognormal", (200, 1000), samples)


def harder_bands(samples):
    band_table("normal strongly-skewed trimodal", (50,), samples)
    band_table("cauchy beta claw double-claw smooth-comb", (200, 1000), samples)

    def holds_average(rng, density, n):
        found = band(density.draw(n, rng))
        width = finest_held(found.pilot)
        truth = density.pdf(found.x[:, None] + width * np.linspace(-0.5, 0.5, 101)).mean(axis=1)
        return ((found.lower <= truth) & (truth <= found.upper)).all()

    header("80% band holds the moving average", "n = 200", "n = 1,000")
    for name in ("claw", "double-claw", "smooth-comb"):
        measures = {f"{name} {n}": partial(holds_average, density=DENSITIES[name], n=n) for n in (200, 1000)}
        shares = (repeated(label, samples, measure).mean() for label, measure in measures.items())
        row(DENSITIES[name].label, *(f"{share:.0%}" for share in shares))


def band_cases(samples):
    def case(make, pdf=NORMAL.pdf, **options):
        return lambda rng: covered(make(rng), pdf, rng, **options)

    def exponential(**options):
        return case(lambda rng: Sample(rng.exponential(size=400), **options), stats.expon.pdf)

    cases = {
        "Normal, n = 10,000": case(drawn("normal", 10_000)),
        "Cauchy, n = 10,000": case(drawn("cauchy", 10_000), DENSITIES["cauchy"].pdf),
        "Normal, n = 400, h = 0.1": case(drawn("normal", 400), h=0.1),
        "Normal, n = 400, h = 1": case(drawn("normal", 400), h=1),
        "Normal, n = 400, Epanechnikov": case(drawn("normal", 400), kernel="epanechnikov"),
        "Normal, n = 400, Faraway and Jhun's own band": case(
            lambda rng: usable_by_cv(rng, 400), h="fj", pilot="cv", kernel="epanechnikov"
        ),
        "Normal, n = 400, rounded to 0.25": case(lambda rng: Sample(rounded(rng.normal(size=400), 0.25))),
        "Normal, n = 10,000, rounded to 0.5": case(lambda rng: Sample(rounded(rng.normal(size=10_000), 0.5))),
        "Normal, n = 2,000, 30% heaped": case(lambda rng: Sample(heaped(rng.normal(size=2000), 0.1, rng))),
        "Normal, 400 rows three times each": case(lambda rng: Sample(np.repeat(rng.normal(size=400), 3))),
        "Normal, n = 600, importance weights": case(lambda rng: tilted(600, rng)),
        "Normal, 100 subjects 10 times each, `clusters`": case(subjects),
        "Normal, AR(1) with ρ = 0.9, n = 2,000, `serial`": case(
            lambda rng: Sample(chain(2000, rng), serial=True)
        ),
        "The same, taken as independent": case(lambda rng: Sample(chain(2000, rng))),
        "Half-normal, n = 400, bounded": case(
            lambda rng: Sample(np.abs(rng.normal(size=400)), bounds=(0, None)), lambda x: 2 * NORMAL.pdf(x)
        ),
        "Uniform, n = 400, bounded": case(
            lambda rng: Sample(rng.random(400), bounds=(0, 1)), stats.uniform.pdf
        ),
        "Exponential, n = 400, bounded": exponential(bounds=(0, None)),
        "Exponential, n = 400, no bound given": exponential(),
        "Gamma(2), n = 400, bounded": case(
            lambda rng: Sample(rng.gamma(2, size=400), bounds=(0, None)), lambda x: x * np.exp(-x)
        ),
        "Lognormal, n = 400, bounded": case(
            lambda rng: Sample(rng.lognormal(size=400), bounds=(0, None)), DENSITIES["lognormal"].pdf
        ),
        "Lognormal, n = 400, log scale": case(
            lambda rng: Sample(rng.lognormal(size=400), log=True), lambda x: NORMAL.pdf(np.log(x)) / x
        ),
    }
    header("case", "covered", "warned")
    for label, measure in cases.items():
        found = repeated(label, samples, measure).mean(axis=0)
        row(label, f"{found[0]:.0%}", f"{found[3]:.0%}")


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
    parts = {
        "bands": bands,
        "harder": harder_bands,
        "cases": band_cases,
        "sizer": false_alarms,
        "modes": modes,
        "time": times,
    }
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
