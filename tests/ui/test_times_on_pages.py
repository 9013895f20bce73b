"""A column of durations on the page and in the terminal."""

import numpy as np
import pytest

import bwcore
from bwcore.cli import main
from tests.ui.test_explorer_pages import paste, run, said

SECONDS = np.random.default_rng(0).normal(14_400, 1800, 80).round().astype(int)
TEXT = "finish\n" + "\n".join(f"{s // 3600}:{s // 60 % 60:02}:{s % 60:02}" for s in SECONDS)
MINUTES = bwcore.select(SECONDS).h / 60


def test_h_is_shown_and_typed_in_time():
    app = paste(TEXT)
    assert app.metric[-1].value == f"h = {MINUTES:#.3g} min"
    app.text_input(key="_h-text").set_value("0.25 hours")
    run(app)
    assert app.text_input(key="_h-text").value == "15 min"
    table = app.dataframe[-1].value.set_index("Selector")["h (minutes)"]
    assert (table["Your own"], float(table["Recommended"])) == ("15.00", pytest.approx(MINUTES, rel=1e-3))
    app.text_input(key="_h-text").set_value("4:15")
    run(app)
    assert "Not used: write a number and its unit, such as 2 min." in said(app.markdown)
    assert app.session_state["h"] is None


def test_select_prints_h_in_time(tmp_path, capsys):
    (file := tmp_path / "race.csv").write_text(TEXT)
    assert main(["select", str(file), "--method", "auto"]) == 0
    assert f"Recommended: h = {MINUTES:#.4g} min" in capsys.readouterr().out
