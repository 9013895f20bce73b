"""The regret of `auto` and of every published selector: `python -m benchmarks.auto_regret`.

Regret is the mean ISE over the mean ISE at h_MISE, on the same samples. Prints the tables of
docs/validation/regret.md.
The constants of `auto` were tuned on other seeds and other random mixtures than the default seed draws.
"""

import argparse
from collections.abc import Iterator

import numpy as np

import bwcore
from bwcore.common.arrays import Floats
from bwcore.densities import DENSITIES, Density, NormalMixture
from bwcore.selectors.registry import SELECTORS

SIZES = (100, 400, 1600)
METHODS = [name for name, entry in SELECTORS.items() if not entry.on_request]
RESAMPLES = 400


def random_mixture(rng: np.random.Generator) -> NormalMixture:
    """One to six components, from one of three recipes so that no recipe can be fitted."""
    parts, recipe = rng.integers(1, 7), rng.integers(3)
    weights = rng.dirichlet(np.full(parts, rng.choice([1.0, 2.0, 4.0])))
    means = rng.uniform(-3, 3, parts) if recipe else rng.normal(0, rng.uniform(0.7, 2.5), parts)
    if recipe == 1:
        return NormalMixture(weights, means, rng.uniform(0.1, 1, parts))
    narrowest = rng.choice([0.05, 0.1, 0.2])
    return NormalMixture(weights, means, np.exp(rng.uniform(np.log(narrowest), np.log(1.3), parts)))


def suites(mixtures: int, rng: np.random.Generator) -> Iterator[tuple[str, dict[str, tuple[Density, int]]]]:
    yield "Random mixtures", {f"no. {k}": (random_mixture(rng), SIZES[k % 3]) for k in range(mixtures)}
    for title, wanted in (("The papers' mixtures", True), ("Other densities", False)):
        chosen = {key: d for key, d in DENSITIES.items() if isinstance(d, NormalMixture) == wanted}
        yield title, {key + f" {n}": (density, n) for key, density in chosen.items() for n in SIZES}


def errors(density: Density, n: int, samples: int, rng: np.random.Generator) -> Floats:
    """The ISE of each method, and last at h_MISE, with a row for each sample."""
    rows = []
    for _ in range(samples):
        x = density.draw(n, rng)
        found = [result.h for result in bwcore.compare(x, METHODS).values()]
        rows.append(density.ise(x, [*found, density.h_mise(n)]))
    return np.array(rows)


def regret(ise: Floats) -> Floats:
    """By case and method. A sample on which a method failed is left out of both of its means."""
    answered = np.isfinite(ise[..., :-1])
    with np.errstate(invalid="ignore"):
        return np.asarray(np.nansum(ise[..., :-1], axis=1) / (ise[..., -1:] * answered).sum(axis=1))


def geometric_mean(regrets: Floats) -> Floats:
    return np.asarray(np.exp(np.nanmean(np.log(regrets), axis=-2)))


def report(title: str, cases: list[str], ise: Floats, rng: np.random.Generator) -> None:
    """Standard errors come from resampling each case's samples, so they are for these densities."""
    picks = rng.integers(ise.shape[1], size=(RESAMPLES, *ise.shape[:2], 1))
    again = np.array([regret(np.take_along_axis(ise, pick, axis=1)) for pick in picks])
    found = regret(ise)
    mean, means = geometric_mean(found), geometric_mean(again)
    auto = METHODS.index("auto")
    print(f"\n{title}: {len(cases)} cases, {ise.shape[1]} samples each\n")
    print("| selector | mean | over `auto` | worst | worst case | failed |\n" + "| --- " * 6 + "|")
    for i in np.argsort(mean):
        worst = int(np.nanargmax(found[:, i]))
        cells = (
            f"`{METHODS[i]}`",
            f"{mean[i]:.3f} ± {means[:, i].std():.3f}",
            f"{mean[i] - mean[auto]:+.3f} ± {(means[:, i] - means[:, auto]).std():.3f}",
            f"{found[worst, i]:.2f} ± {np.nanstd(again[:, worst, i]):.2f}",
            cases[worst],
            f"{np.isnan(ise[..., i]).mean():.1%}",
        )
        print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=100, help="for each density and n")
    parser.add_argument("--mixtures", type=int, default=90, help="how many random mixtures")
    parser.add_argument("--seed", type=int, default=2026)
    args = parser.parse_args()
    rng = np.random.default_rng(args.seed)
    for title, cases in suites(args.mixtures, rng):
        ise = np.array([errors(density, n, args.samples, rng) for density, n in cases.values()])
        report(title, list(cases), ise, rng)


if __name__ == "__main__":
    main()
