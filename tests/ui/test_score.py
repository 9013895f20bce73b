from streamlit.testing.v1 import AppTest

from bwcore.common.resources import APP_SCRIPT
from bwcore.lessons import game


def test_the_score_adds_up_the_rounds_that_were_played():
    app = AppTest.from_file(str(APP_SCRIPT), default_timeout=60)
    app.query_params.update({"v": "2", "lesson": "game", "game-revealed": "1"})
    app.switch_page("pages/learn.py").run()

    def score():
        return next(text.value for text in app.markdown if text.value.startswith("**Score"))

    assert "a point for each" in score()  # The link came with its answer.
    for label in 2 * ["Draw again", "Reveal the truth"]:
        app.session_state["game-h"] = 0.293
        next(button for button in app.button if button.label == label).click().run()
    first, second = (game.revealed(seed, 0.293).outcome for seed in (2, 3))
    points, rivals = first.points + second.points, first.rivals + second.rivals
    assert 0 < points < rivals
    assert score() == f"**Score: {points} of {rivals}** ({points / rivals:.0%}) after 2 rounds."
    app.run()
    assert "after 2 rounds" in score()
