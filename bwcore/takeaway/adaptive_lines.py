"""Lines for the adaptive curve: bwcore computes it, and other libraries draw the downloaded file."""

from collections.abc import Callable
from dataclasses import dataclass

from bwcore.figures.analysis import Analysis
from bwcore.figures.names import ADAPTIVE
from bwcore.takeaway.downloads import CURVES_FILE, POINT_MASS
from bwcore.takeaway.origin import Origin
from bwcore.takeaway.python_lines import reading
from bwcore.takeaway.r_lines import x_label
from bwcore.takeaway.recipe import Lines, literal, provenance, values_summary
from bwcore.takeaway.time_lines import for_bwcore, python_dates


def sample_arguments(origin: Origin) -> list[str]:
    """What `bwcore.Sample` needs, with x first."""
    request = origin.request
    x = for_bwcore(origin.values.columns["x"], origin.values.units)
    arguments = [x if name == "x" else f"{name}={name}" for name in origin.values.columns]
    if request.bounds != (None, None):
        arguments.append(f"bounds=({', '.join(map(_number_or_none, request.bounds))})")
    if not isinstance(request.resolution, str):
        arguments.append(f"resolution={_number_or_none(request.resolution)}")
    if request.log:
        arguments.append("log=True")
    if request.serial:
        arguments.append("serial=True")
    return arguments


def _bwcore(analysis: Analysis, origin: Origin) -> Lines:
    lines = [
        "import numpy as np",
        "import bwcore",
        "",
        *reading(origin, values_summary(origin)),
        f"sample = bwcore.Sample({', '.join(sample_arguments(origin))})",
        "f = bwcore.kde(sample, adaptive=True)",
        "grid, density = f.x, f.density",
    ]
    if dates := python_dates("grid", analysis.axis.units):
        lines.append(f"dates = {dates}  # to plot against")
    if analysis.adaptive.point_masses:
        lines.append("shares = f.point_masses  # these values are not in the curve")
    remark = "Only bwcore computes this curve. It chooses its own widths, so there is no h to pass."
    return Lines("\n".join(lines), remark)


def _matplotlib(analysis: Analysis, origin: Origin) -> Lines:
    # pandas numbers the second of two columns that share a name.
    column = ADAPTIVE + ".1" * (analysis.label == ADAPTIVE)
    lines = [
        "import matplotlib.pyplot as plt",
        "import pandas as pd",
        "",
        *provenance(origin),
        f'curves = pd.read_csv("{CURVES_FILE}"{", parse_dates=[0]" * origin.values.has_dates})',
        f'grid, density = curves.iloc[:, 0], curves["{column}"]',
        "plt.plot(grid, density)",
    ]
    return _drawing(analysis, lines, "SciPy, seaborn, statsmodels, scikit-learn and KDEpy")


def _r_opening(origin: Origin) -> list[str]:
    # Without the name of the first column, which is the user's own, whatever that is.
    x = 'as.POSIXct(curves[[1]], tz = "UTC")' if origin.values.has_dates else "curves[[1]]"
    return [
        *provenance(origin),
        f'curves <- read.csv("{CURVES_FILE}", check.names = FALSE)',
        f'd <- data.frame(x = {x}, y = curves[-1][["{ADAPTIVE}"]])',
    ]


def _r(analysis: Analysis, origin: Origin) -> Lines:
    plot = f'plot(d, type = "l", xlab = {x_label(origin)}, ylab = "Density")'
    return _drawing(analysis, [*_r_opening(origin), plot], "R")


def _ggplot2(analysis: Analysis, origin: Origin) -> Lines:
    layers = ["ggplot(d, aes(x, y))", "geom_line()", f'labs(x = {x_label(origin)}, y = "Density")']
    lines = ["library(ggplot2)", "", *_r_opening(origin), " +\n  ".join(layers)]
    return _drawing(analysis, lines, "ggplot2")


def _drawing(analysis: Analysis, lines: list[str], unable: str) -> Lines:
    remark = f"{unable} cannot compute this curve, so these lines draw it from the downloaded curves."
    if analysis.adaptive.point_masses:
        remark += f" Point masses are not in the curve; the column {POINT_MASS} has their shares."
    return Lines("\n".join(lines), remark)


def _number_or_none(value: float | None) -> str:
    return "None" if value is None else literal(value)


@dataclass(frozen=True)
class Route:
    label: str
    language: str
    lines: Callable[[Analysis, Origin], Lines]


ROUTES = {
    "bwcore": Route("bwcore", "python", _bwcore),
    "matplotlib": Route("Matplotlib", "python", _matplotlib),
    "r": Route("R", "r", _r),
    "ggplot2": Route("ggplot2", "r", _ggplot2),
}
