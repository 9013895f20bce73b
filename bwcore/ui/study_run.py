"""A visitor's study: starting it, watching it, stopping it and taking it away."""

import weakref
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import streamlit as st

from bwcore.common.internals import Container
from bwcore.errors import DataError
from bwcore.study import Results, Study, load, to_csv
from bwcore.study.corrections import about_corrections
from bwcore.study.duration import expected_seconds
from bwcore.study.job import MAX_BANDWIDTHS, Job, too_big, within_cap, worker_count
from bwcore.study.papers import paper_of
from bwcore.study.reporting import selector_label
from bwcore.study.runner import about
from bwcore.study.summary_file import summary_csv
from bwcore.ui import links
from bwcore.ui.markdown import markdown_text
from bwcore.ui.study_settings import DEFAULT, own_study, paper_study

UNASKED_BANDWIDTHS = 16_000  # a link starts a study this small by itself
MAX_SAVED_BYTES = 400 * MAX_BANDWIDTHS
_STYLE = Path(__file__).with_name("study.css")
_KINDS = {"own": "Your own", "paper": "A paper", "saved": "Saved"}


@dataclass(eq=False)
class _Held:
    """Lives in the visitor's session, so that their job outlives a page switch and ends when they leave."""

    job: Job

    def __post_init__(self) -> None:
        weakref.finalize(self, self.job.stop)


@st.cache_resource
def _default_results() -> Results:
    """Every visitor opens on the same study, so it is computed once."""
    return Results(DEFAULT)


def study_panel() -> Job | None:
    """Draw the sidebar, and return the visitor's current job."""
    st.html(_STYLE)
    with st.sidebar, st.container(key="study-panel"):
        kind = st.segmented_control(
            "Study",
            _KINDS,
            format_func=_KINDS.__getitem__,
            required=True,
            width="stretch",
            key=links.choice("study", "own", _KINDS),
            persist_state="session",
        )
        top = st.container(gap="xsmall")  # Run stays in view, however long the settings grow
        try:
            if kind == "saved":
                _offer_upload()
            else:
                wanted = paper_study() if kind == "paper" else own_study()
                with top:
                    _offer_run(wanted)
        except DataError as error:
            top.error(markdown_text(error), icon=":material/error:")
    return _current()


def _current() -> Job | None:
    held: _Held | None = st.session_state.get("_study-job")
    return held.job if held else None


def _hold(job: Job) -> None:
    if previous := _current():
        previous.stop()
    st.session_state["_study-job"] = _Held(job)


def _offer_run(wanted: Study) -> None:
    study = within_cap(wanted) if wanted.paper else wanted
    current, reason = _current(), too_big(study)
    shown = current is not None and current.results.study == study
    asked = st.button(
        "Run" if shown or current is None else "Run with these settings",
        type="primary",
        icon=":material/play_arrow:",
        width="stretch",
        disabled=bool(reason)
        or (shown and current is not None and (current.running or current.results.complete)),
    )
    if study.paper and not shown:
        seconds = expected_seconds(study.paper, study.samples, worker_count())
        st.caption(
            f"{study.samples:,} samples will take {about(seconds, 5)}, or longer if the server is busy."
        )
    if study != wanted:
        reason = f"The app runs {study.replications:,} of the paper's {wanted.replications:,} replications."
    if reason:
        st.caption(f"{reason} For the whole study:")
        st.code(wanted.command(), language=None, wrap_lines=True)
    small = study.samples * len(study.selectors) <= UNASKED_BANDWIDTHS and not too_big(study)
    if asked or (current is None and small):
        job = (
            current if current and shown else Job(_default_results() if study == DEFAULT else Results(study))
        )
        job.start()
        if job is not current:
            _hold(job)
        st.rerun()


def _offer_upload() -> None:
    file = st.file_uploader("A study saved by this page or by bwcore simulate", key="_study-file")
    if file is None or file.file_id == st.session_state.get("_study-file-read"):
        return
    if file.size > MAX_SAVED_BYTES:
        raise DataError(
            f"The app opens studies of up to {MAX_SAVED_BYTES // 10**6} MB. Use bwcore simulate --resume."
        )
    results = load(file.getvalue())
    paper_of(results.study)
    _hold(Job(results))
    st.session_state["_study-file-read"] = file.file_id


def watch(job: Job, draw: Callable[[Results], None], status: Container) -> None:
    """Show the job's state in `status` and draw its results, again every second while it runs."""
    running = job.running

    @st.fragment(run_every=1 if running else None)
    def refresh() -> None:
        if running and not job.running:
            st.rerun()
        results = Results(job.results.study, job.results)  # holds still while it is drawn
        with status:
            _status(job, results, running)
        draw(results)

    refresh()


def _status(job: Job, results: Results, running: bool) -> None:
    study = results.study
    paper = paper_of(study)
    with st.container(horizontal=True, vertical_alignment="center", gap="small", key="study-status"):
        if running:
            text = "Waiting for other visitors' studies to finish" if job.waiting else str(job.progress)
            st.progress(len(results) / study.samples, text)
            st.button("Stop", icon=":material/stop:", on_click=_stop, args=(job,))
        else:
            count = (
                f"{len(results):,}"
                if results.complete
                else f"Stopped at {len(results):,} of {study.samples:,}"
            )
            name = paper.title if paper else "Your study"
            st.markdown(f"**{name}** · {count} samples · seed {study.seed}", width="stretch")
            if not results.complete and st.button("Go on", icon=":material/play_arrow:"):
                _go_on(job)
        for label, write, ending, about_it in (
            ("Summary", summary_csv, "-summary", "A CSV file with each selector's figures and their errors"),
            (
                "Every sample",
                to_csv,
                "",
                "A CSV file that this page and bwcore simulate can open and go on with",
            ),
        ):
            st.download_button(
                label,
                partial(write, job.results),
                f"{study.paper or 'study'}{ending}.csv",
                "text/csv",
                help=about_it,
                icon=":material/download:",
                on_click="ignore",
                disabled=not len(results),
            )
    for caution in filter(
        None, (job.problem, about_corrections(results, lambda name: f"“{selector_label(name)}”"))
    ):
        st.warning(markdown_text(caution), icon=":material/warning:")


def _stop(job: Job) -> None:
    job.stop()
    job.wait(2)


def _go_on(job: Job) -> None:
    try:
        job.start()
    except DataError as error:
        job.problem = f"{error} Go on with bwcore simulate --resume FILE."
    st.rerun()
