"""From a table and a request to a Sample."""

import numpy as np
import pytest

from bwcore import DataError
from bwcore.io.frequencies import evident_counts
from bwcore.io.request import Request, prepare
from tests.io.reading import lines, table_of

TABLE = table_of(lines("x,k,w,g", "0,3,10,a", "1.5,1,2,a", "2.5,4,1,b", "4,2,2,b", "7,NA,50,a", "0,NA,50,b"))


@pytest.mark.parametrize(
    ("counts", "weights", "share", "said"),
    [
        (None, None, 2 / 6, "2 values equal to 0: 33.3% of the data"),
        ("k", None, 3 / 10, "3 values equal to 0: 30% of the data"),
        (None, "w", 60 / 115, "2 values equal to 0: 52.2% of the weight"),
        ("k", "w", 30 / 40, "3 values equal to 0: 75% of the weight"),
    ],
)
def test_the_share_set_aside_follows_counts_and_weights(counts, weights, share, said):
    prepared = prepare(TABLE, Request("x", counts, weights, aside=(0,)))
    assert prepared.aside[0].share == pytest.approx(share)
    assert str(prepared.notes[-1]) == f"Set aside {said}."


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("asked", [(0.3,), (0.1 + 0.2,), (0.3, 0.1 + 0.2, 0.3)])
def test_values_that_differ_by_float_error_are_set_aside_together(asked, sign):
    near = [0.7 - 0.4, 0.3, 0.1 + 0.2]
    rest = [0.300000000000001, 1, 2]
    prepared = prepare(sign * np.array([*near, *rest]), Request(aside=tuple(sign * at for at in asked)))
    assert (sign * prepared.sample.values).tolist() == rest
    ((found,), (note,)) = prepared.aside, prepared.notes
    assert found.share == 0.5
    assert str(note) == f"Set aside 3 values equal to {'−' * (sign < 0)}0.3: 50% of the data."


def test_a_tiny_value_is_not_zero_and_a_share_is_never_rounded_to_all():
    prepared = prepare(np.r_[np.zeros(9998), 1e-30, 1], Request(aside=(0,)))
    assert prepared.sample.n == 2
    assert "over 99%" in str(prepared.notes[0])


def test_rows_without_a_count_are_left_out_and_said_so_once():
    prepared = prepare(TABLE, Request("x", "k"))
    assert (prepared.sample.n, prepared.left_out) == (10, 2)
    assert np.isnan(prepared.values).tolist() == [False] * 4 + [True] * 2
    kinds = [note.kind for note in (*prepared.notes, *prepared.sample.notes)]
    assert kinds.count("left_out") == 1 and "missing" not in kinds


def test_groups_are_made_as_the_whole_is():
    request = Request("x", "k", aside=(0,), bounds=(1, 9), resolution=0.5, log=True)
    groups = prepare(TABLE, request).groups("g")
    assert [(group.label, group.n) for group in groups.members] == [("a", 1), ("b", 6)]
    sample = groups.members[1].sample
    assert (sample.bounds, sample.step, sample.minimum) == ((1, 9), 0.5, pytest.approx(np.log(2.5)))


def test_drawn_values_have_no_other_columns():
    with pytest.raises(DataError, match="columns of a table"):
        prepare(np.arange(5.0), Request(counts="k"))
    with pytest.raises(DataError, match="no table"):
        prepare(np.arange(5.0), Request()).groups("g")


@pytest.mark.parametrize(
    ("rows", "applied"),
    [
        ("x,count 1.5,12 2.1,30 4,25", "count"),
        ("x,Freq 2.1,30 4,25 1.5,12", "Freq"),
        (",x,Freq 1,1.5,12 2,2.1,30 3,4,25", "Freq"),
        ("x,count,remark 1.5,12, 2.1,30,torn 4,25,", "count"),
        ("x,count,town 1.5,12,Ayr 2.1,30,Ely 4,25,Rye", None),
        ("x,n 0.1,12 0.2,30 0.3,25 0.4,9 0.7,2", "n"),
        ("x,n -0.31,120 0.07,30 0.12,250 0.58,44", None),  # effects, and each study's size
        ("x,dead,n 1,2,20 2,5,20 3,9,25 4,17,20", None),
        ("x,count 2.1,12 1.5,30 4,25 3.3,28", None),  # two measurements, in no order
        ("x,cell_count 1.5,12 2.1,30 4,25", None),
        ("id,x,count 1,1.5,12 2,2.1,30 3,4,25", None),
        ("x,count,sex 1.5,3,f 1.5,4,m 2.5,9,f", None),
    ],
)
def test_counts_are_applied_on_strong_evidence_and_otherwise_suggested(rows, applied):
    table = table_of(lines(*rows.split()))
    assert evident_counts(table, "x") == applied
    first = prepare(table, Request("x", applied)).notes[0]
    assert first.kind == ("counts_applied" if applied else "count_table")
