"""Clusters and series, from a file to the groups, the command and what is taken away."""

import json

import numpy as np
import pandas as pd
import pytest

import bwcore
from bwcore.cli import main
from bwcore.figures.analysis import Analysis
from bwcore.figures.noise_floor import about_floor
from bwcore.figures.spectrum import spectrum_figure
from bwcore.io import read_table
from bwcore.io.request import Request, prepare
from bwcore.takeaway.adaptive_lines import ROUTES
from bwcore.takeaway.methods import methods_text
from bwcore.takeaway.origin import Origin
from tests.sample.dependent import chain, subjects
from tests.takeaway.cases import run as run_lines

X, WHO = subjects(60, 8, 0.95, 0)
PANEL = pd.DataFrame({"who": [f"p{at}" for at in WHO], "arm": np.where(WHO % 2, "a", "b"), "x": X})
PANEL.loc[5, "x"] = np.nan
PANEL["y"] = chain(len(X), 0.9, 1)
BY_WHO, SERIES = Request("x", clusters="who"), Request("y", serial=True)


def prepared(request, frame=PANEL):
    return prepare(read_table(frame.to_parquet()), request)


def h(x, **options):
    return pytest.approx(bwcore.select(bwcore.Sample(x, **options)).h)


def test_every_group_keeps_its_clusters_or_its_order():
    for group in prepared(BY_WHO).groups("arm").members:
        rows = PANEL[PANEL.arm == group.label]
        assert bwcore.select(group.sample).h == h(rows.x, clusters=rows.who)
    for group in prepared(SERIES).groups("arm").members:
        assert bwcore.select(group.sample).h == h(PANEL.y[PANEL.arm == group.label], serial=True)
    for group in prepared(BY_WHO).groups(("x", "y")).members:
        assert bwcore.select(group.sample).h == h(PANEL[group.label], clusters=PANEL.who)


def test_a_column_has_one_use():
    with pytest.raises(bwcore.DataError, match="both the values and the clusters"):
        prepared(Request("x", clusters="x"))
    with pytest.raises(bwcore.DataError, match="both the clusters and the groups"):
        prepared(BY_WHO).groups("who")


def test_repeated_ids_are_offered_and_never_applied():
    shuffled = PANEL.assign(who=WHO).rename(columns={"who": "Patient ID"}).sample(frac=1, random_state=0)
    for frame, name in ((PANEL, "who"), (shuffled, "Patient ID")):
        found = prepared(Request("x"), frame)
        assert found.offered_clusters == name
        assert [note.kind for note in found.all_notes if note.kind in ("serial", "clusters")] == ["clusters"]
        assert bwcore.select(found.sample).h == h(PANEL.x)


def test_kinds_and_ids_that_make_no_difference_are_not_offered():
    kinds = pd.DataFrame({"species": [f"s{at // 20}" for at in WHO], "x": X + WHO // 20 * 5})
    unrelated = pd.DataFrame({"id": WHO, "x": chain(len(X), 0, 2)})
    single = pd.DataFrame({"id": range(len(X)), "x": X})
    assert [prepared(Request("x"), one).offered_clusters for one in (kinds, unrelated, single)] == [None] * 3


def test_the_flags(tmp_path, capsys):
    PANEL.to_csv(path := tmp_path / "panel.csv", index=False)

    def printed(*flags):
        assert main(["select", str(path), "--json", "--method", "auto", *flags]) == 0
        return json.loads(capsys.readouterr().out)

    assert printed("--clusters", "who")["selectors"]["auto"]["h"] == h(PANEL.x, clusters=PANEL.who)
    assert printed("--column", "y", "--serial")["selectors"]["auto"]["h"] == h(PANEL.y, serial=True)
    assert "--clusters" in " ".join(printed()["notes"])


@pytest.mark.parametrize("request_", [BY_WHO, SERIES])
def test_the_lines_repeat_the_curve_from_the_download(request_, tmp_path):
    found = prepared(request_)
    origin = Origin.of("panel", found)
    names = run_lines(ROUTES["bwcore"].lines(Analysis(found.sample), origin).code, origin, tmp_path)
    assert bwcore.select(names["sample"]).h == pytest.approx(bwcore.select(found.sample).h)


def test_the_methods_say_whether_the_selector_allowed_for_it():
    found = prepared(BY_WHO)
    about = Analysis(found.sample), Origin.of("panel", found)
    assert "clustering by “who”, noise was measured between 60 clusters" in methods_text(*about, "cv", 0.4)
    assert "made no allowance for clustering by “who”" in methods_text(*about, "sj", 0.2)


def test_the_figure_draws_the_floor_that_its_caption_describes():
    x, labels = subjects(80, 10, 1.0, 0)
    analysis = Analysis(bwcore.Sample(x, clusters=labels))
    (floor,) = (trace for trace in spectrum_figure(analysis).data if trace.name == "Noise floor")
    assert (floor.y[0], floor.y[-1]) == pytest.approx((1 / 800, 1 / 80), rel=0.05)
    assert "between 80 clusters, rises to 10 times" in about_floor(analysis)
    assert about_floor(Analysis(bwcore.Sample(x))) == ""
