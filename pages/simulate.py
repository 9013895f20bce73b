"""Simulation studies: one's own, or a paper's."""

import streamlit as st

from bwcore.figures import study as figures
from bwcore.figures.study import captions
from bwcore.figures.study.spreads import laws_of
from bwcore.study import Results, report, summarise
from bwcore.study.papers import chiu, paper_of
from bwcore.study.papers.agreement import agreement
from bwcore.study.reporting import has_rates, summary_table, table_key
from bwcore.study.settings import density_label, with_one_h
from bwcore.ui import links
from bwcore.ui.charts import chart, finding, view_switch
from bwcore.ui.frame import end_page, heading, on_phone
from bwcore.ui.markdown import markdown_text
from bwcore.ui.study_run import study_panel, watch
from bwcore.ui.study_tables import show_tables

heading("How do the selectors behave over many samples?")
job = study_panel()
if job is None:
    st.info("Set up a study in the sidebar and press Run, or open a saved one.", icon=":material/science:")
    end_page()

links.omits("The study's results are not in it, nor is an uploaded file. Save the study to pass it on.")
study = job.results.study
paper = paper_of(study)
narrow = on_phone()
status = st.container()

views = {"bandwidths": "Bandwidths", "errors": "Errors", "regret": "Regret"}
if with_one_h(study.selectors):
    views["tracking"] = "Sample's best"
if has_rates(study):
    views["rates"] = "Rates"
with st.container(horizontal=True, vertical_alignment="center", gap="small"):
    if paper is None:
        view = view_switch("plot", views)
    else:
        view = view_switch("paperplot", {"paper": "Beside the paper", **views}) if paper.gaussian else "paper"
    density, n = study.densities[0], study.sizes[0]
    if view in ("bandwidths", "tracking", "rates") and len(study.densities) > 1:
        density = st.selectbox(
            "Density",
            study.densities,
            format_func=lambda key: density_label(key, study.densities),
            label_visibility="collapsed",
            width=220,
            key="_study-density",
            persist_state="session",
        )
    if view not in ("paper", "rates") and len(study.sizes) > 1:
        n = st.selectbox(
            "Sample size",
            study.sizes,
            format_func=lambda size: f"n = {size:,}",
            label_visibility="collapsed",
            width=130,
            key="_study-size",
            persist_state="session",
        )


def draw(results: Results) -> None:
    if paper and view == "paper":
        tables = report(results)
        st.markdown(f"**{markdown_text(agreement(paper, results, tables))}**")
        if paper is chiu.PAPER:
            figure = figures.oversmoothing_bars(results, narrow=narrow)
            chart(figure, "study-oversmoothing", alt="On how many densities each selector oversmooths")
            st.caption(
                "Our bar lies above the paper's. Its length counts the densities that are oversmoothed, and "
                "a stronger colour means by more. † marks a gap beyond Monte Carlo error."
            )
        show_tables(tables, notes_first=True)
    elif not results.ready:
        st.caption("The figure appears once every density and size has two samples.")
    elif view == "bandwidths":
        if ridges := with_one_h(study.selectors):
            figure = figures.bandwidth_distributions(results, density, n, narrow=narrow)
            chart(figure, "study-bandwidths", alt="Each selector's bandwidths over the MISE curve")
        finding(captions.about_bandwidths(results, density, n))
        if ridges:
            laws = " Dashes are Park and Marron's normal law for very large n."
            st.caption(
                "Each ridge shows one selector's bandwidths, scaled to one height. Its dot is their median."
                + laws * bool(laws_of(results, density, n))
            )
        show_tables([summary_table(study, summarise(results, density, n), table_key(study))])
    elif view == "errors":
        chart(
            figures.error_boxes(results, n, narrow=narrow),
            "study-errors",
            alt="Box plots of the ISE",
        )
        finding(captions.about_errors(results, n))
        st.caption("Boxes span the quartiles, whiskers 5% to 95%. A dot is the mean, ± two standard errors.")
    elif view == "regret":
        chart(
            figures.regret_map(results, n, narrow=narrow),
            "study-regret",
            alt="Regret, densities by selectors",
        )
        finding(captions.about_regret(results, n))
        st.caption(
            "Regret is the mean ISE over that of the best fixed bandwidth, ± one standard error. "
            "It leaves out the samples on which a selector failed (* in a crowded map)."
        )
    elif view == "tracking":
        figure = figures.against_best(results, density, n, narrow=narrow)
        chart(figure, "study-tracking", alt="Each selector's h against the best h for the same sample")
        finding(captions.about_tracking(results, density, n))
        st.caption("A dot is a sample, whose best h has the least ISE. The dotted line is a perfect choice.")
    else:
        chart(
            figures.convergence_plot(results, density, narrow=narrow),
            "study-rates",
            alt="The error of h against n",
        )
        finding(captions.about_rates(results, density))
        st.caption(
            "Bars are ± two standard errors. Rates in theory follow Chiu (1996), Table 2, and later papers."
        )


watch(job, draw, status)
