"""The app's figures in one call."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal

from bwcore.common import arguments
from bwcore.common.arrays import Column
from bwcore.errors import DataError
from bwcore.numerics.kernels import KernelName, kernel_named
from bwcore.sample import Sample, as_sample
from bwcore.selectors.as_text import parse_selector, selector_key

if TYPE_CHECKING:
    import plotly.graph_objects as go

    from bwcore.densities import Density

FigureName = Literal[
    "estimates",
    "panels",
    "polar",
    "bandwidths",
    "spectrum",
    "cutoffs",
    "weights",
    "criteria",
    "equations",
    "ladder",
    "uncertainty",
]


def plot(
    sample: Sample | Column,
    figure: FigureName = "estimates",
    *,
    methods: Iterable[str] | str | None = None,
    kernel: KernelName = "gaussian",
    label: str | None = None,
    truth: Density | None = None,
) -> go.Figure:
    """Draw a figure of the app's Explore, Spectrum, Objectives or Uncertainty page.

    Parameters
    ----------
    sample : Sample or array_like
    figure : str, default "estimates"
        "estimates" overlays the curves and "panels" sets them side by side. "bandwidths" puts each h on one
        axis. "spectrum" and "cutoffs" show where the signal ends, and "weights" how selectors weigh each
        frequency. "criteria" and "equations" show what they solve, and "ladder" h against pilot stages.
        "uncertainty" draws the 80% bands above the SiZer map, with the count of modes as its title.
        "polar" draws the curves round the circle of a sample with a period.
    methods : str or iterable of str, optional
        Selectors as `select` names them; by default those that the app opens with. "estimates" and
        "panels" also take "adaptive", for the curve of `kde(sample, adaptive=True)`, and draw it by
        default. "spectrum", "cutoffs" and "ladder" take none.
    kernel : str, default "gaussian"
        As in `kde`.
    label : str, optional
        The caption of the data's axis, as plain text. By default the name of a series.
    truth : bwcore.densities.Density, optional
        The density that the values were drawn from.

    Returns
    -------
    plotly.graph_objects.Figure

    Examples
    --------
    >>> import bwcore
    >>> x = [1.2, 1.9, 2.0, 2.3, 2.85, 6.1, 6.6, 7.0, 7.15, 7.9]
    >>> figure = bwcore.plot(x, methods=["auto", "dpi:stages=3"], label="Length (cm)")
    >>> figure.layout.xaxis.title.text
    'Length (cm)'
    """
    # Here, so that `import bwcore` does not load Plotly.
    from bwcore.densities import Density
    from bwcore.figures.analysis import Analysis
    from bwcore.figures.exhibits import EXHIBITS, usual_methods
    from bwcore.figures.names import ADAPTIVE

    if not isinstance(figure, str) or figure not in EXHIBITS:
        raise DataError(f"There is no figure {figure!r}. The figures are {', '.join(EXHIBITS)}.")
    if not isinstance(truth, Density | None):
        raise DataError("The truth must be a density of bwcore.densities, such as DENSITIES['claw'].")
    if label is None:
        label = str(getattr(sample, "name", None) or "x")
    arguments.check_kind("label", label, str, "text")
    analysis = Analysis(as_sample(sample), label=label, kernel=kernel_named(kernel).name, truth=truth)
    exhibit = EXHIBITS[figure]
    if methods is None:
        return exhibit.draw(analysis, usual_methods(analysis, figure))

    if exhibit.methods is None:
        raise DataError(f"The figure {figure!r} offers no choice of selectors.")
    names = [
        name if name == ADAPTIVE else selector_key(*parse_selector(name))
        for name in arguments.names("methods", methods)
    ]
    if ADAPTIVE in names and ADAPTIVE not in exhibit.methods:
        raise DataError(
            f"The adaptive curve has no one h, so {figure!r} cannot show it. Use 'estimates' or 'panels'."
        )
    if not names:
        raise DataError("Name at least one selector, or leave `methods` out.")
    # First, so that a misspelt name or option is what is reported.
    analysis.selections(name for name in names if name != ADAPTIVE)
    able = exhibit.able(analysis) if exhibit.able else names
    if unable := [name for name in names if name not in able and parse_selector(name)[0] not in able]:
        raise DataError(f"The figure {figure!r} cannot show {unable[0]!r}. It can show {', '.join(able)}.")
    return exhibit.draw(analysis, names)
