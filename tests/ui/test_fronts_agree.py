"""The app and the command make the same Sample of the same file."""

import json

import numpy as np
import pytest

import bwcore
from bwcore.cli import main
from bwcore.common.resources import OPENING_FILE, SAMPLE_DATA
from tests.io.reading import lines
from tests.ui.test_explorer_pages import arrive, data, press, run, said

STAMPS = (SAMPLE_DATA / "stamps.csv").read_text(encoding="utf-8")
X = np.random.default_rng(0).gamma(3, size=80)
TRIALS = lines("dose,dead,n", "1,2,20", "2,5,20", "4,9,25", "8,17,20")
MESSY = lines("x,w", "NA,1", "2.5,NA", *[f"{at},3" for at in (0.3, 0.1 + 0.2)], *(f"{x},{x % 1}" for x in X))


@pytest.fixture
def both(tmp_path, monkeypatch, capsys):
    """Opens a file in the app, and gives that with a check of its state against the command's flags."""

    def opened(text):
        path = tmp_path / "copy.csv"
        path.write_text(text, encoding="utf-8")
        monkeypatch.setenv(OPENING_FILE, str(path))
        app = arrive()

        def agreed(*flags):
            assert main(["select", str(path), "--json", "--method", "auto", *flags]) == 0
            printed, shown = json.loads(capsys.readouterr().out), data(run(app))
            assert (printed["column"], printed["n"]) == (shown.label, shown.sample.n)
            assert printed["selectors"]["auto"]["h"] == shown.typical_h
            for text, note in zip(printed["notes"], shown.notes, strict=True):
                assert text.startswith(str(note))
            return shown

        return app, agreed

    return opened


def test_a_copy_of_the_stamps_has_its_counts_applied_until_they_are_switched_off(both):
    app, agreed = both(STAMPS)
    values, counts = np.loadtxt(SAMPLE_DATA / "stamps.csv", delimiter=",", skiprows=1, unpack=True)
    h = agreed().typical_h
    assert h == pytest.approx(bwcore.select(values.repeat(counts.astype(int))).h)
    assert round(h, 4) == 0.0012
    assert "Read as a table of counts" in said(app.markdown)
    press(app, "Take each row once")
    assert agreed("--no-counts").sample.n == 62


def test_counts_that_are_chosen_as_weights_are_not_applied_twice(both):
    app, agreed = both(STAMPS)
    app.selectbox(key="weights").set_value("count")
    assert agreed("--weights", "count").sample.n == 62


def test_doubtful_counts_are_only_offered(both):
    app, agreed = both(TRIALS)
    assert agreed().sample.n == 4
    press(app, "Use it as counts")
    assert agreed("--counts", "n").sample.n == 85


def test_every_option_means_the_same(both):
    app, agreed = both(MESSY)
    assert agreed().sample.n == 83
    for key, value in {"weights": "w", "aside": (0.3,), "lower": 0.1, "log": True}.items():
        app.session_state[key] = value
    assert agreed("--weights", "w", "--exclude", "0.3", "--lower", "0.1", "--log").sample.n == 80


def test_a_value_can_be_put_back_when_nothing_is_left_without_it(both):
    app, agreed = both(lines("x", 0, 0, 0, 4))
    app.session_state["aside"] = (0.0,)
    assert "Set aside 3 values" in said(run(app).error)
    press(app, "Put 0 back")
    assert agreed().sample.n == 4
