"""Labels, blocks, and the notes on the order of the rows."""

import numpy as np
import pandas as pd
import pytest

from bwcore import DataError, Sample, kde, select
from bwcore.sample.clusters import memory
from tests.sample.dependent import chain, metropolis, subjects


def kinds(sample):
    return [note.kind for note in sample.notes]


def test_labels_of_any_type_give_the_same_h():
    x, labels = subjects(30, 6, 0.9, 0)
    names = [f"s{97 * label % 31}" for label in labels]
    forms = [labels, labels / 2, names, np.array(names), pd.Series(names), pd.Categorical(names), iter(names)]
    forms += [pd.Series(labels, dtype="Int64"), labels.astype("M8[D]"), [(1, name) for name in names]]
    assert len({select(Sample(x, clusters=form)).h for form in forms}) == 1


@pytest.mark.parametrize("blank", [None, np.nan, "", " ", pd.NA])
def test_rows_with_no_label_form_one_cluster(blank):
    sample = Sample([1.5, 2, 3.25, 4, 9], clusters=["a", "a", "b", blank, None])
    assert (sample.maximum, str(sample.notes[0])) == (9, "Taken as one cluster: 2 rows with no label.")


def test_counts_are_repeated_rows_of_their_cluster():
    x, labels = subjects(30, 6, 0.9, 0)
    counts = np.random.default_rng(0).integers(0, 4, len(x))
    repeated = Sample(np.repeat(x, counts), clusters=np.repeat(labels, counts))
    assert select(Sample(x, counts, clusters=labels)).h == pytest.approx(select(repeated).h, rel=1e-6)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"clusters": "site"}, "a label for each value, not a str"),
        ({"clusters": 3}, "not a"),
        ({"clusters": [1, 2]}, "3 values but 2 cluster labels"),
        ({"clusters": [1, 1, 1]}, "in one cluster"),
        ({"clusters": [None] * 3}, "in one cluster"),
        ({"clusters": [[1], [2], [3]]}, "must be labels"),
        ({"clusters": np.ones((3, 2))}, "one column"),
        ({"clusters": [1, 1, 2], "serial": True}, "not both"),
        ({"serial": "yes"}, "serial"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(DataError, match=message):
        Sample([1.0, 2.5, 4.2], **options)


@pytest.mark.parametrize(("n", "rho"), [(20_000, 0), (20_000, 0.9), (1_000_000, 0.9), (1_000_000, 0.999)])
def test_the_memory_of_a_chain_is_that_of_theory(n, rho):
    assert memory(chain(n, rho, 0)) == pytest.approx((1 + rho) / (1 - rho), rel=0.25)


def test_alike_neighbours_are_noted_until_they_are_allowed_for():
    x, labels = subjects(100, 10, 0.8, 0)
    for values in (x, chain(200, 0.8, 0), chain(300_000, 0.8, 0)):
        (note,) = (note for note in Sample(values).notes if note.kind == "serial")
        assert note.value == pytest.approx(0.786, abs=0.07)  # (6/π) asin(0.8/2)
    assert "serial" not in kinds(Sample(x, serial=True)) + kinds(Sample(x, clusters=labels))


def test_independent_rows_get_no_note():
    rng = np.random.default_rng(0)
    draws = [
        draw(size=n) for n in (12, 30, 100, 3000) for draw in (rng.normal, rng.poisson) for _ in range(25)
    ]
    assert not any("serial" in kinds(Sample(x)) for x in draws)


@pytest.mark.parametrize("n", [200, 100_000])
def test_sorted_rows_get_no_note_unless_they_are_called_a_series(n):
    x = np.sort(chain(n, 0, 0))
    for values in (x, x[::-1], x.round(1), np.concatenate([x[::2], x[1::2]])):
        assert "serial" not in kinds(Sample(values))
    assert "sorted" in kinds(Sample(x, serial=True))


@pytest.mark.parametrize("stride", [0.5, 2.4, 10])
def test_a_metropolis_chain_has_no_heaps(stride):
    x = metropolis(4000, stride, 0)
    assert kinds(Sample(x)) == ["serial"]
    assert kinds(Sample(x, serial=True)) == []


@pytest.mark.parametrize("stride", [1, 6])
def test_the_order_of_rows_changes_no_number_unless_they_are_declared_a_series(stride):
    x = metropolis(4000, stride, 0)
    shuffled = np.random.default_rng(0).permutation(x)
    assert select(x).h == select(shuffled).h and "heap" not in repr(select(x))
    assert np.array_equal(kde(x, adaptive=True).density, kde(shuffled, adaptive=True).density)


def test_true_heaps_show_in_a_series_too():
    x = 40 + 10 * chain(4000, 0.9, 0)
    x = np.where(np.random.default_rng(0).random(4000) < 0.4, 5 * np.round(x / 5), np.round(x))
    assert "heaped" in kinds(Sample(x)) and "heaped" in kinds(Sample(x, serial=True))
