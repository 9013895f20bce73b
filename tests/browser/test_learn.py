from urllib.parse import parse_qsl, urlsplit

import pytest

from bwcore.lessons import LESSONS, game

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
    lecturer = visit("/learn?v=1&lesson=flaws").click("Boundary")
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
    text = visit("/learn?v=1&lesson=tradeoff&tradeoff-n=1e12&tradeoff-h=-1").text()
    assert "“tradeoff-n=1e12” was ignored" in text and "“tradeoff-h=-1” was ignored" in text
    assert "12 samples of 100 values" in text


def test_the_game_keeps_its_secret_until_the_guess_is_final(visit):
    visitor = visit("/learn?v=1&lesson=game&game-seed=7")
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
    assert link_of(visitor) == {"v": "1", "lesson": "game", "game-seed": "8"}
    assert "Truth" not in [trace["name"] for trace in visitor.traces("lesson-game")]
