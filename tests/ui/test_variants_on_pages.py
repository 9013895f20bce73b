"""Variants in links, in the form and in what is taken away."""

import csv
import json
from typing import Literal

import numpy as np
import pytest

import bwcore
from bwcore.figures import style
from bwcore.figures.bandwidths import comparison
from bwcore.figures.canvas import Canvas
from bwcore.selectors import registry
from bwcore.selectors.option_kinds import options_of
from bwcore.takeaway.downloads import curves_csv, table_csv
from bwcore.takeaway.methods import methods_text
from bwcore.takeaway.origin import Origin
from tests.ui.test_explorer_pages import arrive, curves, data, paste, press, run, said


def with_form(app, selector, setting="show"):
    app.session_state[f"_{setting}-picker"] = app.session_state[f"_{setting}-editing"] = True
    run(app).selectbox(key=f"_{setting}-form-selector").set_value(selector)
    return opened(app, setting)


def opened(app, setting="show"):
    app.session_state[f"_{setting}-picker"] = True
    return run(app)


def test_a_variant_in_a_link_is_drawn_taken_away_and_removed():
    variant = "dpi:scale=sd,stages=7"
    app = arrive(show="auto,dpi:stages=7,scale=sd,dpi:stages=2,bcv:solution=largest", adaptive="0")
    assert not app.warning and curves(app) == {"auto", "dpi", variant, "bcv:solution=largest"}
    shown = data(app)
    h = bwcore.select(shown.sample, "dpi", stages=7, scale="sd").h
    table = app.dataframe[0].value.set_index("Selector")
    assert float(table.loc["Direct plug-in (scale=sd,stages=7)", "h"]) == pytest.approx(h, rel=1e-3)
    (row,) = csv.DictReader(table_csv(comparison(Canvas(shown), [variant])).splitlines())
    assert (row["method"], float(row["h"])) == (variant, pytest.approx(h))
    assert next(csv.reader(curves_csv(Canvas(shown), {variant: h}).splitlines()))[1] == variant
    assert "with scale=sd and stages=7." in methods_text(shown, Origin.of("", shown.prepared), variant, h)

    run(app.switch_page("pages/objectives.py"))
    assert "bcv:solution=largest" in curves(app) and variant not in curves(app)
    opened(app, "minimise").button(key="_minimise-variant-bcv:solution=largest-remove").click()
    opened(app, "minimise")
    assert curves(run(app.switch_page("pages/explore.py"))) == {"auto", "dpi", variant}


@pytest.mark.parametrize(
    ("show", "reason"),
    [
        ("dpi:stages=99", "stages must be a whole number from 0 to 40"),
        ("cv,stages=7", "follows a colon"),
        ("cv:stages=7", "no option 'stages'"),
        ("csm:cutoff=<b>", "cutoff must be written with digits"),
        ("auto,cv:interval=2..1", "interval must run upward"),
    ],
)
def test_a_bad_variant_in_a_link_is_explained(show, reason):
    app = arrive(show=show, adaptive="0")
    assert reason in said(app.warning)
    assert "auto" in curves(app) and not any(":" in name for name in curves(app))


def test_a_range_is_typed_in_units_of_time_and_stays_with_its_data():
    days = np.datetime64("2024-01-01") + np.random.default_rng(0).normal(0, 90, 200).astype(int)
    app = with_form(paste(["when", *days]), "cv")
    app.text_input(key="_show-form-cv-interval-0").set_value("1 week")
    app.text_input(key="_show-form-cv-interval-1").set_value("100")
    app.button(key="_show-add").click()
    assert "cv:interval=7days..100days" in curves(opened(app))
    with_form(app, "csm").text_input(key="_show-form-csm-cutoff-0").set_value("0.2 per week")
    app.button(key="_show-add").click()
    assert "csm:cutoff=0.2/week" in curves(opened(app))
    assert not any(":" in name for name in curves(paste([1, 2.5, 4, 4.4, 7], app))) and not app.warning


def test_a_passed_over_minimum_shows_its_estimate_and_can_be_kept():
    app = run(arrive(adaptive="0").switch_page("pages/objectives.py"))
    app.selectbox(key="passed").set_value("bcv:solution=largest")
    run(app)
    h = data(app).selection("bcv").curve.solutions[-1]
    trace = json.loads(app.get("plotly_chart")[1].proto.spec)["data"][-1]
    assert trace["name"] == f"Passed over, h = {h:.3g}"
    assert "bcv:solution=largest" in curves(press(app, "Keep"))


def test_a_new_selectors_options_need_no_other_file(monkeypatch):
    monkeypatch.setattr(registry, "SELECTORS", dict(registry.SELECTORS))

    @registry.selector("new", "New", registry.RULES, formula="", source="")
    def new(spectrum, *, tail_weight: float = 0.5, side: Literal["left", "right"] = "left"): ...

    assert [(one.label, one.kind, one.words) for one in options_of("new").values()] == [
        ("Tail weight", "number", ()),
        ("Side", "choice", ("left", "right")),
    ]


def test_variants_share_their_selectors_hue_and_no_look():
    names = ["dpi", "dpi:stages=3", "dpi:stages=7", "sj:scale=sd"]
    lines = [one.line for one in style.figure({"line": style.selector_line(name)} for name in names).data]
    assert len({(line.color, line.dash) for line in lines}) == len(names)
    assert {line.color for line in lines[1:]} == {style.translucent(lines[0].color, 0.5)}
