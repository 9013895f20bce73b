"""Every bandwidth and cut-off in tests/reference, which were computed by exact pair sums."""

from functools import cache

import pytest

import bwcore
from bwcore.selectors.registry import SELECTORS, STABILIZED
from tests.data import column, rows

BANDWIDTHS = rows("tests/reference/bandwidths.csv")


@cache
def sample(path, name):
    return bwcore.Sample(column(path, name), resolution=None)


@pytest.mark.parametrize("row", BANDWIDTHS, ids=lambda row: f"{row['file']}-{row['method']}-{row['option']}")
def test_bandwidth(row):
    name, _, value = row["option"].partition("=")
    options = {name: int(value) if value.isdigit() else value} if name else {}
    found = bwcore.select(sample(row["file"], row["column"]), row["method"], **options)
    tolerance = 1e-2 if SELECTORS[row["method"]].family == STABILIZED else 1e-3
    assert found.h == pytest.approx(float(row["h"]), rel=tolerance)


@pytest.mark.parametrize("row", rows("tests/reference/cutoffs.csv"), ids=lambda row: row["file"])
def test_cutoffs(row):
    found = bwcore.cutoffs(sample(row["file"], row["column"]))
    for kind in ("threshold", "cv", "modified"):
        assert getattr(found, kind) == pytest.approx(float(row[kind]), rel=1e-2)


def test_every_published_selector_has_reference_figures():
    assert {row["method"] for row in BANDWIDTHS} == set(SELECTORS) - {"auto"}
