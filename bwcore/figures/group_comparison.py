"""Groups as they are compared: the settings and what follows from them, for the page, report and code."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import plotly.graph_objects as go

from bwcore.figures.analysis import Analysis
from bwcore.figures.group_curves import GroupCurves, group_curves, without_total
from bwcore.figures.group_layouts import overlay, ridgelines, x_title
from bwcore.figures.names import AUTO
from bwcore.groups import Groups, Smoothing
from bwcore.groups.fits import Family
from bwcore.groups.sharing import Sharing
from bwcore.numerics.kernels import KernelName

_MOST_SCALED = 4


@dataclass(frozen=True)
class Settings:
    method: str = AUTO
    sharing: Sharing = "whole"
    by_share: bool = False
    family: Family | None = None
    by_median: bool = False
    adaptive: bool = False


def suits_shares(groups: Groups) -> bool:
    """Whether to start scaled by share. Many groups would all lie flat under their sum."""
    return len(groups.members) <= _MOST_SCALED


def curves_for(
    groups: Groups,
    chosen: Smoothing,
    settings: Settings,
    kernel: KernelName,
    progress: Callable[[float], None] | None = None,
) -> GroupCurves:
    return group_curves(
        groups,
        chosen,
        by_share=settings.by_share,
        family=settings.family,
        kernel=kernel,
        by_median=settings.by_median,
        adaptive=settings.adaptive,
        progress=progress,
    )


@dataclass(frozen=True, eq=False)
class Comparison:
    """`label` is plain text for the axis."""

    groups: Groups
    chosen: Smoothing
    curves: GroupCurves
    settings: Settings
    label: str
    kernel: KernelName
    ridges: bool

    @cached_property
    def drawn(self) -> GroupCurves:
        return without_total(self.curves) if self.ridges else self.curves

    @cached_property
    def whole(self) -> Analysis:
        return Analysis(self.groups.whole, label=self.label, kernel=self.kernel)

    @property
    def x_title(self) -> str:
        return x_title(self.drawn, self.label)

    def figure(self, *, narrow: bool = False) -> go.Figure:
        if self.ridges:
            return ridgelines(self.drawn, self.label)
        return overlay(self.drawn, self.label, narrow=narrow)
