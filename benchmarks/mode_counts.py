"""Measures how often `count_modes` finds a mode that is not there, and misses one that is.

python benchmarks/mode_counts.py [peaked] [flat] [levels] [power] [time] [--samples 400] [--seed 2]

The column for Hartigan's dip test needs the package diptest.
"""

import argparse
import time
import zlib

import numpy as np
from scipy.signal import lfilter

from bwcore import Sample
from bwcore.densities import DENSITIES
from bwcore.inference import count_modes

try:
    from diptest import diptest
except ImportError:
    diptest = None


def drawn(name, change=lambda x, rng: x, **options):
    return lambda n, rng: Sample(change(DENSITIES[name].draw(n, rng), rng), **options)


def rounded(x, step):
    return np.rint(x / step) * step


def heaped(x, rng, step, *tiers):
    """Each tier is a share of the values, and the multiple of the step that they are rounded to."""
    shares, multiples = zip(*tiers, strict=True)
    steps = step * rng.choice([*multiples, 1], len(x), p=[*shares, 1 - sum(shares)])
    return np.round(rounded(x, steps), 9)


def converted(mean, sd, factor, offset=0.0):
    """Whole numbers in one unit, converted to whole numbers in another."""
    return lambda x, rng: np.rint(np.rint(mean + sd * x) * factor + offset)


def steps(*ends):
    return lambda n, rng: Sample(rng.random(n) * rng.choice(ends, n))


def tilted(n, rng):
    x = rng.normal(0.7, 1.3, n)
    return Sample(x, weights=np.exp(0.5 * (((x - 0.7) / 1.3) ** 2 - x**2)))


def subjects(n, rng):
    labels = np.arange(n) // 10
    return Sample(rng.normal(size=labels[-1] + 1)[labels] + rng.normal(0, 0.1, n), clusters=labels)


def chain(n, rng):
    return Sample(lfilter([1], [1, -0.9], rng.normal(size=n + 100))[100:], serial=True)


TO_CELSIUS = converted(60, 15, 5 / 9, -160 / 9)
PEAKED = {
    "Normal": drawn("normal"),
    "Lognormal": drawn("lognormal"),
    "Cauchy": drawn("cauchy"),
    "Exponential, bounded": lambda n, rng: Sample(rng.exponential(size=n), bounds=(0, None)),
    "Normal, importance weights": tilted,
    "Normal, each row three times": drawn("normal", lambda x, rng: np.repeat(x, 3)),
    "Normal, 10 rows a subject, as clusters": subjects,
    "Normal, AR(1) with ρ = 0.9, as a series": chain,
    "Normal, rounded to 0.25": drawn("normal", lambda x, rng: rounded(x, 0.25)),
    "Lognormal, whole numbers, log scale": drawn("lognormal", lambda x, rng: np.ceil(8 * x), log=True),
    "Normal, 30% heaped on fives": drawn("normal", lambda x, rng: heaped(x, rng, 0.1, (0.3, 5))),
    "Lognormal, heaped on 5, 10 and 50": drawn(
        "lognormal", lambda x, rng: heaped(40 * x, rng, 1, (0.3, 5), (0.3, 10), (0.1, 50))
    ),
    "Cauchy, 50% heaped on tens": drawn("cauchy", lambda x, rng: heaped(x, rng, 0.1, (0.5, 10))),
    "Whole °F to whole °C": drawn("normal", TO_CELSIUS),
    "Whole °C to whole °F": drawn("normal", converted(15, 8, 9 / 5, 32)),
    "Whole inches to whole cm": drawn("normal", converted(67, 4, 2.54)),
    "Whole pounds to whole kg": drawn("normal", converted(170, 30, 0.45359237)),
}
FLAT = {
    "Uniform": steps(1),
    "Uniform, bounded": lambda n, rng: Sample(rng.random(n), bounds=(0, 1)),
    "Uniform on 1 to 20, bounded": lambda n, rng: Sample(rng.integers(1, 21, n), bounds=(1, 20)),
    "Two steps, 5 to 1": steps(1, 4),
    "Two steps, the lower long": steps(1, 5, 5, 5),
    "Three steps": steps(1, 2, 3),
    "Flat top, soft edges": lambda n, rng: Sample(3 * rng.random(n) + rng.normal(0, 0.4, n)),
}
MODAL = {
    "Bimodal": (2, drawn("bimodal")),
    "Bimodal, rounded to 0.1": (2, drawn("bimodal", lambda x, rng: rounded(x, 0.1))),
    "Bimodal, 30% heaped on fives": (2, drawn("bimodal", lambda x, rng: heaped(x, rng, 0.05, (0.3, 5)))),
    "Bimodal, whole °F to whole °C": (2, drawn("bimodal", TO_CELSIUS)),
    "Separated bimodal": (2, drawn("separated-bimodal")),
    "Skewed bimodal": (2, drawn("skewed-bimodal")),
    "Beta(½, ½), bounded": (2, lambda n, rng: Sample(rng.beta(0.5, 0.5, n), bounds=(0, 1))),
    "Normal, with 3% far off": (2, drawn("normal", lambda x, rng: x + 12 * (rng.random(len(x)) < 0.03))),
    "Trimodal": (3, drawn("trimodal")),
    "Claw": (5, drawn("claw")),
}


