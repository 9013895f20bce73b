"""The app's figures in one call."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from bwcore.common.arrays import Column
from bwcore.errors import DataError
from bwcore.numerics.kernels import kernel_named
from bwcore.sample import Sample, as_sample
from bwcore.selectors.as_text import parse_selector, selector_key

if TYPE_CHECKING:
    import plotly.graph_objects as go

    from bwcore.densities import Density


def plot(
    sample: Sample | Column,
    figure: str = "estimates",
    *,
    methods: Iterable[str] | str | None = None,
    kernel: str = "gaussian",
    label: str | None = None,
    truth: Density | None = None,
) -> go.Figure:
    """One of the app's figures, as a Plotly figure.

    figure: "estimates", "panels", "bandwidths", "spectrum", "cutoffs", "weights", "criteria",
        "equations" or "ladder".
    methods: the selectors to show; by default those that the app opens with.
    label: the caption of the data's axis, as plain text; by default the name of a series.
    truth: the density that the values were drawn from, one of `bwcore.densities`.
    """
    # Here, so that `import bwcore` does not load Plotly.
    from bwcore.densities import Density
    from bwcore.figures.analysis import Analysis
    from bwcore.figures.exhibits import EXHIBITS, usual_methods

    if not isinstance(figure, str) or figure not in EXHIBITS:
        raise DataError(f"There is no figure {figure!r}. The figures are {', '.join(EXHIBITS)}.")
    if not isinstance(truth, Density | None):
        raise DataError("The truth must be a density of bwcore.densities, such as DENSITIES['claw'].")
    if label is None:
        label = str(getattr(sample, "name", None) or "x")
    analysis = Analysis(as_sample(sample), label=label, kernel=kernel_named(kernel).name, truth=truth)
    exhibit = EXHIBITS[figure]
    if methods is None:
        return exhibit.draw(analysis, usual_methods(analysis, figure))

    if exhibit.methods is None:
        raise DataError(f"The figure {figure!r} offers no choice of selectors.")
    names = [
        selector_key(*parse_selector(method))
        for method in ([methods] if isinstance(methods, str) else methods)
    ]
    if not names:
        raise DataError("Name at least one selector, or leave `methods` out.")
    analysis.selections(names)  # So that a misspelt name or option is what is reported.
    able = exhibit.able(analysis) if exhibit.able else names
    if unable := [name for name in names if name not in able and parse_selector(name)[0] not in able]:
        raise DataError(f"The figure {figure!r} cannot show {unable[0]!r}. It can show {', '.join(able)}.")
    return exhibit.draw(analysis, names)
