"""Tables and settings that the generated lines must get right."""

from contextlib import chdir
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd
import pytest

from bwcore import kde
from bwcore.figures.analysis import Analysis
from bwcore.io import read_table
from bwcore.io.request import Request, prepare
from bwcore.numerics.kernels import KERNELS
from bwcore.takeaway.downloads import csv_bytes
from bwcore.takeaway.origin import Origin
from bwcore.takeaway.recipe import recipe_for

HOSTILE = [
    '"]; raise SystemExit("ran"); quit(status = 3) # \\',
    "two\nlines\r\t`tick` 'single' $x$ %{y} {z} \u202e\u2028",
    '<img src=x onerror="window.ran=1"></script><!-- **b** [a](b) :red[c]',
    "=1+1",
    "Größe µm 長さ 🙂",
]

_rng = np.random.default_rng(5)
N = 150
BIMODAL = np.where(_rng.random(N) < 0.6, _rng.normal(10, 2, N), _rng.normal(19, 3, N))
SKEWED = _rng.lognormal(1, 0.8, N)
UNIT = _rng.beta(0.8, 1.5, N)
COUNTS = _rng.integers(0, 9, N)
WEIGHTS = _rng.lognormal(0, 1, N)
DAYS = (19700 + 10 * BIMODAL).astype("M8[D]")


def download_values(origin, folder):
    (folder / origin.values.name).write_bytes(csv_bytes(origin.values.csv()))


def run(code, origin, folder):
    """The names that Python lines leave, in a folder that holds the download."""
    download_values(origin, folder)
    with chdir(folder):
        exec(code, names := {})
    return names


@dataclass
class Case:
    x: np.ndarray
    h: float
    counts: np.ndarray | None = None
    weights: np.ndarray | None = None
    aside: tuple = ()
    kernel: str = "gaussian"
    options: dict = field(default_factory=dict)
    names: tuple = ("x", "count", "weight")

    @property
    def frame(self):
        columns = zip(self.names, (self.x, self.counts, self.weights), strict=True)
        return pd.DataFrame({name: values for name, values in columns if values is not None})

    @cached_property
    def prepared(self):
        def request(column, counts, weights):
            factors = (None if self.counts is None else counts, None if self.weights is None else weights)
            return Request(column, *factors, self.aside, **self.options)

        # The reader tidies names, and the generated lines must stand up to untidy ones.
        usual = ("x", "count", "weight")
        table = read_table(replace(self, names=usual).frame.to_parquet())
        return replace(prepare(table, request(*usual)), request=request(*self.names), notes=())

    @property
    def sample(self):
        return self.prepared.sample

    @cached_property
    def analysis(self):
        return Analysis(self.sample, kernel=self.kernel, label=self.names[0])

    @property
    def origin(self):
        return Origin.of("file.csv", self.prepared)

    @property
    def recipe(self):
        return recipe_for(self.analysis, self.origin, self.h)

    def run(self, code, folder):
        return run(code, self.origin, folder)

    def check(self, grid, density, *, per_log10=False, with_tails=True):
        """The curve covers the data and is ours, to 1% of its peak."""
        grid, density = np.asarray(grid, dtype=float), np.asarray(density, dtype=float)
        ours = kde(self.sample, self.h, self.kernel)(grid)
        if per_log10:
            ours = ours * grid * np.log(10)
        low, high = np.quantile(self.analysis.values, [0.05, 0.9])
        assert grid.min() <= low and grid.max() >= high
        assert np.count_nonzero((grid > low) & (grid < high)) > 20
        if with_tails:
            assert np.trapezoid(kde(self.sample, self.h, self.kernel)(grid), grid) > 0.95
        else:
            values = self.analysis.values
            assert [grid.min(), grid.max()] == pytest.approx([values.min(), values.max()], rel=1e-9)
        error = np.abs(density - ours) / ours.max()
        # A binned box puts each jump a fraction of a cell away, so there the mean error is what counts.
        assert (error.mean() if self.kernel == "uniform" else error.max()) < 0.01


def _with(values, *extra):
    return np.concatenate([extra, values[len(extra) :]])


CASES = {
    "plain": Case(BIMODAL, 0.9),
    "large units": Case(BIMODAL * 1e4, 9e3),
    "small units": Case(BIMODAL * 1e-7, 9e-8),
    "unix times": Case(BIMODAL * 10 + 1.7e9, 9.0),
    "tiny h": Case(BIMODAL, 0.03),
    "huge h": Case(BIMODAL, 20.0),
    "missing": Case(_with(BIMODAL, np.nan, np.inf, -np.inf), 0.9),
    "outlier": Case(_with(BIMODAL, 999), 0.9),
    "far outlier": Case(_with(BIMODAL, 1e9), 0.9),
    "far apart": Case(BIMODAL + 1e6 * (COUNTS > 4), 0.9),
    "narrow logs": Case(BIMODAL + 1e7, 9e-8, options={"log": True}),
    "counts": Case(BIMODAL, 0.9, counts=COUNTS),
    "weights": Case(_with(BIMODAL, 3, np.nan), 0.9, weights=_with(WEIGHTS, np.nan, 1, 0)),
    "aside": Case(_with(BIMODAL, *[0] * 40, -99), 0.9, aside=(0.0, -99.0)),
    "aside, with float error": Case(_with(BIMODAL, *[0.1 + 0.2, 0.3, 0.7 - 0.4] * 15), 0.9, aside=(0.3,)),
    "lower bound": Case(UNIT - 3, 0.08, options={"bounds": (-3, None)}),
    "upper bound": Case(-UNIT, 0.08, options={"bounds": (None, 0)}),
    "two bounds": Case(UNIT, 0.08, options={"bounds": (0, 1)}),
    "distant bounds": Case(BIMODAL, 0.9, options={"bounds": (-50, 1e9)}),
    "facing mirrors": Case(UNIT, 0.6, weights=WEIGHTS, options={"bounds": (0, 1)}),
    "log": Case(SKEWED, 0.25, options={"log": True}),
    "log above zero": Case(SKEWED, 0.25, weights=WEIGHTS, options={"log": True, "bounds": (0, None)}),
    "log and bound": Case(SKEWED + 2, 0.2, options={"log": True, "bounds": (2, None)}),
    **{name: Case(BIMODAL, 0.9, kernel=name) for name in KERNELS if name != "gaussian"},
    "everything": Case(
        _with(SKEWED + 2, 0, 0, np.nan),
        0.2,
        COUNTS,
        WEIGHTS,
        (0.0,),
        "epanechnikov",
        {"log": True, "bounds": (2, 100)},
    ),
    "hostile": Case(BIMODAL, 0.9, COUNTS, WEIGHTS, names=tuple(HOSTILE[:3])),
    "dates": Case(DAYS, 9.0, COUNTS, aside=(19800.0,), options={"bounds": (DAYS.min().astype(float), None)}),
    "date-times": Case(pd.to_datetime(BIMODAL * 3600 + 1.7e9, unit="s", utc=True), 3000.0),
    "durations": Case((BIMODAL * 600).astype("m8[s]"), 500.0),
    "circle": Case(40 * BIMODAL, 100.0, weights=WEIGHTS, options={"period": 360.0}),
    "weekdays": Case(DAYS, 0.8, options={"period": "week"}),
    "foreign": Case(BIMODAL, 0.9, COUNTS, names=(HOSTILE[4], HOSTILE[3], "")),
}