def samples_of(label, make, n, args):
    rng = np.random.default_rng([args.seed, n, zlib.crc32(label.encode())])
    return (make(n, rng) for _ in range(args.samples))


def counts(label, make, n, args, level=0.95):
    return np.array([count_modes(sample, level).count for sample in samples_of(label, make, n, args)])


def header(*names):
    print(f"\n| {' | '.join(names)} |\n|{' --- |' * len(names)}")


def row(label, cells):
    print(f"| {label} | {' | '.join(cells)} |", flush=True)


def false_modes(cases, args):
    sizes = args.sizes or (50, 500, 5000)
    header("one mode", *(f"n = {n:,}" for n in sizes))
    for label, make in cases.items():
        row(label, (f"{np.mean(counts(label, make, n, args) > 1):.1%}" for n in sizes))


def levels(args):
    chosen = (0.8, 0.9, 0.99)
    header("one mode, n = 500", *(f"level {level:.0%}" for level in chosen))
    for label in ("Normal", "Uniform"):
        make = (PEAKED | FLAT)[label]
        row(label, (f"{np.mean(counts(label, make, 500, args, level) > 1):.1%}" for level in chosen))


def power(args):
    sizes = args.sizes or (200, 500, 1000)
    header("density", "modes", *(f"n = {n:,}" for n in sizes), "too many")
    for label, (modes, make) in MODAL.items():
        found = np.array([counts(label, make, n, args) for n in sizes])
        shares = (f"{share:.0%}" for share in (found >= modes).mean(axis=1))
        row(label, [str(modes), *shares, f"{(found > modes).mean(axis=1).max():.1%}"])
        if label == "Bimodal" and diptest:
            tests = ([diptest(one.values)[1] for one in samples_of(label, make, n, args)] for n in sizes)
            row("Bimodal, by the dip test", ["2", *(f"{np.mean(np.less(p, 0.05)):.0%}" for p in tests), ""])


def times(_args):
    header("sample", "`count_modes`")
    for name, n in (("normal", 1000), ("bimodal", 500), ("normal", 10**6), ("cauchy", 10**6)):
        x, start = DENSITIES[name].draw(n, 0), time.process_time()
        count_modes(x)
        row(f"{DENSITIES[name].label}, n = {n:,}", [f"{time.process_time() - start:.2f} s"])


def main():
    parts = {
        "peaked": lambda args: false_modes(PEAKED, args),
        "flat": lambda args: false_modes(FLAT, args),
        "levels": levels,
        "power": power,
        "time": times,
    }
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)} (default: all)")
    parser.add_argument("--samples", type=int, default=400, help="for each figure")
    parser.add_argument("--sizes", type=int, nargs="+", help="the values of n")
    parser.add_argument("--seed", type=int, default=2, help="the weights were tuned on other seeds")
    args = parser.parse_args()
    if unknown := set(args.parts) - set(parts):
        parser.error(f"there is no part {min(unknown)!r}")
    for name in args.parts or parts:
        parts[name](args)


if __name__ == "__main__":
    main()
