"""The controls for values that wrap round: a period, and for dates a fold that takes one click."""

import streamlit as st

from bwcore.common.internals import Container
from bwcore.sample.folding import fold_for, folds_of
from bwcore.sample.units import DateTimes, Units
from bwcore.ui import links
from bwcore.ui.amount_box import length_box
from bwcore.ui.state import assign, changed


def period_controls(units: Units, in_sight: Container) -> tuple[float | str | None, Units]:
    """The period, and the units of the values on its circle. The fold is drawn `in_sight`."""
    names = folds_of(units) if isinstance(units, DateTimes) else ()
    key = links.choice("fold", None, [None, *names])
    if names:
        in_sight.segmented_control(
            "Fold onto one",
            names,
            format_func=str.capitalize,
            key=key,
            on_change=assign,
            kwargs={"period": None},
            persist_state="session",
            width="stretch",
            wrap=False,
            help="Show the time of day, the day of the week or the day of the year. Click again to unfold.",
        )
    named: str | None = st.session_state[key]
    length = length_box(
        "period",
        "Period",
        units,
        disabled=named is not None,
        help="For values that wrap round, such as 360 for degrees or 24 for hours. The curve then joins up.",
    )
    period = named or length
    fold = fold_for(period, units)
    if changed("fold", fold and fold.units):  # A date is no place on the circle, and the reverse.
        assign(lower=None, upper=None, step=None, aside=())
    return period, fold.units if fold else units
