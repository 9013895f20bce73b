import csv
import io
from contextlib import chdir

import numpy as np
import pandas as pd
import pytest

import bwcore
from tests.takeaway.cases import BIMODAL, Case

COLUMN = '=<img src=x onerror="window.ran=1"> **b** $x$ :red[c]'
FILE = "<b onmouseover=f()>*file*.csv"


def download(visitor, name, folder):
    with visitor.page.expect_download() as started:
        button = visitor.page.get_by_role("dialog").get_by_role("button", name=name, exact=True)
        button.locator("visible=true").click()
    started.value.save_as(folder / started.value.suggested_filename)
    return folder / started.value.suggested_filename


def test_an_upload_with_odd_names_is_taken_away_whole(visit, browser, tmp_path):
    frame = pd.DataFrame({COLUMN: BIMODAL})
    visitor = visit("/").upload(FILE, frame.to_csv(index=False).encode())
    visitor.click("Use this bandwidth").click("scikit-learn")
    h = bwcore.select(BIMODAL).h
    code, sentence = visitor.page.get_by_role("dialog").locator("pre").all_inner_texts()
    download(visitor, "Values", tmp_path)
    with chdir(tmp_path):
        exec(code, names := {})
    Case(BIMODAL, h).check(names["grid"], names["density"])
    assert "KernelDensity" in code and f"“{COLUMN}”" in sentence
    assert visitor.page.evaluate("window.ran") is None

    table = pd.read_csv(download(visitor, "Table", tmp_path), index_col="method")
    assert table.h["auto"] == pytest.approx(h)
    for name in ("Curves", "Values"):
        header = next(csv.reader(io.StringIO(download(visitor, name, tmp_path).read_text())))
        assert header[0] == "'" + COLUMN

    report = download(visitor, "Report", tmp_path)
    with browser.new_context(offline=True) as context:
        page, asked, faults = context.new_page(), [], []
        page.on("request", lambda request: asked.append(request.url))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.goto(report.as_uri())
        page.wait_for_function(
            "() => document.querySelectorAll('.js-plotly-plot .cartesianlayer').length == 5"
        )
        assert asked == [report.as_uri()]
        assert page.locator("h1").inner_text() == f"Bandwidth for “{COLUMN}”"
        assert page.locator("#estimates .xtitle").text_content() == COLUMN
        assert FILE in page.locator("body").inner_text() and page.evaluate("window.ran") is None
        for format, start in (("PNG", b"\x89PNG"), ("SVG", b"<svg")):
            page.locator("#estimates").hover()
            with page.expect_download() as started:
                page.locator(f'#estimates [data-title="Download as {format}"]').click()
            assert started.value.path().read_bytes().startswith(start)
        assert not faults


def test_the_adaptive_curve_is_taken_away_as_code_and_as_a_file(visit, browser, tmp_path):
    visitor = visit("/?v=2&data=rivers").click("Use this bandwidth").choose("Bandwidth", "Adaptive curve")
    code, sentence = visitor.page.get_by_role("dialog").locator("pre").all_inner_texts()
    download(visitor, "Values", tmp_path)
    with chdir(tmp_path):
        exec(code, names := {})
    assert "adaptive estimate" in sentence

    files = [download(visitor, "Curves", tmp_path), tmp_path / "from-report.csv"]
    report = download(visitor, "Report", tmp_path)
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.goto(report.as_uri())
        with page.expect_download() as started:
            page.get_by_role("link", name="bandwidth-curves.csv").click()
        started.value.save_as(files[1])
    for curves in map(pd.read_csv, files):
        assert curves["adaptive"].to_numpy() == pytest.approx(names["f"](curves.iloc[:, 0]), abs=1e-9)


def test_curves_on_the_log_scale_are_downloaded_at_even_ratios(visit, tmp_path):
    visitor = visit("/?v=2&data=rivers&log=1").click("Use this bandwidth")
    x = pd.read_csv(download(visitor, "Curves", tmp_path)).iloc[:, 0].to_numpy()
    assert x[0] > 0 and np.median(x[1:] / x[:-1]) == pytest.approx((x[1:] / x[:-1]).max())
