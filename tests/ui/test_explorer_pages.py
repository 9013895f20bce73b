"""The panel, the pages and links, run without a browser."""

import json

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from bwcore.common.resources import APP_SCRIPT, OPENING_FILE
from bwcore.densities import NormalMixture


def run(app):
    app.run(timeout=60)
    assert not app.exception, app.exception[0].value
    return app


def arrive(**link):
    app = AppTest.from_file(str(APP_SCRIPT))
    app.query_params.update(link)
    return run(app)


def paste(text, app=None):
    app = app or arrive(source="paste")
    app.text_area(key="_pasted").set_value(text if isinstance(text, str) else "\n".join(map(str, text)))
    return run(app)


def data(app):
    return app.session_state["_slot-data"][1]


def said(elements):
    return " ".join(element.value for element in elements).replace("\\", "").replace("\N{WORD JOINER}", "")


def press(app, start):
    (button,) = [button for button in app.button if button.label.replace("\\", "").startswith(start)]
    button.click()
    return run(app)


@pytest.mark.parametrize("text", ["x", "5", "3 3 3 3", "apple\npear\nplum", "nan\nnan\ninf"])
def test_unusable_input_gets_one_plain_message_on_every_page(text):
    app = paste(text)
    for page in ("explore", "spectrum", "objectives"):
        run(app.switch_page(f"pages/{page}.py"))
        assert (len(app.error), len(app.warning), len(app.get("plotly_chart"))) == (1, 0, 0)


def test_an_empty_box_asks_for_numbers():
    assert "Paste some numbers" in said(arrive(source="paste").info)


def test_an_ambiguous_comma_is_asked_about():
    app = paste("mass\n1,234\n2,345\n3,456\n7,111")
    assert not app.get("plotly_chart")
    assert data(press(app, "1,234 is 1234")).sample.maximum == 7111


def test_a_link_restores_drawn_data_and_settings():
    link = {"source": "draw", "density": "mixture", "mixture": "2:0:1,1:5:0.5", "n": "77", "seed": "9"}
    app = arrive(v="1", show="cv,sj", h="0.25", kernel="epanechnikov", **link)
    assert not app.warning
    assert np.array_equal(data(app).values, NormalMixture([2, 1], [0, 5], [1, 0.5]).draw(77, 9))
    assert (data(app).kernel, app.session_state["show"], app.session_state["h"]) == (
        "epanechnikov",
        ["cv", "sj"],
        0.25,
    )


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("n", "1e12"),
        ("n", "10.5"),
        ("seed", "-1"),
        ("seed", "nan"),
        ("mixture", "1:0:-1"),
        ("mixture", "1:0"),
        ("mixture", "1:0:1," * 999),
        ("show", "sj,nonesuch"),
        ("h", "inf"),
        ("kernel", "[x](y)"),
    ],
    ids=lambda value: value[:12],
)
def test_a_damaged_setting_falls_back_with_a_message(name, value):
    app = arrive(source="draw", density="mixture", **{name: value})
    assert f"“{name}={value[:30]}" in said(app.warning)
    assert data(app).sample.n == 400
    assert not run(app).warning


def test_a_link_that_cannot_be_followed_opens_the_first_example():
    app = arrive(data="rivers", v="3")
    assert "newer version" in said(app.warning)
    assert data(app).name == "Old Faithful"


def test_after_a_reload_every_page_waits_for_the_visitors_own_data():
    app = arrive(v="1", source="own")
    for page in ("spectrum", "objectives", "uncertainty", "groups", "explore"):
        run(app.switch_page(f"pages/{page}.py"))
        assert "Reloading" in said(app.info) and not (app.warning or app.get("plotly_chart"))
    assert "Paste some numbers" in said(press(app, "Paste numbers").info)


@pytest.mark.parametrize("h", ["0", "-1", "1e-200", "1e200"])
def test_an_absurd_bandwidth_is_not_used(h):
    app = arrive(h=h)
    assert "Not used" in said(app.markdown)
    assert app.get("plotly_chart")


