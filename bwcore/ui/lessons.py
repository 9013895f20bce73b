"""A lesson's controls. A link names each setting after its lesson, as in `tradeoff-n=400`."""

import streamlit as st

from bwcore.figures.scene import Dial
from bwcore.lessons import LESSONS
from bwcore.lessons.lesson import MAX_SEED, Lesson
from bwcore.lessons.score import Round, running_score
from bwcore.ui import links
from bwcore.ui.charts import view_switch
from bwcore.ui.frame import on_phone
from bwcore.ui.state import assign

_MOST_SEGMENTS = 3
_JUST_REVEALED = "_just-revealed"


def current_lesson() -> Lesson:
    """It draws nothing, so it may come before the page's heading."""
    name: str = st.session_state[links.step("lesson", LESSONS)]
    return LESSONS[name]


def lesson_switch() -> None:
    titles = {name: f"{at}. {lesson.title}" for at, (name, lesson) in enumerate(LESSONS.items(), start=1)}
    if on_phone():
        st.selectbox(
            "Lesson",
            titles,
            format_func=titles.__getitem__,
            label_visibility="collapsed",
            filter_mode=None,
            key="lesson",
            persist_state="session",
        )
    else:
        view_switch("lesson", titles, "Lesson")


def setting_key(lesson: Lesson, name: str) -> str:
    return f"{lesson.name}-{name}"


def lesson_control(lesson: Lesson) -> str | int:
    """Draw the lesson's control, and return the option chosen or the seed."""
    if not (choice := lesson.choice):
        return _seed(lesson)
    key = links.choice(setting_key(lesson, choice.name), next(iter(choice.options)), choice.options)
    name = choice.options.__getitem__
    if len(choice.options) > _MOST_SEGMENTS:
        st.selectbox(choice.label, choice.options, format_func=name, key=key, persist_state="session")
    else:
        st.segmented_control(
            choice.label,
            choice.options,
            format_func=name,
            required=True,
            width="stretch",
            key=key,
            persist_state="session",
        )
    return str(st.session_state[key])


def dial_value(lesson: Lesson, dial: Dial) -> float:
    """The stop at which the slider was last let go, or that the link names."""
    key = links.number(setting_key(lesson, dial.name), dial.start, dial.stops[0].value, dial.stops[-1].value)
    return dial.nearest(st.session_state[key]).value


def reveal_button(lesson: Lesson) -> bool:
    """Whether the visitor has committed to their guess. Only another sample undoes that."""
    key = links.flag(setting_key(lesson, "revealed"))
    done: bool = st.session_state[key]
    st.button(
        "Reveal the truth",
        type="primary",
        width="stretch",
        disabled=done,
        on_click=assign,
        kwargs={key: True, _JUST_REVEALED: True},
    )
    return done


def show_score(seed: int, outcome: Round | None) -> None:
    """A round counts when its guess is revealed, and once. One that a link opens revealed does not."""
    rounds: dict[int, Round] = st.session_state.setdefault("_rounds", {})
    if outcome and st.session_state.pop(_JUST_REVEALED, False):
        rounds.setdefault(seed, outcome)
    if rounds:
        links.omits("Your score is not in it.")
    with st.container(key="spoken-score"):
        st.markdown(running_score(rounds.values()))


def _seed(lesson: Lesson) -> int:
    key = links.integer(setting_key(lesson, "seed"), lesson.first_seed, 1, MAX_SEED)
    seed: int = st.session_state[key]

    def draw_again() -> None:
        st.session_state[key] = seed % MAX_SEED + 1
        if lesson.reveal:
            for name in ("revealed", "h"):
                st.session_state.pop(setting_key(lesson, name), None)

    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Draw again", icon=":material/casino:", width="stretch", on_click=draw_again)
        st.caption(f"Sample {seed}", width="content")
    return seed
