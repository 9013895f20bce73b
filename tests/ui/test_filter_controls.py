"""The row filter in the panel and in links."""

import pandas as pd

from bwcore.common.resources import SAMPLE_DATA
from bwcore.io import read_table
from bwcore.io.datasets import DATASETS
from tests.io.reading import lines
from tests.ui.test_explorer_pages import arrive, data, paste, run, said


def test_a_link_filters_every_page_until_the_table_changes():
    frame = pd.read_csv(SAMPLE_DATA / "athletes.csv").query("sex == 'female' and sport in ('Row', 'Gym')")
    app = arrive(data="athletes", where="sex:female,sport:Row,sport:Gym")
    app.selectbox(key="column").set_value("body_fat_pct")
    assert sorted(data(run(app)).values) == sorted(frame.body_fat_pct)
    run(app.switch_page("pages/groups.py"))
    assert "only rows where “sex” is “female” and “sport” is “Row” or “Gym”" in said(app.markdown)
    groups = app.session_state["_slot-groups"][1].members
    assert {one.label: one.n for one in groups} == frame.sport.value_counts().to_dict()
    app.selectbox(key="data").set_value("galaxies")
    assert data(run(app)).request.where == ()


def test_a_filter_is_chosen_in_the_panel_and_undone_when_it_leaves_nothing():
    app = paste(lines("x,**g**,k", "1.5,a,p", "2.5,a,p", "4.5,a,p", "7.5,b,q", "9.5,b,q"))

    def choose(key, *values):
        app.multiselect(key=f"_where-{key}").set_value(list(values))
        return run(app)

    choose("columns", "**g**", "k")
    assert app.multiselect(key="_where-1").label == r"Keep rows where \*\*g\*\* is"
    assert data(choose(1, "a")).sample.n == 3
    assert "There are no rows" in said(choose(2, "q").error)
    assert data(choose("columns", "k")).sample.n == 2


def test_a_bad_filter_in_a_link_is_ignored_with_the_reason():
    app = arrive(data="athletes", where="sex:x")
    assert "holds “female”, “male”" in said(app.warning) and data(app).sample.n == 202


def test_every_bundled_label_can_be_written_in_a_link():
    for dataset in (one for one in DATASETS.values() if one.groups):
        table = read_table(dataset.path)
        assert not any("," in label for name in dataset.groups for label in set(table.labels(name)))


def test_a_link_that_takes_the_counts_as_weights_does_not_apply_them_twice():
    request = data(arrive(data="stamps", weights="count")).request
    assert (request.counts, request.weights) == (None, "count")
