"""What the Groups page offers when the data in use have no groups."""

from dataclasses import dataclass
from functools import cache

import streamlit as st

from bwcore.figures.group_curves import GroupCurves, group_curves
from bwcore.figures.group_layouts import overlay, ridgelines
from bwcore.groups import smoothing
from bwcore.groups.fits import Family
from bwcore.groups.sharing import Sharing
from bwcore.io import read_table
from bwcore.io.datasets import DATASETS
from bwcore.io.request import Request, prepare
from bwcore.ui.charts import chart
from bwcore.ui.source import use_example
from bwcore.ui.state import assign

_HEIGHT = 400


@dataclass(frozen=True)
class _Example:
    dataset: str
    by: str
    button: str
    axis: str
    story: str
    ridges: bool
    relative: bool
    family: Family | None
    sharing: Sharing


_EXAMPLES = (
    _Example(
        "athletes",
        "sex",
        "Athletes by sex",
        "Lean body mass (kg)",
        "Two modes that turn out to be two groups, as in Jones, Marron and Sheather's Figure 2.",
        ridges=False,
        relative=False,
        family=None,
        sharing="whole",
    ),
    _Example(
        "earnings",
        "year",
        "Earnings by year",
        "Earnings",
        "Each year over its own mean, beside a lognormal fit, after Park and Marron.",
        ridges=True,
        relative=True,
        family="lognormal",
        sharing="average",
    ),
)
_METHOD = "sj"  # Both papers use a plug-in rule.


def offer_examples() -> None:
    st.markdown("These data have no groups. Upload a file with a column of labels, or open an example.")
    for example, place in zip(_EXAMPLES, st.columns(2, gap="medium"), strict=True):
        draw = ridgelines if example.ridges else overlay
        with place, st.container(gap="xsmall"):
            st.button(example.button, type="primary", on_click=_open, args=(example,))
            figure = draw(_preview(example), example.axis, height=_HEIGHT)
            chart(figure, example.dataset, alt=example.button)
            st.caption(example.story)


def apply_example() -> None:
    """Set the page's controls for an example that was just opened, after a change of data has reset them."""
    if example := st.session_state.pop("_example", None):
        assign(by=example.by, arrange="ridges" if example.ridges else "overlay", shares=not example.ridges)
        assign(relative=example.relative, fit=example.family or "none", sorted=False)
        assign(selector=_METHOD, sharing=example.sharing)


def _open(example: _Example) -> None:
    use_example(example.dataset)
    assign(_example=example)


@cache
def _preview(example: _Example) -> GroupCurves:
    dataset = DATASETS[example.dataset]
    prepared = prepare(read_table(dataset.path), Request(dataset.column))
    groups = prepared.groups(example.by, relative=example.relative)
    chosen = smoothing(groups, _METHOD, example.sharing)
    return group_curves(groups, chosen, by_share=not example.ridges, family=example.family)
