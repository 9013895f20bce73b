"""What a notebook shows for each result."""

import bwcore

X = [1.0, 2.0, 4.0, 9.0]


def test_a_comparison_prints_as_a_table_with_its_reasons():
    found = bwcore.compare(X, ["silverman", "bcv"])
    assert repr(found).splitlines() == [
        "method         h  status",
        "silverman  1.782  ok",
        "bcv            -  failed  [1]",
        f"[1] {found['bcv'].notes[0]}",
    ]


def test_cutoffs_print_with_four_digits():
    found = bwcore.cutoffs(X)
    assert repr(found).startswith(f"Cutoffs(threshold={found.threshold:.4g}, cv={found.cv:.4g}, ")
