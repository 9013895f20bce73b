from urllib.parse import urlsplit

import numpy as np
import pytest

import bwcore
from tests.browser.driver import PHONE, PROJECTOR

VALUES = np.round(np.random.default_rng(5).gamma(4, 30, 300), 4)
MARKUP = "<b>cost</b> *a* $b$ :red[c] www.d.example"


def trace(visitor, key, **match):
    (found,) = [one for one in visitor.traces(key) if match.items() <= one.items()]
    return np.array(found["x"]), np.array(found["y"])


def test_an_upload_is_drawn_as_the_library_computes_it_on_all_three_pages(visit):
    rows = [f"{index};{value} €".replace(".", ",") for index, value in enumerate(VALUES, 1)]
    export = "\n".join(["Sales in März", "", f"ID;{MARKUP}", *rows, "301;broken"]).encode("cp1252")
    visitor = visit().upload("*sales*.csv", export)
    named = f"*sales*.csv · {MARKUP} · n = 300"

    assert named in visitor.text()
    assert "broken" in visitor.panel_text()
    assert visitor.plot("estimates").locator(".xtitle").text_content() == MARKUP
    x, y = trace(visitor, "estimates", meta="sj")
    assert y == pytest.approx(bwcore.kde(VALUES, "sj")(x), abs=1e-3 * y.max())

    assert named in visitor.go_to("Spectrum").text()
    frequency, power = trace(visitor, "spectrum", name="Sample")
    assert power == pytest.approx(
        np.abs(np.exp(1j * frequency[:, None] * VALUES).mean(axis=1)) ** 2, abs=1e-3
    )

    assert named in visitor.go_to("Objectives").text()
    assert trace(visitor, "criteria", meta="cv chosen")[0] == pytest.approx([bwcore.select(VALUES, "cv").h])

    visitor.go_to("Learn")  # a page without the panel
    visitor.go_to("Explore").click("Filter, bounds, scale, weights").fill("Lower bound", 1.5)
    assert "bounded below at 1.5" in visitor.text()
    assert urlsplit(visitor.page.url).query == "v=2&source=own"
    assert "Old Faithful" in visit().text()


def test_spectrum_works_as_the_first_visit_to_a_fresh_server(visit, start_server, tmp_path):
    np.savetxt(tmp_path / "opening.txt", VALUES)
    with start_server(tmp_path / "opening.txt") as url:
        visitor = visit("/spectrum", url=url)
        assert "opening.txt" in visitor.text()
        assert trace(visitor, "spectrum", name="Sample")[1][0] == pytest.approx(1)
        assert "n = 300" in visitor.go_to("Explore").text()


@pytest.mark.parametrize(
    ("path", "key", "curve", "setting"),
    [("/", "estimates", "Your own", "h"), ("/spectrum", "spectrum", "Estimate", "cutoff")],
)
def test_the_curve_follows_the_slider_with_no_trip_to_the_server(visit, path, key, curve, setting):
    visitor = visit(path)
    sent = []
    visitor.page.on("websocket", lambda socket: socket.on("framesent", lambda frame: sent.append(frame)))
    visitor.open(path)
    before, messages = trace(visitor, key, name=curve)[1].max(), len(sent)

    visitor.hold_slider(key, 0.1)
    held = trace(visitor, key, name=curve)[1].max()
    assert abs(held / before - 1) > 0.1
    assert len(sent) == messages > 0

    visitor.page.mouse.up()
    visitor.page.wait_for_url(f"**{setting}=*")
    assert trace(visitor.settle(), key, name=curve)[1].max() == pytest.approx(held, rel=1e-5)


def test_a_link_shows_another_visitor_the_same_picture(visit):
    lecturer = visit().click("Draw").choose("Density", "Your own mixture").fill("n", 150).click("Draw again")
    lecturer.go_to("Objectives").click("Plug-in equations")
    address = urlsplit(lecturer.page.url)
    student = visit(f"{address.path}?{address.query}")
    assert "Your mixture, seed 2 · n = 150" in student.text()
    assert student.traces("equations") == lecturer.traces("equations")


def test_settings_from_a_link_outlast_an_immediate_change_of_page(visit):
    visitor = visit("/?v=2&source=draw&density=cauchy&n=1e12&seed=3")
    assert "“n=1e12” was ignored" in visitor.text()
    assert "Cauchy, seed 3 · n = 400" in visitor.go_to("Spectrum").text()


def test_the_first_screen_holds_the_chart_and_the_upload_in_the_dark_theme(visit):
    visitor = visit(dark=True)
    for element in (visitor.plot("estimates"), visitor.page.get_by_test_id("stFileUploaderDropzone")):
        box = element.bounding_box()
        assert box["y"] + box["height"] < PROJECTOR[1]
    colour = (
        visitor.plot("estimates").locator(".legendtext").first.evaluate("text => getComputedStyle(text).fill")
    )
    assert colour == "rgb(232, 236, 242)"

    visitor.plot("estimates").locator(".legend .traces", has_text="Silverman").locator("rect").click()
    visitor.page.wait_for_function(
        "plot => plot.data.some(trace => trace.visible === 'legendonly')",
        arg=visitor.plot("estimates").element_handle(),
    )
    for kind, start in (("PNG", b"\x89PNG"), ("SVG", b"<svg")):
        with visitor.page.expect_download() as download:
            visitor.click(f"↓ {kind}")
        saved = download.value.path().read_bytes()
        assert saved.startswith(start)
    assert "Sheather–Jones, h = 0.140" in saved.decode()
    assert not [hidden for hidden in ("Drag", "Silverman", "Your own") if hidden in saved.decode()]


def test_a_phone_needs_no_sideways_scrolling(visit):
    visitor = visit(size=PHONE)
    assert visitor.plot("estimates").bounding_box()["width"] > 0.9 * PHONE[0]
    assert visitor.page.locator(".st-key-advice").bounding_box()["y"] < PHONE[1] / 4
    assert visitor.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")


def test_a_click_on_a_passed_over_minimum_shows_its_estimate(visit):
    visitor = visit("/objectives?minimise=bcv,cv:scale=sd")
    dot = visitor.plot("criteria").locator('.point[style*="fill: rgb(255, 255, 255)"]')
    dot.hover(force=True)
    visitor.plot("criteria").get_by_text("passed over").wait_for()
    dot.click(force=True)
    visitor.page.wait_for_url("**&passed=bcv:solution=largest")
    assert "At h = 1.21 the estimate would have 1 mode." in visitor.settle().text()
