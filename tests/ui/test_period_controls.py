"""A period and a fold in the panel and in links."""

import numpy as np
import pandas as pd

from tests.sample.circles import directions
from tests.ui.test_explorer_pages import arrive, data, paste, press, run, said


def test_the_suggested_period_holds_on_every_page():
    app = press(paste(directions(150, centres=(0,), kappas=(4,)).round(1)), "Wrap the values round")
    assert data(app).sample.period == 360
    app.button_group(key="layout").set_value("polar")
    assert "scatterpolar" in run(app).get("plotly_chart")[0].proto.spec
    for page in ("spectrum", "objectives", "uncertainty"):
        run(app.switch_page(f"pages/{page}.py"))
        assert not app.error and "with a period of 360" in said(app.markdown)
    assert "One mode" in said(app.markdown) and "cannot wrap" in said(app.caption)


def test_dates_fold_in_one_click_and_forget_their_bounds():
    times = pd.Timestamp("2024-01-01") + pd.to_timedelta(
        np.random.default_rng(0).integers(0, 10**5, 60), "min"
    )
    app = paste(["when", *times])
    app.text_input(key="_typed-lower").set_value("2023-12-31")
    assert data(run(app)).sample.bounds[0]
    app.button_group(key="fold").set_value("day")
    assert data(run(app)).sample.values.tolist() == list(times.hour * 3600 + times.minute * 60)


def test_a_link_with_a_period_and_a_bound_can_be_mended():
    app = arrive(data="old_faithful", period="3", lower="0")
    assert "not both" in said(app.error)
    app.number_input(key="lower").set_value(None)
    assert data(run(app)).sample.period == 3
