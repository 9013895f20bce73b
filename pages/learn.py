"""Short lessons, one on screen at a time."""

import streamlit as st

from bwcore.figures.scene import scene_figure
from bwcore.ui.charts import chart, finding
from bwcore.ui.frame import heading, on_phone
from bwcore.ui.lessons import (
    current_lesson,
    dial_value,
    lesson_control,
    lesson_switch,
    reveal_button,
    setting_key,
    show_score,
)
from bwcore.ui.state import assign

lesson = current_lesson()
heading(lesson.question)
lesson_switch()

words, plot = st.columns([1, 2.6], gap="medium")
with words:
    idea = st.container(key="lesson-idea")
    setting = lesson_control(lesson)
    scene = lesson.scene(setting)
    value = dial_value(lesson, scene.dial)
    # After the reveal the slider still moves the curve, but no longer the guess.
    locked = lesson.reveal and reveal_button(lesson)
    if lesson.reveal and locked:
        scene = lesson.reveal(int(setting), value)
    if lesson.reveal:
        show_score(int(setting), scene.outcome)
    idea.markdown(scene.idea)
    with st.container(key="lesson-try"):
        st.markdown(f"**Try this.** {scene.try_this}")

with plot, st.container(key="lesson-figure", gap="xsmall"):
    key = setting_key(lesson, scene.dial.name)
    chart(
        scene_figure(scene.panels, scene.dial, value, narrow=on_phone()),
        f"lesson-{lesson.name}",
        alt="; ".join(panel.title for panel in scene.panels),
        on_release=None if locked else lambda released: assign(**{key: released}),
    )
    with st.container(key="spoken-finding"):
        finding(scene.finding(value))
