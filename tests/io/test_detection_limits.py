"""Cells such as <0.5: their share is named, and the limit is offered as a bound."""

import pytest

from bwcore.cli import main
from bwcore.io.request import Request, prepare
from tests.io.reading import lines, table_of

VALUES = [0.7, 1.9, 2.2, 2.5, 3.1, 4.6]


def prepared(*cells, **options):
    return prepare(
        table_of(lines("site;x", *(f"s;{cell}" for cell in (*cells, *VALUES)))), Request("x", **options)
    )


def bounds_offered(one):
    return [note.value for note in one.all_notes if note.kind == "bound"]


@pytest.mark.parametrize(
    ("cells", "said", "bounds"),
    [
        (["<0.5", "< 0.5"], ["25% below a detection limit"], [0.5]),
        (["<0,5", "≤0,2"], ["25% below a detection limit"], [0.2]),
        (["<0.5"] * 18, ["75% below a detection limit"], [0.5]),
        (["<0.5", "ND", "NA", ""], ["25% below a detection limit"], [0.5]),
        (["<LOD", "BDL"], ["25% below a detection limit"], []),
        (["<1", "<1"], ["25% below a detection limit"], []),  # 0.7 is below this limit
        (["<0.5", ">5", "5+", ">5"], ["10% below a detection limit", "30% above an upper limit"], [0.5, 5]),
        (["ND", "ND"], [], []),  # Alone, it may mean no data.
    ],
)
def test_the_share_and_the_bound(cells, said, bounds):
    one = prepared(*cells)
    assert (list(map(str, one.beyond)), bounds_offered(one), one.sample.n) == (said, bounds, len(VALUES))


def test_each_cell_is_counted_in_one_note():
    (note,) = (note for note in prepared("<0.5", "ND").notes if note.kind in ("left_out", "beyond_limit"))
    assert note.text.startswith("25% of “x” is below a detection limit (2 cells: “<0.5”, “ND”).")


def test_a_bound_that_is_set_is_not_offered():
    assert bounds_offered(prepared("<0.5", bounds=(0.5, None))) == []


@pytest.mark.parametrize(
    ("options", "share"),
    [({"counts": "k"}, 6 / 10), ({"weights": "k"}, 6 / 10), ({"where": (("g", ("a",)),)}, 1 / 3)],
)
def test_the_share_follows_counts_weights_and_the_filter(options, share):
    table = table_of(lines("x,k,g", "<0.5,6,a", "1.5,1,a", "2.5,2,a", "4,1,b"))
    assert prepare(table, Request("x", **options)).beyond[0].share == pytest.approx(share)


def test_the_commands_name_the_share_and_the_columns_not_offered(tmp_path, capsys):
    source, report = tmp_path / "lead.csv", tmp_path / "report.html"
    source.write_text(lines("site,lead", *(f"s,{cell}" for cell in ["<0.5", "<0.5", *VALUES])))
    for flags in (["--method", "silverman"], ["--all-columns"]):
        assert main(["select", str(source), *flags]) == 0
        printed = " ".join(capsys.readouterr().out.split())
        assert "25% of “lead” is below a detection limit" in printed
        assert "“site” holds text, such as “s”" in printed
    assert main(["report", str(source), "--output", str(report)]) == 0
    assert "The 25% below a detection limit were left out." in report.read_text(encoding="utf-8")
