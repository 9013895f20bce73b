import numpy as np
import pytest

from bwcore import Sample, mode_test
from bwcore.inference import mode_tree
from bwcore.inference.tree import MOST_BRANCHES
from tests.data import column
from tests.inference import direct

GALAXIES = column("sample_data/galaxies.csv", "velocity_km_s")


def modes_at(tree, h):
    return np.sort(np.concatenate([branch.x[branch.h == h] for branch in tree.branches]))


def test_each_level_holds_the_modes_of_direct_sums():
    tree = mode_tree(GALAXIES)
    for h in tree.h[::12]:
        assert modes_at(tree, h) == pytest.approx(direct.modes(GALAXIES, h), abs=10 + h / 50)


def test_branches_start_at_the_critical_bandwidths():
    tree = mode_tree(GALAXIES)
    row = tree.h[0] / tree.h[1]
    for modes in (1, 2, 3, 4):
        critical = mode_test(GALAXIES, modes, resamples=20).critical_h
        assert critical / row / 1.005 <= tree.branches[modes].h[0] <= critical


def test_a_mode_splits_from_its_own_cluster():
    rng = np.random.default_rng(0)
    tree = mode_tree(rng.normal(rng.choice([0, 10, 12], 900), 0.3))
    root, second, third = tree.branches[:3]
    assert (root.parent, second.parent) == (None, 0)
    assert tree.branches[third.parent].x[-1] > 5
    assert all(branch.h[-1] == tree.h[-1] for branch in tree.branches)


def test_rounding_stops_the_tree_above_the_comb():
    tree = mode_tree(np.random.default_rng(0).binomial(20, 0.5, 10_000))
    assert len(tree.branches) == 1
    assert tree.h[-1] == pytest.approx(0.7)


def test_it_is_bounded_and_says_so():
    tree = mode_tree(Sample(np.random.default_rng(0).standard_cauchy(30_000)))
    assert len(tree.branches) <= MOST_BRANCHES
    assert {note.kind for note in tree.notes} == {"strays", "crowded"}
