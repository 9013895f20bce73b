"""The Groups page, run without a browser."""

import numpy as np

from tests.ui.test_explorer_pages import arrive, paste, run, said


def on_groups(app):
    return run(app.switch_page("pages/groups.py"))


def test_columns_side_by_side_are_headed_by_all_their_values():
    x = np.random.default_rng(0).normal(size=(20, 2)).round(3)
    app = on_groups(paste("a,b\n" + "\n".join(f"{a if at < 12 else ''},{b}" for at, (a, b) in enumerate(x))))
    assert "2 columns · n = 32" in said(app.main.markdown) and "left out" not in said(app.main.markdown)
    assert "8 cells of “a”" in said(app.main.caption)


def test_only_a_few_groups_start_scaled_by_share():
    app = on_groups(arrive(data="athletes"))
    assert app.toggle(key="shares").value
    app.selectbox(key="by").set_value("sport")
    assert not run(app).toggle(key="shares").value
    assert on_groups(arrive(data="athletes", by="sport", shares="1")).toggle(key="shares").value
