"""What the figures of |φ̃(λ)|² share: cut-offs, frequency axis, and the curve with its noise levels."""

import math
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.figures import style
from bwcore.figures.analysis import Analysis
from bwcore.figures.rulers import Ruler
from bwcore.sample import measurements_of
from bwcore.spectrum.cutoffs import PowerCurve, cutoffs, power_curve
from bwcore.spectrum.integrals import spectrum_of

# Each cut-off, with its name and the selector that rests on it.
CUTOFFS = {"threshold": ("Threshold", "cs"), "cv": ("CV∞", "csi"), "modified": ("Modified", "csm")}
_TITLE = "|φ(λ)|²"
_FLOOR_LINE = {"color": style.MUTED, "width": 2.4}
_MOST_DOTS = 300
_WIDEST_LINEAR = 30  # times the first cut-off


@dataclass(frozen=True)
class Frequencies:
    """The spectrum over the range worth drawing, on a log axis if a linear one would crush its start."""

    curve: PowerCurve
    log: bool
    ruler: Ruler

    @property
    def ends(self) -> tuple[float, float]:
        return float(self.curve.frequency[0]), float(self.curve.frequency[-1])

    def axis(self, title: str = "Frequency λ") -> dict[str, Any]:
        if self.log:
            return style.titled(title, **style.log_axis(*self.ends, self.ruler))
        return style.titled(title, range=list(self.ends), **self.ruler.carried)


def known_cutoffs(analysis: Analysis, c: float = 3.0) -> dict[str, float]:
    found = cutoffs(analysis.sample, c)
    return {kind: at for kind in CUTOFFS if math.isfinite(at := getattr(found, kind))}


def follows_ties(analysis: Analysis) -> bool:
    """Whether the modified cut-off resolves tied values as spikes, rather than the density's shape."""
    found = analysis.selection("csm")
    return (
        measurements_of(analysis.sample).has_ties
        and found.status != "failed"
        and found.h < analysis.typical_h / 5
    )


def end_of_signal(analysis: Analysis) -> float | None:
    """The modified cut-off; or the threshold, where that is missing or has run off after ties."""
    known = known_cutoffs(analysis)
    return known.get("threshold" if "modified" not in known or follows_ties(analysis) else "modified")


def frequencies(analysis: Analysis, beyond: float = 0.0) -> Frequencies:
    """The spectrum to well past the last cut-off, and past `beyond`."""
    usual = analysis.memo("frequencies", lambda: _frequencies(analysis, None))
    if beyond <= usual.ends[1]:
        return usual
    return analysis.memo(("frequencies", beyond), lambda: _frequencies(analysis, 1.1 * beyond))


def _frequencies(analysis: Analysis, upto: float | None) -> Frequencies:
    curve = power_curve(analysis.sample, upto)
    last = float(curve.frequency[-1])
    first = min(known_cutoffs(analysis).values(), default=last)
    if last < _WIDEST_LINEAR * first:
        return Frequencies(curve, log=False, ruler=analysis.rulers.frequencies)
    # Each piece covers a factor of four, so the points are about even on the log axis.
    pieces = [
        power_curve(analysis.sample, last / 4**k, 240)
        for k in range(math.ceil(math.log(6 * last / first, 4)))
    ]
    kept = [(piece, piece.frequency > piece.frequency[-1] / 4) for piece in reversed(pieces)]
    columns = [
        np.concatenate([getattr(p, field.name)[keep] for p, keep in kept]) for field in fields(PowerCurve)
    ]
    return Frequencies(PowerCurve(*columns), log=True, ruler=analysis.rulers.frequencies)


def harmonics_in(analysis: Analysis, curve: PowerCurve) -> tuple[Floats, Floats] | None:
    """On a circle, the frequencies that there are and P at each, if they are few enough to tell apart."""
    series = spectrum_of(analysis.sample).harmonics(float(curve.frequency[-1]))
    return series if series and len(series[0]) <= _MOST_DOTS else None


def about_harmonics(analysis: Analysis) -> str:
    """Empty on a line."""
    if not (period := analysis.sample.period):
        return ""
    first = analysis.rulers.frequencies.said(2 * math.pi / period)
    text = f"On a circle only whole waves fit, so the spectrum has one value at each multiple of λ = {first}."
    if harmonics_in(analysis, frequencies(analysis).curve):
        return f"{text} A cut-off falls between two."
    return f"{text} Here they are too many to draw apart."


def power_panel(
    analysis: Analysis, curve: PowerCurve, c: float | None, log: bool
) -> tuple[list[dict[str, Any]], dict[str, Any], list[dict[str, Any]]]:
    """Traces, y axis and labels. With `c` come the lines at 2/n and c/n as well as the one at 1/n.

    For clusters or a series, the measured floor and its multiples take the place of those two.
    """
    n, spectrum = analysis.sample.n_effective, spectrum_of(analysis.sample)
    measured = spectrum.lift(curve.frequency) / n if spectrum.noise.clusters else None
    floor = 0.01 / n

    def trace(name: str, power: Any, line: dict[str, Any]) -> dict[str, Any]:
        return {
            "name": name,
            "x": curve.frequency,
            "y": np.maximum(power, floor / 10),
            "mode": "lines",
            "line": line,
        }

    traces = (
        [trace("Truth", analysis.exact.power(curve.frequency), style.TRUTH_LINE)] if analysis.exact else []
    )
    labels = []
    for index, multiple in enumerate(dict.fromkeys((1, 2, c) if c and measured is None else (1,))):
        name, level = f"{multiple:g}/n", multiple / n
        guide = {
            "x": curve.frequency[[0, -1]],
            "y": [level, level],
            "mode": "lines",
            "line": style.GUIDE_LINE,
        }
        traces.append({"name": name, **guide, "showlegend": False, "hoverinfo": "skip"})
        # Side by side, since on a log scale the lines lie closer than a label is high.
        place = {"xref": "x domain", "x": 0, "xanchor": "left", "xshift": 2 + 22 * index}
        text = {
            "text": name,
            "font": {"size": 12, "color": style.MUTED},
            "bgcolor": style.PAPER,
            "borderpad": 0,
        }
        labels.append({**place, **text, "y": math.log10(level) if log else level})
    if measured is not None:
        for multiple, dash in {c: "dot", 2: "dash"}.items() if c else ():
            line = {**_FLOOR_LINE, "width": 1, "dash": dash}
            traces.append(trace(f"{multiple:g} × floor", multiple * measured, line))
        traces.append(trace("Noise floor", measured, _FLOOR_LINE))
    sample = trace("Sample", curve.power, {"color": style.INK, "width": 1.6})
    if series := harmonics_in(analysis, curve):
        dots = {"x": series[0], "mode": "lines+markers", "marker": {"size": 7 if len(series[0]) < 60 else 4}}
        sample = trace("Sample's harmonics", series[1], {"color": style.INK, "width": 0.6}) | dots
    traces.append(sample)
    if log:
        scale = {"type": "log", "range": [math.log10(floor), 0.1], "dtick": 1, "minexponent": 0}
        return traces, style.titled(_TITLE, **scale), labels
    top = 25 / n if measured is None else max(25 / n, 4 * float(np.max(measured)))
    return traces, style.titled(_TITLE, range=[0, min(1.02, top)]), labels
