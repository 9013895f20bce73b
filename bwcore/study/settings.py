"""The settings of a study. Densities and selectors are held as text, as they are saved and typed."""

import json
import shlex
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from functools import lru_cache
from typing import Any

from bwcore.common.arguments import check_kind, whole_number
from bwcore.densities import DENSITIES, Density, NormalMixture
from bwcore.errors import DataError
from bwcore.estimate import adaptive
from bwcore.selectors.as_text import parse_selector, selector_key

MIXTURE = "mixture:"
ADAPTIVE = adaptive.NAME
SIZES = (5, 10_000_000)
MAX_REPLICATIONS = 10_000_000
MAX_SEED = 10**15 - 1  # a spreadsheet keeps 15 digits
MAX_LISTED = 100


@dataclass(frozen=True, init=False)
class Study:
    """A design: every selector on `replications` samples of every size from every density.

    Parameters
    ----------
    densities : iterable of str or NormalMixture
        Keys of `DENSITIES`, mixtures, or mixtures as text: "mixture:weight:mean:sd,weight:mean:sd".
    sizes : iterable of int
        From 5 to 10,000,000.
    selectors : iterable of str
        As `bwcore.select` names them, such as "sj" or "dpi:stages=3,scale=sd". "adaptive" runs
        `kde(x, adaptive=True)` beside them; it has an ISE, but no single h.
    replications : int, default 100
        At least 2.
    seed : int, default 0
        A sample depends only on this, its density, its size and its number.
    paper : str, optional
        Whose protocol applies. `PAPERS[name].study()` sets it.

    Attributes
    ----------
    densities, sizes, selectors, replications, seed, paper
        As checked: tuples without repeats, with the sizes ascending and each density as text.

    Examples
    --------
    >>> from bwcore.study import Study
    >>> study = Study(["claw"], [100], ["sj"], replications=5)
    >>> study.command()
    'bwcore simulate --density claw --n 100 --method sj --replications 5 --seed 0 --output study.csv'
    >>> Study.from_json(study.to_json()).difference(Study(["claw"], [400], ["sj"], replications=5))
    'sizes 100, not 400'
    """

    densities: tuple[str, ...]
    sizes: tuple[int, ...]
    selectors: tuple[str, ...]
    replications: int
    seed: int
    paper: str | None  # whose protocol applies; see `PAPERS`

    def __init__(
        self,
        densities: Iterable[str | NormalMixture] = ("normal", "bimodal", "claw"),
        sizes: Iterable[int] = (100, 400, 1600),
        selectors: Iterable[str] = ("auto", "silverman", "cv", "bcv", "sj", "csm"),
        replications: int = 100,
        seed: int = 0,
        *,
        paper: str | None = None,
    ) -> None:
        check_kind("The paper", paper, str | None, "given by name")
        checked = {
            "densities": _distinct(map(density_key, _listed(densities, "density"))),
            "sizes": _distinct(
                sorted(whole_number("A sample size", n, *SIZES) for n in _listed(sizes, "sample size"))
            ),
            "selectors": _distinct(selector_key(*parse_selector(s)) for s in _listed(selectors, "selector")),
            "replications": whole_number("The number of replications", replications, 2, MAX_REPLICATIONS),
            "seed": whole_number("The seed", seed, 0, MAX_SEED),
            "paper": paper,
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    @property
    def samples(self) -> int:
        """How many samples it draws in all."""
        return len(self.densities) * len(self.sizes) * self.replications

    def command(self) -> str:
        """The command line that runs this study and saves it.

        Returns
        -------
        str
        """
        design = ["--density", *self.densities, "--n", *map(str, self.sizes), "--method", *self.selectors]
        words = ["--paper", self.paper] if self.paper else design
        words += ["--replications", str(self.replications), "--seed", str(self.seed)]
        return shlex.join(["bwcore", "simulate", *words, "--output", f"{self.paper or 'study'}.csv"])

    def to_json(self) -> str:
        """The settings as they are saved.

        Returns
        -------
        str
        """
        return json.dumps(asdict(self))

    @classmethod
    def from_json(cls, text: str) -> "Study":
        """Read saved settings.

        Parameters
        ----------
        text : str
            From `to_json`.

        Returns
        -------
        Study
        """
        try:
            settings = json.loads(text)
        except (TypeError, ValueError, RecursionError):
            settings = None
        if not isinstance(settings, dict) or set(settings) != set(cls.__dataclass_fields__):
            raise DataError("The settings are missing from the first row.")
        return cls(**settings)

    def difference(self, other: "Study") -> str:
        """The settings in which another study departs from this one.

        Parameters
        ----------
        other : Study

        Returns
        -------
        str
            In words; empty if there are none.
        """
        check_study(other)

        def shown(value: object) -> str:
            return " ".join(map(str, value)) if isinstance(value, tuple) else str(value).lower()

        names = ["paper"] if self.paper != other.paper else list(vars(self))
        pairs = {name: (getattr(self, name), getattr(other, name)) for name in names}
        return "; ".join(f"{name} {shown(a)}, not {shown(b)}" for name, (a, b) in pairs.items() if a != b)


def check_study(study: object) -> None:
    check_kind("The study", study, Study, "a Study, such as Study() or PAPERS[name].study()")


def with_one_h(selectors: Iterable[str]) -> list[str]:
    return [selector for selector in selectors if selector != ADAPTIVE]


def _listed(items: Any, noun: str) -> list[Any]:
    listed = [items] if isinstance(items, str) or not isinstance(items, Iterable) else list(items)
    if not listed:
        raise DataError(f"A study needs at least one {noun}.")
    if len(listed) > MAX_LISTED:
        raise DataError(f"A study takes up to {MAX_LISTED} choices of {noun}, not {len(listed):,}.")
    return listed


def _distinct(items: Iterable[Any]) -> tuple[Any, ...]:
    return tuple(dict.fromkeys(items))


def density_key(density: str | NormalMixture) -> str:
    """The one spelling of a density."""
    if isinstance(density, str):
        if density in DENSITIES:
            return density
        found = find_density(density)
    else:
        found = density
    if not isinstance(found, NormalMixture):
        raise DataError("A density must be given by its name, or as a NormalMixture.")
    rows = zip(found.weights, found.means, found.sds, strict=True)
    return MIXTURE + ",".join(":".join(repr(x).removesuffix(".0") for x in row) for row in rows)


@lru_cache(maxsize=256)
def find_density(key: str) -> Density:
    if key in DENSITIES:
        return DENSITIES[key]
    if not key.startswith(MIXTURE):
        raise DataError(f"There is no density “{key}”. Choose from {', '.join(DENSITIES)}, or {MIXTURE}…")
    rows = [row.split(":") for row in key.removeprefix(MIXTURE).split(",")]
    if any(len(row) != 3 for row in rows):
        raise DataError(f"Write a mixture as {MIXTURE}weight:mean:sd,weight:mean:sd, not “{key}”.")
    weights, means, sds = zip(*rows, strict=True)
    return NormalMixture(weights, means, sds)


def density_label(key: str, among: Iterable[str] = ()) -> str:
    """A density's name for people. Several typed mixtures `among` a study's densities are numbered."""
    typed = [other for other in among if other.startswith(MIXTURE)]
    label = find_density(key).label
    return f"{label} {typed.index(key) + 1}" if key in typed and len(typed) > 1 else label
