"""Which column of a file may say whose repeated measure each row is."""

import re
from collections.abc import Collection, Sequence

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.io.roles import words
from bwcore.io.table import Table
from bwcore.sample.clusters import FEWEST_CLUSTERS, numbered
from bwcore.sample.diagnostics.order import alike

_UNIT = re.compile(
    r"(.* )?(id|uid|identifier)|id .*|(user|cust|customer|subj|subject|person|patient)id"
    r"|(subj|subject|participant|respondent|patient|person|individual|child|animal|cluster|household|family"
    r"|school|class|firm|site|plot|litter|batch)( (no|nr|num|number|code|name))?"
)
_MOST_COLUMNS, _FIRST_ROWS = 60, 2000
_MOST_ROWS = 200_000  # Up to so many, a column that is named as an ID is read whole.
_FEWEST_UNNAMED = 15  # Labels. Fewer, under another name, are more likely kinds than individuals.
_ALIKE = 0.2  # A weaker correlation adds little noise to an estimate, unless clusters are large.


def cluster_column(table: Table, values: Floats, taken: Collection[str]) -> str | None:
    """The first whose labels repeat, with values that are alike under one label.

    It must be named as an ID, or be text that keeps each label's rows together.
    """
    names = [name for name in table.columns if name not in taken][:_MOST_COLUMNS]
    named = [name for name in names if _UNIT.fullmatch(words(name))]
    texts = [name for name in names if name not in named and name not in table.numeric_columns]
    if not named and not texts:
        return None
    first = table.preview(_FIRST_ROWS if len(table.columns) <= _MOST_COLUMNS else 200)
    for name in named:
        labels = table.labels(name).tolist() if table.n_rows <= _MOST_ROWS else first[name]
        if _are_clusters(labels, values, FEWEST_CLUSTERS):
            return name
    for name in texts:
        labels = first[name]
        runs = 1 + sum(map(str.__ne__, labels, labels[1:]))
        if runs == len(set(labels)) and _are_clusters(labels, values, _FEWEST_UNNAMED):
            return name
    return None


def _are_clusters(labels: Sequence[str], values: Floats, fewest: int) -> bool:
    codes, values = numbered(labels), values[: len(labels)]
    rows = np.flatnonzero(np.isfinite(values) & (codes > 0))
    if not fewest <= len(np.unique(codes[rows])) < 0.9 * len(rows):
        return False
    # Shuffled within each label, so that a series which is merely cut into stretches does not pass.
    rows = np.random.default_rng(0).permutation(rows)
    rows = rows[np.argsort(codes[rows], kind="stable")]
    pairs = np.column_stack([rows[:-1], rows[1:]])[np.diff(codes[rows]) == 0]
    return alike(values[pairs], _ALIKE) is not None
