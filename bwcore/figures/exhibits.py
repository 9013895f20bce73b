"""The app's figures by name, for the report and for notebooks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import plotly.graph_objects as go

from bwcore.figures import estimates, objectives, spectrum, uncertainty
from bwcore.figures.analysis import Analysis
from bwcore.figures.bandwidths import bandwidth_axis, comparison
from bwcore.figures.canvas import Canvas
from bwcore.figures.names import COMPARED, FIRST_CURVES, FIRST_SHOWN
from bwcore.figures.polar import polar


@dataclass(frozen=True)
class Exhibit:
    """`methods` are the selectors shown unless others are asked for; None if the figure offers no choice."""

    draw: Callable[[Analysis, Sequence[str]], go.Figure]
    methods: Sequence[str] | None = None
    able: Callable[[Analysis], Sequence[str]] | None = None  # those that it can show, if not all


EXHIBITS = {
    "estimates": Exhibit(lambda a, methods: estimates.overlay(Canvas(a), methods), FIRST_CURVES),
    "panels": Exhibit(lambda a, methods: estimates.small_multiples(Canvas(a), methods), FIRST_CURVES),
    "polar": Exhibit(lambda a, methods: polar(Canvas(a), methods), FIRST_SHOWN),
    "bandwidths": Exhibit(lambda a, methods: bandwidth_axis(a, comparison(Canvas(a), methods)), COMPARED),
    "spectrum": Exhibit(lambda a, _: spectrum.spectrum_figure(a)),
    "cutoffs": Exhibit(lambda a, _: spectrum.cutoff_criteria(a)),
    "weights": Exhibit(spectrum.frequency_weights, spectrum.FIRST_WEIGHED, spectrum.with_weight),
    "criteria": Exhibit(
        objectives.criteria, objectives.FIRST_CRITERIA, lambda a: objectives.with_curve(a, "minimum")
    ),
    "equations": Exhibit(objectives.equations, COMPARED, lambda a: objectives.with_curve(a, "root")),
    "ladder": Exhibit(lambda a, _: objectives.ladder_figure(a)),
    "uncertainty": Exhibit(uncertainty.captioned_figure, FIRST_SHOWN),
}


def usual_methods(analysis: Analysis, name: str) -> list[str]:
    exhibit = EXHIBITS[name]
    able = exhibit.able(analysis) if exhibit.able else None
    return [method for method in analysis.drawable(exhibit.methods or ()) if able is None or method in able]
