from urllib.parse import parse_qsl, urlsplit

import pytest
from playwright.sync_api import expect

from bwcore.lessons import LESSONS, game
from tests.browser.driver import PATIENCE_MS

_OVERHANG = """() => Math.max(...[".st-key-lesson-try", ".st-key-lesson-figure"].map(
  part => document.querySelector(part).getBoundingClientRect().bottom)) - innerHeight"""


def link_of(visitor):
    return dict(parse_qsl(urlsplit(visitor.page.url).query))


def curve(visitor, lesson, name):
    return next(trace["y"] for trace in visitor.traces(f"lesson-{lesson}") if trace["name"] == name)


def test_every_lesson_fits_a_projector_and_has_its_own_link(visit):
    visitor = visit("/learn")
    for at, lesson in enumerate(LESSONS.values(), start=1):
        visitor.click(f"{at}. {lesson.title}")
        assert lesson.question in visitor.text()
        assert link_of(visitor).get("lesson", "bumps") == lesson.name
        assert visitor.page.evaluate(_OVERHANG) <= 0


def test_the_curve_follows_the_drag_and_the_link_restores_it(visit):
    lecturer = visit("/learn?v=2&lesson=flaws").click("Boundary")
    before, address = curve(lecturer, "flaws", "Plain"), lecturer.page.url
    lecturer.hold_slider("lesson-flaws", 0.9)
    held = curve(lecturer, "flaws", "Plain")
    assert max(held) < 0.8 * max(before) and lecturer.page.url == address
    lecturer.page.mouse.up()
    lecturer.page.wait_for_url("**flaws-h=*")

    student = visit(lecturer.settle().page.url.removeprefix(lecturer.url))
    assert curve(student, "flaws", "Plain") == pytest.approx(held, abs=1e-6)
    assert student.text() == lecturer.text()


def test_a_damaged_link_falls_back_with_a_message(visit):
    text = visit("/learn?v=2&lesson=tradeoff&tradeoff-n=1e12&tradeoff-h=-1").text()
    assert "“tradeoff-n=1e12” was ignored" in text and "“tradeoff-h=-1” was ignored" in text
    assert "12 samples of 100 values" in text


def test_the_game_keeps_its_secret_until_the_guess_is_final(visit):
    visitor = visit("/learn?v=2&lesson=game&game-seed=7")
    assert [trace["name"] for trace in visitor.traces("lesson-game")] == ["Histogram", "Rug", "Your estimate"]
    visitor.hold_slider("lesson-game", 0.6).page.mouse.up()
    visitor.click("Reveal the truth")
    guess = float(link_of(visitor)["game-h"])
    verdict = game.revealed(7, guess).finding(guess)
    assert 0.1 < guess < 0.3 and verdict in visitor.text()
    assert max(curve(visitor, "game", "Truth")) > 0 and visitor.page.evaluate(_OVERHANG) <= 0

    visitor.hold_slider("lesson-game", 0.2).page.mouse.up()
    assert "would have come" in visitor.settle().text() and verdict in visitor.text()
    visitor.click("Draw again")
    assert link_of(visitor) == {"v": "2", "lesson": "game", "game-seed": "8"}
    assert "Truth" not in [trace["name"] for trace in visitor.traces("lesson-game")]


def test_a_round_by_keys_alone_then_the_link_and_back(visit):
    visitor = visit("/learn")
    page = visitor.page

    def press(*keys):
        for key in keys:
            page.keyboard.press(key)

    def reach(role, name, key="Tab"):
        control = page.get_by_role(role, name=name).element_handle()
        for _ in range(30):
            press(key)
            if control.evaluate("control => control.matches(':focus')"):
                return control
        pytest.fail(f"The keys never reach {name}.")

    reach("radio", "Bumps")
    press(*["ArrowRight"] * (len(LESSONS) - 1), "Space")
    page.wait_for_url("**lesson=game")
    visitor.settle()
    slider = reach("slider", "Bandwidth h")
    press("Home", "ArrowRight", "ArrowRight")
    stop = game.scene(1).dial.stops[2]
    assert slider.get_attribute("aria-valuetext") == f"h = {stop.value:g}"
    page.wait_for_url(f"**game-h={stop.value}")
    assert curve(visitor.settle(), "game", "Your estimate") == pytest.approx(stop.curves[0][1], abs=1e-5)
    reach("button", "Reveal the truth", "Shift+Tab")
    press("Enter")
    page.wait_for_url("**game-revealed=1")
    outcome = game.revealed(1, stop.value).outcome
    assert float(link_of(visitor)["game-h"]) == stop.value
    assert f"Score: {outcome.points} of {outcome.rivals}" in visitor.settle().text()

    # As over plain http to another host.
    visitor.context.grant_permissions(["clipboard-read"])
    page.evaluate("window.board = navigator.clipboard; delete Navigator.prototype.clipboard")
    reach("button", "Copy link")
    press("Enter")
    assert "score is not in it" in page.get_by_role("status").filter(has_text="Link copied").inner_text()
    assert page.evaluate("board.readText()") == page.url

    page.go_back()
    expect(page.locator("h1")).to_have_text(LESSONS["bumps"].question, timeout=PATIENCE_MS)
