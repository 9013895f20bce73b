"""A column of numbers and where it came from; and the bundled data sets as one such source."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cache, partial
from typing import TypeVar

import streamlit as st

from bwcore.common.arrays import Floats
from bwcore.common.keeping import Recent
from bwcore.densities import Density
from bwcore.io import Table, read_table
from bwcore.io.datasets import DATASETS, Dataset
from bwcore.ui import links
from bwcore.ui.markdown import markdown_text
from bwcore.ui.queueing import TURNS
from bwcore.ui.state import remembered

T = TypeVar("T")

_EXAMPLES = Recent(64)


@dataclass(frozen=True, eq=False)
class Source:
    """Values as they were read or drawn. All text is plain."""

    name: str  # of the file, data set or density
    label: str  # what the values measure, for an axis
    content: Table | Floats
    subject: Hashable  # bounds and the like are forgotten when this changes
    version: Hashable = None  # with `subject`, tells these values from any others
    column: str = "x"
    dataset: Dataset | None = None
    truth: Density | None = None
    shared: Recent | None = None  # where results are kept for everyone; never for a visitor's own values

    @property
    def table(self) -> Table | None:
        return self.content if isinstance(self.content, Table) else None

    def worked_out(self, slot: str, key: Hashable, compute: Callable[[], T]) -> T:
        """`remembered`, for slow work on these values. `key` must tell them from any others."""

        def after_others() -> T:
            TURNS.give_way()
            return compute()

        if self.shared is None:
            return remembered(slot, key, after_others)
        return remembered(slot, key, partial(self.shared.get, (slot, key), after_others))


def example_source() -> Source:
    key = links.choice("data", "old_faithful", DATASETS)
    dataset = DATASETS[
        st.selectbox(
            "Data set",
            DATASETS,
            format_func=lambda name: DATASETS[name].label,
            key=key,
            persist_state="session",
        )
    ]
    key = links.choice("column", dataset.column, dataset.columns)
    if len(dataset.columns) > 1:
        st.selectbox(
            "Column",
            dataset.columns,
            format_func=dataset.columns.__getitem__,
            key=key,
            persist_state="session",
        )
    column = st.session_state[key]
    st.caption(f"{markdown_text(dataset.story)}  \n:small[*{markdown_text(dataset.credit)}*]")
    table, label = _bundled_table(dataset.name), dataset.columns[column]
    return Source(
        dataset.label,
        label,
        table,
        subject=(dataset.name, column),
        column=column,
        dataset=dataset,
        shared=_EXAMPLES,
    )


def use_example(name: str) -> None:
    """Switch to a bundled data set. For use as a callback."""
    st.session_state.update(source="example", data=name, column=DATASETS[name].column)


@cache
def _bundled_table(name: str) -> Table:
    return read_table(DATASETS[name].path)