def test_a_rerun_or_a_new_kernel_keeps_the_sample():
    app = arrive()
    first = data(app)
    assert data(run(app.switch_page("pages/spectrum.py"))) is first
    app.selectbox(key="kernel").set_value("biweight")
    assert data(run(app)).sample is first.sample


def test_options_do_not_follow_the_visitor_to_other_data():
    app = arrive(data="fiji_quakes", lower="4", log="1", h="0.02")
    assert data(app).sample.bounds == (4, None)
    app.selectbox(key="data").set_value("stamps")
    sample = data(run(app)).sample
    assert (sample.bounds, sample.log, sample.n, app.session_state["h"]) == ((None, None), False, 486, None)


def test_a_bad_option_can_be_undone():
    app = arrive(source="draw", log="1")
    assert len(app.error) == 1
    app.toggle(key="log").set_value(False)
    assert not run(app).error


def test_selectors_switch_on_by_family():
    app = arrive(show="sj")
    app.session_state["_show-picker"] = True
    run(app).checkbox(key="_show-Rules of thumb-all").check()
    assert set(run(app).session_state["show"]) == {"sj", "normal", "silverman", "scott", "oversmoothed"}


def test_the_app_opens_on_the_file_it_was_started_with(tmp_path, monkeypatch):
    (tmp_path / "mine.csv").write_text("id,size\n1,2.5\n2,3.1\n3,4.7\n4,4.2\n")
    monkeypatch.setenv(OPENING_FILE, str(tmp_path / "mine.csv"))
    shown = data(arrive())
    assert (shown.name, shown.label, shown.sample.n) == ("mine.csv", "size", 4)


def test_one_click_sets_a_point_mass_aside_and_shows_its_share():
    app = paste(np.append(np.random.default_rng(0).normal(10, 1, 300), np.zeros(200)))
    assert data(app).selection("auto").status == "doubtful"
    press(app, "Set 0 aside")
    assert data(app).sample.n == 300
    assert "40% at 0 set aside" in said(app.markdown)
    assert data(press(app, "Put 0 back")).sample.n == 500


def test_one_click_takes_a_suggested_bound():
    app = paste(np.random.default_rng(0).exponential(1, 2000))
    (suggested,) = [note.value for note in data(app).notes if note.kind == "bound"]
    (button,) = [button for button in app.button if button.label.endswith("as the lower bound")]
    button.click()
    assert data(run(app)).sample.bounds == (suggested, None)


def test_a_point_mass_is_set_aside_on_the_log_scale_too():
    app = paste(np.append(np.random.default_rng(0).lognormal(5, 1, 300), np.full(200, 1000 / 7)))
    app.toggle(key="log").set_value(True)
    assert data(press(run(app), "Set 142.857")).sample.n == 300


def curves(app):
    return {trace.get("meta") for trace in json.loads(app.get("plotly_chart")[0].proto.spec)["data"]} - {
        None,
        "own",
    }


def test_the_adaptive_curve_has_its_own_switch_in_the_link():
    app = arrive(data="rivers", show="auto,dpi", adaptive="0")
    assert curves(app) == {"auto", "dpi"}
    assert [metric.label for metric in app.metric] == ["Recommended bandwidth"]
    assert "adaptive" not in vars(data(app))  # It was never computed.
    assert curves(arrive(data="rivers", show="auto,dpi")) == {"auto", "dpi", "adaptive"}


def test_the_card_leads_with_a_clearly_better_curve_and_still_gives_one_h():
    app = paste(np.random.default_rng(1).lognormal(0, 1, 1000))
    best, fixed = app.metric
    assert (best.value, fixed.label) == ("Adaptive", "One h to carry elsewhere")
    assert float(fixed.value.removeprefix("h = ")) == pytest.approx(data(app).selection("auto").h, rel=0.005)
