from pathlib import Path

import pytest
from playwright.sync_api import expect

from bwcore.study import Study, load, simulate, to_csv
from tests.browser.driver import PATIENCE_MS

SAVED = Path(__file__).parents[1] / "released" / "study-format-1.csv"


def shows(visitor, text):
    expect(visitor.page.get_by_test_id("stAppViewContainer")).to_contain_text(text, timeout=PATIENCE_MS)


def press(visitor, label):
    visitor.page.get_by_test_id("stMain").get_by_role("button", name=label).click()


def downloaded(visitor):
    with visitor.page.expect_download() as download:
        press(visitor, "Every sample")
    return load(download.value.path())


def test_a_linked_study_runs_by_itself_and_gives_the_librarys_numbers(visit):
    visitor = visit("/simulate?v=2&densities=claw&sizes=50,200&selectors=cv+dpi:stages=4&replications=20")
    shows(visitor, "Your study · 40 samples")
    expected = simulate(Study(["claw"], [50, 200], ["cv", "dpi:stages=4"], 20), workers=1)
    assert to_csv(downloaded(visitor.settle())) == to_csv(expected)
    runs = expected.runs("claw", 50)["cv"]
    shows(visitor, f"{runs.h.mean():.2f}")
    for view in ("Errors", "Regret", "Rates"):
        assert visitor.click(view).traces(f"study-{view.lower()}")
    (points,) = (trace for trace in visitor.traces("study-rates") if trace["meta"] == "cv")
    assert points["y"][0] == pytest.approx(((runs.h / runs.h_mise - 1) ** 2).mean() ** 0.5)


def test_a_paper_shows_partial_results_outlives_a_page_switch_and_stops(visit):
    visitor = visit("/simulate?v=2&study=paper&paper=faraway-jhun")
    visitor.page.get_by_role("button", name="Run").click()
    shows(visitor, "1.12 [1.11]")
    visitor.page.get_by_test_id("stTopNavLink").filter(has_text="Spectrum").click()
    expect(visitor.page).to_have_title("Spectrum · Bandwidth Explorer", timeout=PATIENCE_MS)
    visitor.settle().page.get_by_test_id("stTopNavLink").filter(has_text="Simulate").click()
    shows(visitor, " left")
    press(visitor, "Stop")
    shows(visitor, "Stopped at")
    kept = downloaded(visitor.settle())
    assert kept.study.paper == "faraway-jhun" and 0 < len(kept) < kept.study.samples


def test_too_big_a_study_gives_its_command_and_a_saved_one_opens(visit):
    visitor = visit("/simulate?v=2&replications=50000")
    shows(visitor, Study(replications=50_000).command())
    expect(visitor.page.get_by_role("button", name="Run")).to_be_disabled()
    upload = visitor.click("Saved").page.locator('input[type="file"]')
    upload.set_input_files({"name": "a.csv", "mimeType": "text/csv", "buffer": b"x\n1\n"})
    shows(visitor, "not a study saved by bwcore")
    upload.set_input_files(SAVED)
    shows(visitor, "6 samples · seed 7")
    shows(visitor, "(3 failed)")


def test_the_adaptive_curve_runs_beside_a_selector(visit):
    visitor = visit("/simulate?v=2&densities=lognormal&sizes=100&selectors=sj+adaptive&replications=6")
    shows(visitor, "Your study · 6 samples")
    shows(visitor, "The adaptive curve has no single h, so it is left out here.")
    expected = simulate(Study(["lognormal"], [100], ["sj", "adaptive"], 6), workers=1)
    assert to_csv(downloaded(visitor.settle())) == to_csv(expected)
    assert "Adaptive" in [trace["name"] for trace in visitor.click("Errors").traces("study-errors")]
